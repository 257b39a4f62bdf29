// Package format reads users' files into Problem messages.
//
// Every reader shares one text decoder, so gzip, byte-order marks, UTF-16,
// Windows-1252 and any kind of line end are all read alike. A reader checks the
// file's own structure and reports faults by line; whether the problem makes sense
// is the solver's to say.
//
// Only [ReadFile] opens anything. No option and no content of a file is ever taken
// as a path, so [Read] is safe to use on an upload.
package format

import (
	"fmt"
	"io"
	"os"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Input is what a file holds.
type Input struct {
	Problem *minsumv1.Problem
	Options *minsumv1.SolveOptions // set only by a JSON SolveRequest
	Format  string
	Unit    string // of the costs, such as "s" or "h", if they are known to be times

	// Notes say how the files were understood, and warnings what was assumed or left
	// out. Each starts with a file's name.
	Notes, Warnings []string

	hasTable bool // the problem or its durations came from one
}

// An Error is a fault in a file, or in the options for reading it.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault has no one place
	Message string
}

// Error returns the place and the cause, as "file:line: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// A reader turns the text of one format into a problem.
type reader struct {
	name string
	read func(*source) (*minsumv1.Problem, error)
}

var readers = []reader{
	{"json", readJSON},
	{"orlib", readORLibrary},
	{"rail", readRail},
	{"sets", readSets},
	{"hgr", readHypergraph},
	{"psplib", readPSPLIB},
	{"stp", readSteiner},
	{"tsplib", readTSPLIB},
	{"matrix", readMatrix},
	{"dimacs", readDIMACS},
	{"galileo", readGalileo},
	{"table", readTable},
	{"lcov", readLCOV},
	{"coveragepy", readCoveragePy},
	{"gocover", readGoCover},
}

// Names lists the formats.
func Names() []string {
	names := make([]string, len(readers))
	for i, r := range readers {
		names[i] = r.name
	}
	return names
}

// ReadFile reads a problem from the file at a path, or the coverage of tests from a
// folder that has an lcov file or a Go profile for each. Any error is an [*Error].
func ReadFile(path string, options Options) (*Input, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, ioError(path, err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return readFolder(path, options)
	}
	return Read(path, file, options)
}

// Read reads a problem. The name is for messages and for detecting the format.
// Any error is an [*Error].
func Read(name string, r io.Reader, options Options) (*Input, error) {
	if err := options.check(); err != nil {
		return nil, ioError(name, err)
	}
	src, err := open(File{name, r}, options, &Input{})
	if err != nil {
		return nil, err
	}
	if options.Format == "" {
		err = detect(src)
	} else {
		err = src.readAs(options.Format)
	}
	if err != nil {
		return nil, err
	}
	src.warnOfGuess()
	return src.finish()
}

// ReadLines returns the lines of a text file, decoded as a problem's would be.
func ReadLines(name string, r io.Reader) ([]string, error) {
	src, err := open(File{name, r}, Options{}, &Input{})
	if err != nil {
		return nil, err
	}
	text, err := src.readAll()
	if err != nil || len(text) == 0 {
		return nil, err
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n"), nil
}
