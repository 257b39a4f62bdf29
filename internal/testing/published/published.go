// Package published finds the public data sets for tests and benchmarks. They are
// not part of the project, so whatever needs them skips where they are absent.
//
// They are looked for in the folder that MINSUM_SHARED names, and else in the
// folder "shared" beside the checkout.
package published

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Root returns the folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	tb.Fatalf("the test does not run inside the module: %v", err)
	return ""
}

// Path returns the path of a file or folder, such as "data/cover", or skips.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("MINSUM_SHARED")
	if dir == "" {
		dir = filepath.Join(Root(tb), "..", "shared")
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("the public data is absent: no %s", name)
	}
	return path
}

func read(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

// rows returns the cells of a table with tabs, without its header.
func rows(tb testing.TB, name string) (cells [][]string) {
	tb.Helper()
	for _, line := range strings.Split(strings.TrimSpace(read(tb, name)), "\n")[1:] {
		cells = append(cells, strings.Split(line, "\t"))
	}
	return cells
}

func number(tb testing.TB, text string) float64 {
	tb.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		tb.Fatal(err)
	}
	return value
}

// Files returns the names, as [Path] takes them, of all files below some folders.
func Files(tb testing.TB, folders ...string) []string {
	tb.Helper()
	var names []string
	for _, folder := range folders {
		err := fs.WalkDir(os.DirFS(Path(tb, folder)), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				names = append(names, folder+"/"+name)
			}
			return err
		})
		if err != nil {
			tb.Fatal(err)
		}
	}
	return names
}

// Problem reads a file, detecting its format.
func Problem(tb testing.TB, name string) *minsumv1.Problem {
	tb.Helper()
	input, err := format.ReadFile(Path(tb, name), format.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return input.Problem
}

// A Value is a published figure for a file.
type Value struct {
	File     string // as [Path] takes it
	Quantity string
	Value    float64
	Status   string // "optimal", "best-known" or "lower-bound"
}

// Values returns the published figures for the files below a folder.
func Values(tb testing.TB, folder string) (values []Value) {
	tb.Helper()
	for _, cells := range rows(tb, "data/known.tsv") {
		if file := "data/" + cells[0]; strings.HasPrefix(file, folder) {
			values = append(values, Value{file, cells[1], number(tb, cells[2]), cells[3]})
		}
	}
	return values
}
