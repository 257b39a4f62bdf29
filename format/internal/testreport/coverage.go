// Package testreport reads what test runners write: which code each test covers, and
// how long it takes.
package testreport

import (
	"path"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A suite gathers what each test covers, from one report or many.
type suite struct {
	tests intern.Table
	sets  build.SetList

	// The elements are lines of source files, or else blocks of Go code.
	elements uint32
	files    map[string]*sourceFile
	blocks   intern.Table
	weights  []float64 // the statements in each block

	// Branches are elements too, if the options ask for them.
	branches       intern.Table
	branchElements []branch
}

// A sourceFile holds the element for each line, plus one, in pages. Reports go
// through a file in order, so most lines are on the page of the one before, which
// saves a fifth of the time that a plain map takes.
type sourceFile struct {
	name    string
	pages   map[uint32]*[pageLines]uint32
	current *[pageLines]uint32
	number  uint32 // of the current page
}

const pageLines = 32

// A branch is one way to go on from a line.
type branch struct {
	file          *sourceFile
	line, element uint32
}

func (s *suite) sourceFile(name string) *sourceFile {
	if s.files == nil {
		s.files = map[string]*sourceFile{}
	}
	if name = path.Clean(strings.ReplaceAll(name, `\`, "/")); s.files[name] == nil {
		s.files[name] = &sourceFile{name: name, pages: map[uint32]*[pageLines]uint32{}}
	}
	return s.files[name]
}

// line returns the element for a line of a source file.
func (s *suite) line(file *sourceFile, line uint32) uint32 {
	if page := line / pageLines; file.current == nil || page != file.number {
		if file.current, file.number = file.pages[page], page; file.current == nil {
			file.current = new([pageLines]uint32)
			file.pages[page] = file.current
		}
	}
	element := &file.current[line%pageLines]
	if *element == 0 {
		s.elements++
		*element = s.elements
	}
	return *element - 1
}

// branch returns the element for a branch, which a text tells from the others of its file.
func (s *suite) branch(file *sourceFile, line uint32, text []byte) uint32 {
	var room [128]byte
	number, fresh := s.branches.Add(append(append(append(room[:0], file.name...), 0), text...))
	if fresh {
		s.branchElements = append(s.branchElements, branch{file, line, s.elements})
		s.elements++
	}
	return s.branchElements[number].element
}

// code returns where each element is.
func (s *suite) code() []source.Lines {
	code := make([]source.Lines, s.elements, int(s.elements)+s.blocks.Len())
	for _, file := range s.files {
		for number, page := range file.pages {
			for i, element := range page {
				if line := number*pageLines + uint32(i); element > 0 {
					code[element-1] = source.Lines{File: file.name, First: line, Last: line}
				}
			}
		}
	}
	for _, b := range s.branchElements {
		code[b.element] = source.Lines{File: b.file.name, First: b.line, Last: b.line}
	}
	for _, block := range s.blocks.Names() {
		code = append(code, linesOfBlock(block))
	}
	return code
}

// problem returns the cover of the code by the tests.
func (s *suite) problem(src *source.File) (*minsumv1.Problem, error) {
	covered := wording.Counted(int(s.elements)-s.branches.Len(), "line")
	if src.Options.Changed != nil {
		src.Outcome.Code = s.code()
	}
	if n := s.branches.Len(); n > 0 {
		covered += " and " + strings.Replace(wording.Counted(n, "branch"), "branchs", "branches", 1)
	} else if src.Options.Branches && src.Outcome.Format == "lcov" {
		src.Warnf(0, "--branches: no test takes any branch; record them, as with lcov --rc branch_coverage=1")
	}
	if s.weights != nil {
		covered = wording.Counted(len(s.weights), "block") + " of code"
	} else if s.elements == 0 {
		return nil, src.Errorf(0, "no test covers any line")
	}
	switch src.Outcome.WeightWord = "lines"; {
	case s.weights != nil:
		src.Outcome.WeightWord = "statements"
	case s.branches.Len() > 0:
		src.Outcome.WeightWord = "lines and branches"
	}
	src.Notef(0, "%s covered by %s", covered, wording.Counted(s.tests.Len(), "test"))
	if s.tests.Len() == 1 {
		src.Warnf(0, "there is only one test, %s; ordering tests takes the coverage of each on its own, such as a folder with a file for each", wording.Quote(s.tests.Name(0)))
	} else if len(src.Options.Durations) == 0 && src.Options.History == nil {
		src.Warnf(0, "no durations are given, so every test costs 1; pass a timing report with --durations")
	}
	return build.SetCover(build.Items(s.tests.Names(), nil), s.sets.Finish(s.tests.Len()), s.weights), nil
}

// reportExtensions are dropped from a file's name to give its test's.
var reportExtensions = []string{".info", ".lcov", ".out", ".cov", ".cover", ".coverprofile", ".prof", ".profile", ".txt", ".dat"}

func withoutExtension(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	if ext := path.Ext(name); slices.Contains(reportExtensions, strings.ToLower(ext)) {
		return name[:len(name)-len(ext)]
	}
	return name
}

// testOfFile returns the test that a whole file stands for.
func (s *suite) testOfFile(name string) uint32 {
	test, _ := s.tests.Add([]byte(strings.ToValidUTF8(withoutExtension(name), "\uFFFD")))
	return test
}
