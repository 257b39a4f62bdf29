package format

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/minsum/minsum/format/internal/history"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testplan"
	"github.com/minsum/minsum/format/internal/testreport"
)

// A Folder is some files, which need not be on a disk.
type Folder struct {
	// Name is for messages.
	Name string
	// Paths are those of the files inside it, with / between their parts, in any order.
	Paths []string
	// Open returns the content of one of them. It may be called several times at once.
	Open func(path string) (io.ReadCloser, error)
}

// ListFolder lists the files beneath a path, apart from hidden ones. A file gives a folder
// that has only it, and a path that does not exist an empty one. Any error is an [*Error].
func ListFolder(path string) (Folder, error) {
	folder := Folder{Name: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return folder, nil
	case err == nil && info.IsDir():
		folder.Paths, err = visibleFiles(os.DirFS(path))
	case err == nil:
		folder.Name, folder.Paths = filepath.Dir(path), []string{filepath.Base(path)}
	}
	if err != nil {
		return folder, placed(path, err)
	}
	root := folder.Name
	folder.Open = func(path string) (io.ReadCloser, error) { return os.Open(filepath.Join(root, path)) }
	return folder, nil
}

func visibleFiles(folder fs.FS) (paths []string, err error) {
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if hidden := strings.HasPrefix(entry.Name(), "."); hidden && entry.IsDir() {
			return fs.SkipDir
		} else if hidden || entry.IsDir() {
			return nil
		}
		info, err := fs.Stat(folder, name) // it may be a link
		if err == nil && info.Mode().IsRegular() {
			paths = append(paths, name)
		}
		return err
	})
	return paths, err
}

// ReadFolder reads the coverage of tests from a folder that has an lcov file or a Go profile
// for each, or else a history with a report or a subfolder for each run. Any error is an [*Error].
func ReadFolder(folder Folder, options Options) (*Input, error) {
	src := &source.File{Name: folder.Name, Options: options.forReaders(), Outcome: &source.Outcome{}}
	src.Outcome.Format = options.Format
	if err := options.check(); err != nil {
		return nil, placed(folder.Name, err)
	}
	if err := readFolder(src, (*source.Folder)(&folder)); err != nil {
		return nil, placed(folder.Name, err)
	}
	return finish(src, options)
}

func readFolder(src *source.File, folder *source.Folder) (err error) {
	const noCoverage = "the folder has no lcov file and no Go profile, as written by go test -coverprofile"
	o, asked := src.Outcome, src.Outcome.Format
	if asked != historyFormat {
		if o.Problem, err = testreport.Folder(src, folder, formatInFolder); o.Problem != nil || err != nil {
			return err
		} else if asked != "" || src.Options.History != nil {
			return src.Errorf(0, noCoverage)
		}
	}
	o.Format = historyFormat
	h, err := history.ReadFolder(folder, src.SideOptions(), o)
	if err != nil {
		return err
	} else if asked == "" && len(h.Runs) == 0 && src.Options.Only == nil {
		return src.Errorf(0, noCoverage+"; nor has it past runs, in %s", history.Formats)
	}
	o.Problem, err = testplan.FromHistory(src, h)
	return err
}
