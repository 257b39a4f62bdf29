package format

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// perTestReaders read a file into one test of a suite.
var perTestReaders = map[string]func(s *suite, src *source, test uint32) error{
	"lcov":    (*suite).readLCOVOf,
	"gocover": (*suite).readProfile,
}

// readFolder reads the coverage of tests from a folder that has an lcov file or a
// Go profile for each. A test is named by its file's path in the folder, without the
// extension. Hidden files are passed over, and files of other kinds with a warning.
// Any error is an [*Error].
func readFolder(name string, options Options) (*Input, error) {
	if err := options.check(); err != nil {
		return nil, ioError(name, err)
	}
	folder := os.DirFS(name)
	f := folderReader{source: &source{name: name, options: options, input: &Input{Format: options.Format}}, folder: folder}
	if options.Format != "" && perTestReaders[options.Format] == nil {
		return nil, f.errorf(0, "a folder is read as lcov or gocover, not as %s", quote(options.Format))
	}
	paths, err := visibleFiles(folder)
	if err != nil {
		return nil, ioError(name, err)
	}
	for _, file := range paths {
		if err := f.read(file); err != nil {
			return nil, err
		}
	}
	switch {
	case f.tests.Len() == 0 || f.input.Format == "":
		return nil, f.errorf(0, "the folder has no lcov file and no Go profile, as written by go test -coverprofile")
	case len(f.others) > 0:
		f.warnf(0, "not read, since they are not %s files: %s", f.input.Format, some(f.others))
	}
	if f.input.Problem, err = f.problem(f.source); err != nil {
		return nil, err
	}
	dropSharedBase(f.input.Problem.GetCover().GetItems())
	return f.finish()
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
	*source
	suite
	folder fs.FS
	others []string // the files that are not coverage
}

func (f *folderReader) read(name string) error {
	shown := filepath.Join(f.name, name)
	file, err := f.folder.Open(name)
	if err != nil {
		return ioError(shown, err)
	}
	defer func() { _ = file.Close() }()
	src, err := open(File{shown, file}, f.options, f.input)
	if err != nil {
		return err
	}
	head, err := src.head()
	if err != nil {
		return err
	}
	format := signed(head[:min(len(head), 4096)])
	if format == "" {
		format = extensions[extension(name)]
	}
	if perTestReaders[format] == nil {
		f.others = append(f.others, name)
		return nil
	}
	if f.input.Format == "" {
		f.input.Format = format
	} else if format != f.input.Format {
		return src.errorf(0, "this is a %s file, and the folder is read as %s; keep each kind in a folder of its own", format, f.input.Format)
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
