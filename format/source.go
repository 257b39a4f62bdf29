package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/internal/hugepage"
)

// headSize is how much of a file detection looks at.
const headSize = 64 << 10

// A source is the decoded text of a file, and what a reader has to say about it.
type source struct {
	name    string
	options Options
	input   *Input // the outcome so far, shared by all the files of one problem

	text     *bufio.Reader // every line ends in \n, except perhaps the last
	decoded  *decode.Text
	workbook io.Reader // the bytes of a ZIP archive, to be read in place of the text
	budget   *decode.Budget
	size     int // of the file on disk, or 0

	records int // how many records ended with their line: a sign of the right format
}

// foreign lists how some files start that no reader takes, and what to do with them.
var foreign = [][2]string{
	{"\xd0\xcf\x11\xe0", "this is an old XLS workbook, or one with a password; save it as XLSX or CSV, without a password"},
	{"SQLite format 3", "this is a database; if it is that of coverage.py, export it with: coverage json --show-contexts"},
}

func open(file File, options Options, input *Input) (*source, error) {
	s := &source{name: file.Name, options: options, input: input}
	s.budget = &decode.Budget{Limit: cmp.Or(options.MaxUnpacked, DefaultMaxUnpacked)}
	if onDisk, ok := file.Content.(*os.File); ok {
		if info, err := onDisk.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = int(min(info.Size(), 1<<30))
		}
	}
	content, err := decode.Unpack(file.Content, s.budget)
	if err != nil {
		return nil, ioError(s.name, err)
	}
	head, _ := content.Peek(16) // an error comes up again on the first read
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f[0])) {
			return nil, s.errorf(0, "%s", f[1])
		}
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		s.workbook = content
	}
	if s.decoded, err = decode.New(content, options.Encoding); err != nil {
		return nil, ioError(s.name, err)
	}
	s.text = bufio.NewReaderSize(s.decoded, headSize)
	return s, nil
}

// head returns the start of the text, without the space around it.
func (s *source) head() ([]byte, error) {
	head, err := s.text.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, ioError(s.name, err)
	}
	return bytes.TrimSpace(head), nil
}

// extension returns that of a file's name in lower case, looking past any ".gz".
func extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

func (s *source) readAs(format string) (err error) {
	i := slices.IndexFunc(readers, func(r reader) bool { return r.name == format })
	if i < 0 {
		return s.errorf(0, "%s is not a format; the formats are %s", quote(format), strings.Join(Names(), ", "))
	}
	s.input.Format = format
	s.input.Problem, err = readers[i].read(s)
	return err
}

// finish applies the options that are not the business of one reader.
func (s *source) finish() (*Input, error) {
	if flag := s.options.tableFlag(); flag != "" && s.input.Format != "table" {
		return nil, s.errorf(0, "%s is for a table, and this is read as %s", flag, s.input.Format)
	}
	if s.options.Root != "" {
		if err := setRoot(s, s.input.Problem.GetSearch()); err != nil {
			return nil, err
		}
	}
	if len(s.options.Durations) > 0 {
		if err := setDurations(s, s.input.Problem.GetCover()); err != nil {
			return nil, err
		}
	}
	if flag := s.options.numberFlag(); flag != "" && !s.input.hasTable {
		return nil, s.errorf(0, "%s is for the numbers of a table, and this is read as %s", flag, s.input.Format)
	}
	return s.input, nil
}

// warnOfGuess tells of text that was not UTF-8. Call it after the file has been read.
func (s *source) warnOfGuess() {
	if word := s.decoded.Guessed(); word != "" {
		s.warnf(0, "the file is not UTF-8, so it is read as Windows-1252, as in %s; if that looks wrong, name its code page with --encoding", quote(word))
	}
}

func (s *source) readAll() ([]byte, error) {
	text := bytes.NewBuffer(hugepage.Make[byte](s.size + bytes.MinRead)[:0])
	if _, err := text.ReadFrom(s.text); err != nil {
		return nil, ioError(s.name, err)
	}
	return text.Bytes(), nil
}

func (s *source) errorf(line int, format string, args ...any) *Error {
	return &Error{File: s.name, Line: line, Message: fmt.Sprintf(format, args...)}
}

func (s *source) warnf(line int, format string, args ...any) {
	s.input.Warnings = append(s.input.Warnings, s.errorf(line, format, args...).Error())
}

func (s *source) notef(line int, format string, args ...any) {
	s.input.Notes = append(s.input.Notes, s.errorf(line, format, args...).Error())
}

// ioError puts an error from below the readers in its file, and on its line if it has one.
func ioError(name string, err error) *Error {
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
