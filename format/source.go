package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// headSize is how much of a file detection looks at.
const headSize = 64 << 10

// A source is the decoded text of a file, and what a reader has to say about it.
type source struct {
	name    string
	text    *bufio.Reader // every line ends in \n, except perhaps the last
	options Options

	solveOptions *minsumv1.SolveOptions
	warnings     []string
	records      int // how many records ended with their line: a sign of the right format
}

func newSource(name string, text io.Reader, options Options) *source {
	return &source{name: name, text: bufio.NewReaderSize(text, headSize), options: options}
}

func (s *source) readAs(format string) (*Input, error) {
	i := slices.IndexFunc(readers, func(r reader) bool { return r.name == format })
	if i < 0 {
		return nil, s.errorf(0, "%s is not a format; the formats are %s", quote(format), strings.Join(Names(), ", "))
	}
	problem, err := readers[i].read(s)
	if err == nil && s.options.Root != "" {
		err = setRoot(s, problem.GetSearch())
	}
	if err != nil {
		return nil, err
	}
	return &Input{Problem: problem, Options: s.solveOptions, Format: format, Warnings: s.warnings}, nil
}

func (s *source) readAll() ([]byte, error) {
	text, err := io.ReadAll(s.text)
	if err != nil {
		return nil, ioError(s.name, err)
	}
	return text, nil
}

func (s *source) errorf(line int, format string, args ...any) *Error {
	return &Error{File: s.name, Line: line, Message: fmt.Sprintf(format, args...)}
}

func (s *source) warnf(line int, format string, args ...any) {
	s.warnings = append(s.warnings, s.errorf(line, format, args...).Error())
}

func ioError(name string, err error) *Error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &Error{File: name, Message: err.Error()}
}

// quote makes a piece of a file safe and short enough for a message.
func quote[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return fmt.Sprintf("%.*q…", most, string(text))
	}
	return fmt.Sprintf("%q", string(text))
}
