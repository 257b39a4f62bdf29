// Package format reads users' files into Problem messages.
//
// Every reader shares one text decoder, so byte-order marks, UTF-16 and any kind
// of line end are all read alike. A reader checks the file's own structure and
// reports faults by line; whether the problem makes sense is the solver's to say.
package format

import (
	"fmt"
	"io"
	"os"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Options settles what a file does not say for itself.
type Options struct {
	// Format is one of [Names], or empty to detect it from the name and content.
	Format string
	// Root names the vertex where a search starts, in place of the file's own.
	Root string
}

// Input is what a file holds.
type Input struct {
	Problem  *minsumv1.Problem
	Options  *minsumv1.SolveOptions // set only by a JSON SolveRequest
	Format   string
	Warnings []string // each starts with the file's name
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
}

// Names lists the formats.
func Names() []string {
	names := make([]string, len(readers))
	for i, r := range readers {
		names[i] = r.name
	}
	return names
}

// ReadFile reads a problem from the file at a path. Any error is an [*Error].
func ReadFile(path string, options Options) (*Input, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, ioError(path, err)
	}
	defer func() { _ = file.Close() }()
	return Read(path, file, options)
}

// Read reads a problem. The name is for messages and for detecting the format.
// Any error is an [*Error].
func Read(name string, r io.Reader, options Options) (*Input, error) {
	src := newSource(name, decode(r), options)
	if options.Format == "" {
		return detect(src)
	}
	return src.readAs(options.Format)
}

// ReadLines returns the lines of a text file, decoded as a problem's would be.
func ReadLines(name string, r io.Reader) ([]string, error) {
	text, err := newSource(name, decode(r), Options{}).readAll()
	if err != nil || len(text) == 0 {
		return nil, err
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n"), nil
}
