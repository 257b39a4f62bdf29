// Package source opens a file for the readers, and gathers what they have to say about it.
package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/hugepage"
)

// A Stream is a file that has not been opened.
type Stream struct {
	Name    string
	Content io.Reader
}

// HeadSize is how much of a file detection looks at.
const HeadSize = 64 << 10

// A File is the decoded text of a file, and what a reader has to say about it.
type File struct {
	Name    string
	Options Options
	Outcome *Outcome // shared by all the files of one problem

	Text     *bufio.Reader // every line ends in \n, except perhaps the last
	Decoded  *decode.Text
	Workbook io.Reader // the bytes of a ZIP archive, to be read in place of the text
	Budget   *decode.Budget
	Size     int // of the file on disk, or 0

	Records int // how many records ended with their line: a sign of the right format
}

// foreign lists how some files start that no reader takes, and what to do with them.
var foreign = [][2]string{
	{"\xd0\xcf\x11\xe0", "this is an old XLS workbook, or one with a password; save it as XLSX or CSV, without a password"},
	{"SQLite format 3", "this is a database; if it is that of coverage.py, export it with: coverage json --show-contexts"},
}

// Open starts to decode a file.
func Open(file Stream, options Options, outcome *Outcome) (*File, error) {
	s := &File{Name: file.Name, Options: options, Outcome: outcome, Budget: &decode.Budget{Limit: options.MaxUnpacked}}
	if onDisk, ok := file.Content.(*os.File); ok {
		if info, err := onDisk.Stat(); err == nil && info.Mode().IsRegular() {
			s.Size = int(min(info.Size(), 1<<30))
		}
	}
	content, err := decode.Unpack(file.Content, s.Budget)
	if err != nil {
		return nil, Place(s.Name, err)
	}
	head, _ := content.Peek(16) // an error comes up again on the first read
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f[0])) {
			return nil, s.Errorf(0, "%s", f[1])
		}
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		s.Workbook = content
	}
	if s.Decoded, err = decode.New(content, options.Encoding); err != nil {
		return nil, Place(s.Name, err)
	}
	s.Text = bufio.NewReaderSize(s.Decoded, HeadSize)
	return s, nil
}

// OpenSide opens a file of weights or durations, with the options that hold for those too.
func (s *File) OpenSide(file Stream) (*File, error) { return Open(file, s.SideOptions(), s.Outcome) }

// SideOptions returns the options that hold for the files beside the main one.
func (s *File) SideOptions() Options {
	o := s.Options
	return Options{Encoding: o.Encoding, MaxUnpacked: o.MaxUnpacked, Amounts: o.Amounts, Unit: o.Unit}
}

// Head returns the start of the text, without the space around it.
func (s *File) Head() ([]byte, error) {
	head, err := s.Text.Peek(HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, Place(s.Name, err)
	}
	return bytes.TrimSpace(head), nil
}

// WarnOfGuess tells of text that was not UTF-8. Call it after the file has been read.
func (s *File) WarnOfGuess() {
	if word := s.Decoded.Guessed(); word != "" {
		s.Warnf(0, "the file is not UTF-8, so it is read as Windows-1252, as in %s; if that looks wrong, name its code page with --encoding", wording.Quote(word))
	}
}

// ReadAll returns the rest of the text. Huge pages, here and in package quickjson,
// save a quarter of the time of reading large JSON.
func (s *File) ReadAll() ([]byte, error) {
	text := bytes.NewBuffer(hugepage.Make[byte](s.Size + bytes.MinRead)[:0])
	if _, err := text.ReadFrom(s.Text); err != nil {
		return nil, Place(s.Name, err)
	}
	return text.Bytes(), nil
}
