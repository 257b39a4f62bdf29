package source

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/wording"
)

// A Scanner reads words and numbers, and knows their line. After its first error
// it yields zeros and no more lines, so a reader checks Err only where it must stop.
type Scanner struct {
	*File
	Wrapped bool // a record may go on in the next line

	Line int
	Rest []byte // of the current line
	Err  error
	long []byte // holds a line that exceeds the reader's buffer
	size int    // bytes read so far
}

// Scan starts to read a file that has a record on each line.
func (s *File) Scan() *Scanner { return &Scanner{File: s} }

// OK reports whether there has been no error.
func (s *Scanner) OK() bool { return s.Err == nil }

// Failf notes an error on the current line, unless there has been one.
func (s *Scanner) Failf(format string, args ...any) {
	if s.OK() {
		s.Err, s.Rest = s.Errorf(s.Line, format, args...), nil
	}
}

// NextLine moves to the next line, blank or not.
func (s *Scanner) NextLine() bool {
	if !s.OK() {
		return false
	}
	text, err := decode.Line(s.Text, &s.long)
	if err != nil && !errors.Is(err, io.EOF) {
		s.Err = Place(s.Name, err)
		return false
	}
	if s.Rest = bytes.TrimSpace(text); len(text) == 0 {
		return false
	}
	s.Line++
	s.size += len(text)
	return true
}

// NextRecord moves to the next line that is not blank and does not start with
// one of the comment characters.
func (s *Scanner) NextRecord(comment string) bool {
	for s.NextLine() {
		if s.More() && !bytes.ContainsAny(s.Rest[:1], comment) {
			return true
		}
	}
	return false
}

// More reports whether the line has another word.
func (s *Scanner) More() bool { return len(s.Rest) > 0 }

// Word returns the next word, which is valid until the next line is read. What
// describes it, for the error if it is missing.
func (s *Scanner) Word(what string) []byte {
	if !s.More() {
		if !s.Wrapped {
			s.Failf("the line ends where %s should be", what)
		} else if !s.NextRecord("") {
			s.Failf("the file ends where %s should be", what)
		}
	}
	end := 0
	for end < len(s.Rest) && s.Rest[end] != ' ' && s.Rest[end] != '\t' {
		end++
	}
	word := s.Rest[:end]
	for end < len(s.Rest) && (s.Rest[end] == ' ' || s.Rest[end] == '\t') {
		end++
	}
	s.Rest = s.Rest[end:]
	return word
}

// Count returns the next word as a whole number that is not negative.
func (s *Scanner) Count(what string) int {
	word, n := s.Word(what), int64(0)
	for _, c := range word {
		if n = 10*n + int64(c-'0'); c < '0' || c > '9' || n > math.MaxInt32 {
			s.Failf("%s should be a whole number from 0 to %d, not %s", what, math.MaxInt32, wording.Quote(word))
			return 0
		}
	}
	return int(n)
}

// Position reads a number from 1 to n and returns it counted from 0.
func (s *Scanner) Position(what string, n int) uint32 {
	number := s.Count(what)
	if number < 1 || number > n {
		s.Failf("%s should be from 1 to %d, not %d", what, n, number)
		return 0
	}
	return uint32(number - 1)
}

// Number returns the next word as a finite number.
func (s *Scanner) Number(what string) float64 {
	word := s.Word(what)
	value, err := strconv.ParseFloat(string(word), 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		s.Failf("%s should be a number, not %s", what, wording.Quote(word))
		return 0
	}
	return value
}

// Quantity returns the next word as a cost or a weight.
func (s *Scanner) Quantity(what string) float64 {
	value := s.Number(what)
	if value < 0 {
		s.Failf("%s should be 0 or more, not %v", what, value)
	}
	return value
}

// EndRecord notes a record that ends where its line does.
func (s *Scanner) EndRecord() {
	if s.OK() && !s.More() {
		s.Records++
	}
}

// EndLine refuses anything more on the line.
func (s *Scanner) EndLine() {
	if s.More() {
		s.Failf("the line should end before %s", wording.Quote(s.Rest))
	}
}

// EndFile refuses anything but blank lines and comments after what the header announced.
func (s *Scanner) EndFile(comment string) {
	if s.More() || s.NextRecord(comment) {
		s.Failf("the file goes on after all that its header announces, with %s", wording.Quote(s.Rest))
	}
}

// Affordable refuses a header, on the given line, that announces far more things
// than the file could mention. Call it after the file has been read.
func (s *Scanner) Affordable(n int, things string, line int) bool {
	const free, perByte = 1 << 17, 4 // so that memory follows the size of the file, with room for isolated vertices
	if most := free + perByte*s.size; s.OK() && n > most {
		s.Err = s.Errorf(line, "the header announces %d %s; a file of this size may have at most %d", n, things, most)
	} else if most := s.Options.MaxItems; s.OK() && most > 0 && n > most {
		s.Err = s.Errorf(line, "the header announces %d %s, over the limit of %d; raise --max-items on the server", n, things, most)
	}
	return s.OK()
}
