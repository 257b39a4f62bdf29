// Package program builds the minsum command for the tests that run it as a process,
// from the checkout or from the released commit.
package program

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
)

// folder holds the programs of one test binary. [Main] makes and removes it.
var folder string

// Main runs the tests of a package that builds programs.
func Main(m *testing.M) {
	var err error
	if folder, err = os.MkdirTemp("", "minsum"); err != nil {
		panic(err)
	}
	m.Run()
	_ = os.RemoveAll(folder)
}

// Current returns the path of the checkout's command.
func Current(tb testing.TB) string { return build(tb, "current", `cd "$ROOT"`) }

// Released returns the path of the command as it was released. Outside CI it skips
// where the checkout lacks that commit.
func Released(tb testing.TB) string {
	tb.Helper()
	const commit = `"$(cat "$ROOT/tools/released-commit")"`
	if output, err := shell(tb, `git -C "$ROOT" cat-file -e `+commit); err != nil && os.Getenv("CI") == "" {
		tb.Skipf("the released commit is absent: %s", output)
	}
	return build(tb, "released", `git -C "$ROOT" archive `+commit+` | tar -x`)
}

var building sync.Mutex

// build compiles, once, the source that a shell command leaves in its working folder.
func build(tb testing.TB, name, source string) string {
	tb.Helper()
	building.Lock()
	defer building.Unlock()
	path := filepath.Join(folder, name, "minsum")
	if _, err := os.Stat(path); err != nil {
		source += " && go build -buildvcs=false"
		if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
			source += " -race"
		}
		if output, err := shell(tb, source+` -o "$OUT" ./cmd/minsum`, "OUT="+path); err != nil {
			tb.Fatalf("%v: %s", err, output)
		}
	}
	return path
}

func shell(tb testing.TB, script string, env ...string) ([]byte, error) {
	if _, err := exec.LookPath("sh"); err != nil {
		tb.Skip(err)
	}
	cmd := exec.Command("sh", "-c", script)
	cmd.Dir, cmd.Env = tb.TempDir(), append(append(os.Environ(), env...), "ROOT="+published.Root(tb))
	return cmd.CombinedOutput()
}
