package diff

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/format/internal/source"
)

func describe(text string) string {
	src, err := source.Open(source.Stream{Name: "f", Content: strings.NewReader(text)}, source.Options{}, &source.Outcome{})
	var files []*File
	if err == nil {
		files, err = Read(src)
	}
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, f := range files {
		parts = append(parts, fmt.Sprintf("%s>%s%v", f.Old, f.New, f.Lines))
	}
	return strings.Join(parts, " ")
}

const header = "diff --git a/x b/x\n--- a/x\n+++ b/x\n"

var samples = map[string]string{
	header + "@@ -3,4 +3,4 @@\n a\n-b\n+B\n+C\n\n-d\n\\ No newline at end of file\n":                       "x>x[4 6]",
	header + "@@ -3,2 +3,4 @@\n a\n+b\n+c\n d\n@@ -9,0 +12 @@\n+e\n@@ -20 +22,0 @@\n-f\n":                  "x>x[3 4 9 10 20]",
	header + "@@ -1,2 +1,2 @@\n--- a\n+++ b\n c\rd\n":                                                      "x>x[1]",
	"Subject: x\n\n---\n x | 1\n\n" + header + "@@ -1 +1 @@\n-a\n+b\n-- \n2.39\n":                          "x>x[1]",
	"diff --git a/n b/n\nnew file mode 100644\n--- /dev/null\n+++ b/n\n@@ -0,0 +1 @@\n+a\n":                ">n[1]",
	"diff --git a/o b/o\n--- a/o\n+++ /dev/null\n@@ -1,2 +0,0 @@\n-a\n-b\n":                                "o>[1 2]",
	"diff --git a/old name b/n\nrename from old name\nrename to n\ndiff --git a/p q b/p q\nBinary files\n": "old name>n[] p q>p q[]",
	"diff --git \"a/\\303\\251\" \"b/\\303\\251\"\n--- \"a/\\303\\251\"\n+++ \"b/\\303\\251\"\n":           "é>é[]",
	"diff --git a/x a/x\n--- a/x\n+++ a/x\n":                                                               "a/x>a/x[]",
	"--- old/x y\t2026-01-01\n+++ new/x y\t2026-01-02\n@@ -2 +2 @@\n-a\n+b\n--- i/z\n+++ w/z\n":            "old/x y>new/x y[2] z>z[]",
	"\x1b[1m--- a/x\x1b[m\n\x1b[1m+++ b/x\x1b[m\n\x1b[36m@@ -2 +2 @@\x1b[m\n\x1b[31m-a\x1b[m\n+b\n":        "x>x[2]",

	header + "@@ -1,3 +1,3 @@\n-a\n":      "f:5: the diff ends inside a hunk",
	header + "@@ -1,3 +1,3 @@\n" + header: "f:5: the hunk before this line is shorter than its header says",
	header + "@@ x @@\n":                  `f:4: a hunk should start like @@ -12,3 +12,4 @@, not "@@ x @@"`,
	header + "@@@ -1,1 -1,1 +1,1 @@@\n":   "f:4: this is the combined diff of a merge; compare with one parent, as in git diff HEAD^ HEAD",
	"2c2\n< a\n---\n> b\n":                "f: this is not a unified diff, as git diff and diff -u write it",
}

func TestRead(t *testing.T) {
	for text, want := range samples {
		if got := describe(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	index := NewIndex([]string{"/ci/src/a.py", "/ci/lib/a.py", "/ci/a.py", "b.py", `C:\env\shop\c.py`, "/other/src/a.py"})
	for path, want := range map[string][]int{
		"src/a.py": {0, 5}, "a.py": {2}, "app/b.py": {3}, "src/shop/c.py": {4}, "docs/a.py": nil, "rc/a.py": nil, "": nil,
	} {
		if got := index.Find(path); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
}

// No text makes the reader panic, and line ends do not matter.
func FuzzRead(f *testing.F) {
	for text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got := describe(text)
		if plain := !strings.ContainsFunc(text, func(r rune) bool { return r == '\r' || r == 0 || r > '~' || r == '\x1f' }); plain && got != describe(strings.ReplaceAll(text, "\n", "\r\n")) {
			t.Errorf("%q reads otherwise with CRLF", text)
		}
	})
}
