package testreport

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// perTestReaders read a file into one test of a suite.
var perTestReaders = map[string]func(s *suite, src *source.File, test uint32) error{
	"lcov":    (*suite).readLCOVOf,
	"gocover": (*suite).readProfile,
}

// Folder reads the coverage of tests from a folder that has an lcov file or a Go
// profile for each. A test is named by its file's path in the folder, without the
// extension. Hidden files are passed over, and files of other kinds with a warning.
// All must have the format in the outcome, if it has one. Detect tells that of a file.
func Folder(folder *source.File, detect func(name string, head []byte) string) (*minsumv1.Problem, error) {
	f := folderReader{File: folder, folder: os.DirFS(folder.Name), detect: detect}
	if format := f.Outcome.Format; format != "" && perTestReaders[format] == nil {
		return nil, f.Errorf(0, "a folder is read as lcov or gocover, not as %s", wording.Quote(format))
	}
	paths, err := visibleFiles(f.folder)
	if err != nil {
		return nil, err
	}
	for _, file := range paths {
		if err := f.read(file); err != nil {
			return nil, err
		}
	}
	switch {
	case f.tests.Len() == 0 || f.Outcome.Format == "":
		return nil, f.Errorf(0, "the folder has no lcov file and no Go profile, as written by go test -coverprofile")
	case len(f.others) > 0:
		f.Warnf(0, "not read, since they are not %s files: %s", f.Outcome.Format, wording.Some(f.others))
	}
	problem, err := f.problem(folder)
	if err == nil {
		dropSharedBase(problem.GetCover().GetItems())
	}
	return problem, err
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

type folderReader struct {
	*source.File
	suite
	folder fs.FS
	detect func(name string, head []byte) string
	others []string // the files that are not coverage
}

func (f *folderReader) read(name string) error {
	shown := filepath.Join(f.Name, name)
	file, err := f.folder.Open(name)
	if err != nil {
		return source.Place(shown, err)
	}
	defer func() { _ = file.Close() }()
	src, err := source.Open(source.Stream{Name: shown, Content: file}, f.Options, f.Outcome)
	if err != nil {
		return err
	}
	head, err := src.Head()
	if err != nil {
		return err
	}
	format := f.detect(name, head)
	if perTestReaders[format] == nil {
		f.others = append(f.others, name)
		return nil
	}
	if f.Outcome.Format == "" {
		f.Outcome.Format = format
	} else if format != f.Outcome.Format {
		return src.Errorf(0, "this is a %s file, and the folder is read as %s; keep each kind in a folder of its own", format, f.Outcome.Format)
	}
	return perTestReaders[format](&f.suite, src, f.testOfFile(name))
}

// dropSharedBase shortens "a/lcov" and "b/lcov" to "a" and "b", if every test has
// such a folder of its own.
func dropSharedBase(tests []*minsumv1.Item) {
	base := "/" + path.Base(tests[0].GetName())
	differs := func(test *minsumv1.Item) bool { return !strings.HasSuffix(test.GetName(), base) }
	if strings.Contains(strings.ToLower(base), "cov") && !strings.HasPrefix(base, "/Test") && !slices.ContainsFunc(tests, differs) {
		for _, test := range tests {
			test.Name = strings.TrimSuffix(test.GetName(), base)
		}
	}
}
