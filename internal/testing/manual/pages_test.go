// Package manual has only tests. They hold the manual to what the product does.
package manual

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// pages returns the text of the README and the docs, by their paths.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(published.Root(t), "docs", "*.md"))
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(published.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

// In a console block, each command must print what follows it. In an sh block,
// each line that solves an example must succeed, and so must a problem in a json block.
func TestCommandsInThePages(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("this builds minsum and runs it through sh")
	}
	bin := t.TempDir()
	run(t, nil, "go", "build", "-o", bin, "./cmd/minsum")
	env := []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}
	address := servertest.Start(t, server.Config{})
	_, noGrpcurl := exec.LookPath("grpcurl")
	shell := func(command string) string {
		return run(t, env, "sh", "-c", strings.ReplaceAll(command, "127.0.0.1:50051", address))
	}

	ran := 0
	for path, text := range pages(t) {
		for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(text, -1) {
			for _, session := range strings.Split("\n"+strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ")[1:] {
				command, want, _ := strings.Cut(session, "\n")
				if strings.Contains(command, "grpcurl") && noGrpcurl != nil {
					t.Logf("skipped, since grpcurl is not on the PATH: %s", command)
				} else if got := shell(command); strings.TrimSpace(got) != strings.TrimSpace(want) {
					t.Errorf("%s: %s prints\n%s", path, command, got)
				}
				ran++
			}
		}
		for _, block := range regexp.MustCompile("(?s)```json\n(.*?)```").FindAllStringSubmatch(text, -1) {
			if regexp.MustCompile(`^\{\s*"(cover|schedule|formula|search|coloring|general)"`).MatchString(block[1]) {
				run(t, append(env, "PROBLEM="+block[1]), "sh", "-c", `printf %s "$PROBLEM" | minsum solve -`)
			}
		}
		for _, command := range regexp.MustCompile(`(?m)^minsum solve examples/[^>\n]*$`).FindAllString(text, -1) {
			if !strings.Contains(command, "--server") && shell(command) == "" {
				t.Errorf("%s: %s prints nothing", path, command)
			}
		}
	}
	if ran == 0 {
		t.Error("the pages show no command")
	}
}

func TestLinksInThePages(t *testing.T) {
	for path, text := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
