// Package compatible has only tests. They hold the command to the released one: its
// flags, its outputs for programs, and how the two behave toward each other.
package compatible

import (
	"bytes"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testing/program"
	"github.com/minsum/minsum/internal/testing/published"
)

func TestMain(m *testing.M) { program.Main(m) }

// programs returns the released command and the present one.
func programs(t *testing.T) (released, current string) {
	t.Helper()
	if testing.Short() {
		t.Skip("this builds two programs")
	}
	return program.Released(t), program.Current(t)
}

// try runs a command in the checkout, and returns its standard output and error.
func try(t *testing.T, stdin string, command ...string) (stdout, stderr string, err error) {
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = published.Root(t), strings.NewReader(stdin), &out, &complaints
	err = cmd.Run()
	return out.String(), complaints.String(), err
}

func run(t *testing.T, command ...string) string {
	t.Helper()
	stdout, stderr, err := try(t, "", command...)
	if err != nil {
		t.Fatalf("%v: %v: %s", command, err, stderr)
	}
	return stdout
}

// A flag is what a script can depend on.
type flag struct {
	short, preset string
	takesValue    bool
}

var flagLine = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?: \(default ([^:].*)\))?$`)

func flagsOf(t *testing.T, minsum string, command []string) map[string]flag {
	flags := map[string]flag{}
	for _, match := range flagLine.FindAllStringSubmatch(run(t, slices.Concat([]string{minsum}, command, []string{"--help"})...), -1) {
		flags[match[2]] = flag{short: match[1], preset: match[4], takesValue: match[3] != ""}
	}
	return flags
}

// completions returns the words that may follow: subcommands, or a flag's choices.
func completions(t *testing.T, minsum string, before ...string) (words []string) {
	for line := range strings.Lines(run(t, slices.Concat([]string{minsum, "__complete"}, before, []string{""})...)) {
		if word, _, _ := strings.Cut(strings.TrimSpace(line), "\t"); !strings.HasPrefix(word, ":") && !strings.HasPrefix(word, "-") {
			words = append(words, word)
		}
	}
	return words
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	released, current := programs(t)
	checked := 0
	keepsWords := func(before ...string) []string {
		was := completions(t, released, before...)
		if len(was) > 0 {
			now := completions(t, current, before...)
			if gone := slices.DeleteFunc(slices.Clone(was), func(word string) bool { return slices.Contains(now, word) }); len(gone) > 0 {
				t.Errorf("minsum %v no longer takes %v", before, gone)
			}
		}
		return was
	}
	var check func(command []string)
	check = func(command []string) {
		now := flagsOf(t, current, command)
		for name, was := range flagsOf(t, released, command) {
			if is, kept := now[name]; !kept || is.takesValue != was.takesValue || is.preset != was.preset || was.short != "" && is.short != was.short {
				t.Errorf("minsum %v %s was %+v, and is now %+v (kept: %v)", command, name, was, is, kept)
			} else if checked++; was.takesValue {
				keepsWords(append(slices.Clip(command), name)...)
			}
		}
		for _, sub := range keepsWords(command...) {
			if sub != "help" && sub != "completion" {
				check(append(slices.Clip(command), sub))
			}
		}
	}
	if check(nil); checked < 200 {
		t.Errorf("only %d flags were compared", checked)
	}
}
