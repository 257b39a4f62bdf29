package source

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/minsum/minsum/format/internal/calendar"
	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/sheet"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// An Outcome is what the files of one problem have yielded so far. Package format
// describes its fields, as those of Input.
type Outcome struct {
	TestOutcome
	RoadOutcome
	FormulaOutcome
	Problem         *minsumv1.Problem
	Options         *minsumv1.SolveOptions
	Format, Unit    string
	Notes, Warnings []string
	HasTable        bool // the problem or its durations came from one

	ItemWord, CostWord, WeightWord string
	ItemNotes                      []string
	IDs                            []string        // of each item, or none
	Finished                       map[string]bool // the names and ids of the rows that are done

	Assumed, InHours bool
	Calendar         *calendar.Calendar
	DayLength        float64      // in the unit of the costs
	Table            *saved.Table // if the options ask to keep it
	WasSaved         bool         // the table is a plan that was handed back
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
