package source

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// A Folder is that of package format, which describes it.
type Folder struct {
	Name  string
	Paths []string
	Open  func(path string) (io.ReadCloser, error)
}

// Visible returns the paths that have no hidden part, in the order of a walk.
func (f *Folder) Visible() []string {
	paths := slices.DeleteFunc(slices.Clone(f.Paths), func(path string) bool { return strings.Contains("/"+path, "/.") })
	slices.SortFunc(paths, func(a, b string) int { return slices.Compare(strings.Split(a, "/"), strings.Split(b, "/")) })
	return paths
}

// Read passes one of the files to a function, and closes it. Its errors are placed in the file.
func (f *Folder) Read(path string, options Options, outcome *Outcome, read func(*File) error) error {
	shown := filepath.Join(f.Name, path)
	content, err := f.Open(path)
	if err != nil {
		return Place(shown, err)
	}
	defer func() { _ = content.Close() }()
	src, err := Open(Stream{Name: shown, Content: content}, options, outcome)
	if err == nil {
		err = read(src)
	}
	if err != nil {
		return Place(shown, err)
	}
	return nil
}
