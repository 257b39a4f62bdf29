package testreport

import (
	"path"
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
// The problem is nil if the folder has no coverage.
func Folder(folder *source.File, files *source.Folder, detect func(name string, head []byte) string) (*minsumv1.Problem, error) {
	f := folderReader{File: folder, detect: detect}
	if format := f.Outcome.Format; format != "" && perTestReaders[format] == nil {
		return nil, f.Errorf(0, "a folder is read as lcov, gocover or history, not as %s", wording.Quote(format))
	}
	for _, name := range files.Visible() {
		if err := files.Read(name, f.Options, f.Outcome, func(src *source.File) error { return f.read(name, src) }); err != nil {
			return nil, err
		}
	}
	switch {
	case f.tests.Len() == 0 || f.Outcome.Format == "":
		return nil, nil
	case len(f.others) > 0:
		f.Warnf(0, "not read, since they are not %s files: %s", f.Outcome.Format, wording.Some(f.others))
	}
	problem, err := f.problem(folder)
	if err == nil {
		dropSharedBase(problem.GetCover().GetItems())
	}
	return problem, err
}

type folderReader struct {
	*source.File
	suite
	detect func(name string, head []byte) string
	others []string // the files that are not coverage
}

func (f *folderReader) read(name string, src *source.File) error {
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
