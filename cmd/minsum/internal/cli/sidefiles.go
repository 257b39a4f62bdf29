package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/format"
)

// reportsIn returns the files of a folder that are XML, or failing that TRX, or JSON; or else the path itself.
func reportsIn(path string) (reports []string) {
	entries, _ := os.ReadDir(path) // whatever is wrong comes up when the path is opened
	for _, extension := range []string{".xml", ".trx", ".json"} {
		for _, entry := range entries {
			if filepath.Ext(strings.TrimSuffix(entry.Name(), ".gz")) == extension {
				reports = append(reports, filepath.Join(path, entry.Name()))
			}
		}
		if reports != nil {
			return reports
		}
	}
	return []string{path}
}

// sideFiles opens the files that go with a problem, and keeps the first error.
type sideFiles struct {
	cmd        *cobra.Command
	stdinTaken bool
	paths      []string // of all that it has opened
	err        error
}

// open reads a file whole, since a folder may hold more reports than can be open at once.
func (s *sideFiles) open(path string) format.File {
	var content io.Reader
	switch s.paths = append(s.paths, path); {
	case s.err != nil:
	case path == "-" && s.stdinTaken:
		s.err = usagef("only one file can come from standard input")
	case path == "-":
		content, s.stdinTaken = s.cmd.InOrStdin(), true
	default:
		text, err := os.ReadFile(path)
		if content = bytes.NewReader(text); err != nil {
			s.err = usageError{err}
		}
	}
	return format.File{Name: displayName(path), Content: content}
}

// openIf returns nil unless the file is wanted.
func (s *sideFiles) openIf(wanted bool, path string) *format.File {
	if !wanted {
		return nil
	}
	return new(s.open(path))
}

// folder lists a folder, or makes one of a file.
func (s *sideFiles) folder(path string) (folder format.Folder) {
	if path == "-" {
		file := s.open(path)
		return format.Folder{Paths: []string{file.Name}, Open: func(string) (io.ReadCloser, error) { return io.NopCloser(file.Content), nil }}
	}
	if s.paths = append(s.paths, path); s.err == nil {
		folder, s.err = format.ListFolder(path)
	}
	return folder
}

// names returns the values of a flag, with the lines of a file in place of each @FILE.
func (s *sideFiles) names(values []string) (names []string) {
	for _, value := range values {
		path, listed := strings.CutPrefix(value, "@")
		if !listed {
			names = append(names, value)
		} else if file := s.open(path); s.err == nil {
			var lines []string
			lines, s.err = format.ReadLines(file.Name, file.Content)
			names = append(names, slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" })...)
		}
	}
	return names
}
