package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/testname"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// An Outcome is what the files of one problem have yielded so far.
type Outcome struct {
	minsumv1.ConvertResponse
	TestOutcome

	ItemWord, CostWord, WeightWord string          // become the vocabulary
	IDs                            []string        // of each item, or none
	Finished                       map[string]bool // the names and ids of the rows that are done

	HasTable bool         // the problem or its durations came from one
	WasSaved bool         // the table is a plan that was handed back
	Table    *saved.Table // if the options ask to keep it
	RoadOutcome
}

// A RoadOutcome is what a map yields besides its problem.
type RoadOutcome struct {
	IsMap bool

	// If the options ask to keep the file, WriteMap hands it back as GeoJSON, unless NoMap says why not.
	WriteMap func(io.Writer, *minsumv1.Result) error
	NoMap    string
}

// A TestOutcome is what the files say of tests, beyond the problem.
type TestOutcome struct {
	Code      []Lines         // for each element, if the options have a change and the report has files
	Cases     []testname.Case // for each item, one of its cases or the zero value; may be nil
	Remembers bool            // the costs that the items have are from past runs
	HasReport bool            // a report of a run has been read
}

// Lines are a stretch of a source file, with both ends included.
type Lines struct {
	File        string
	First, Last uint32
}

// An Error is a fault in a file. Its line is 0 if it has no one place.
type Error struct {
	File    string
	Line    int
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Errorf returns a fault on a line of the file.
func (s *File) Errorf(line int, format string, args ...any) *Error {
	return &Error{File: s.Name, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Warnf says what was assumed or left out.
func (s *File) Warnf(line int, format string, args ...any) {
	s.Outcome.Warnings = append(s.Outcome.Warnings, s.Errorf(line, format, args...).Error())
}

// Notef says how the file was understood.
func (s *File) Notef(line int, format string, args ...any) {
	s.Outcome.Notes = append(s.Outcome.Notes, s.Errorf(line, format, args...).Error())
}

// Place puts an error from below the readers in its file, and on its line if it has one.
func Place(name string, err error) *Error {
	if placed, ok := errors.AsType[*Error](err); ok {
		return placed
	}
	if fault, ok := errors.AsType[*sheet.Fault](err); ok {
		return &Error{File: name, Line: fault.Line, Message: fault.Message}
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &Error{File: name, Message: fmt.Sprintf("%.300s", err)}
}

// Named returns a file that has only a name, for what is to be said about it.
func (o *Outcome) Named(name string) *File { return &File{Name: name, Outcome: o} }

// A LineCounter follows a reader through a text.
type LineCounter struct {
	Text         []byte
	offset, ends int // how far it has come, and the line ends so far
}

// LineAt returns the line of an offset. It is quick if that is near the last one asked about.
func (c *LineCounter) LineAt(offset int) int {
	if offset = min(offset, len(c.Text)); offset < c.offset {
		c.offset, c.ends = 0, 0
	}
	c.ends, c.offset = c.ends+bytes.Count(c.Text[c.offset:offset], []byte("\n")), offset
	return c.ends + 1
}
