package format

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/minsum/minsum/format/internal/decode"
)

// A scanner reads words and numbers, and knows their line. After its first error
// it yields zeros and no more lines, so a reader checks err only where it must stop.
type scanner struct {
	*source
	wrapped bool // a record may go on in the next line

	line int
	rest []byte // of the current line
	long []byte // holds a line that exceeds the reader's buffer
	size int    // bytes read so far
	err  error
}

func (s *scanner) ok() bool { return s.err == nil }

func (s *scanner) failf(format string, args ...any) {
	if s.ok() {
		s.err, s.rest = s.errorf(s.line, format, args...), nil
	}
}

// nextLine moves to the next line, blank or not.
func (s *scanner) nextLine() bool {
	if !s.ok() {
		return false
	}
	text, err := decode.Line(s.text, &s.long)
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = ioError(s.name, err)
		return false
	}
	if s.rest = bytes.TrimSpace(text); len(text) == 0 {
		return false
	}
	s.line++
	s.size += len(text)
	return true
}

// nextRecord moves to the next line that is not blank and does not start with
// one of the comment characters.
func (s *scanner) nextRecord(comment string) bool {
	for s.nextLine() {
		if s.more() && !bytes.ContainsAny(s.rest[:1], comment) {
			return true
		}
	}
	return false
}

// more reports whether the line has another word.
func (s *scanner) more() bool { return len(s.rest) > 0 }

// word returns the next word, which is valid until the next line is read. What
// describes it, for the error if it is missing.
func (s *scanner) word(what string) []byte {
	if !s.more() {
		if !s.wrapped {
			s.failf("the line ends where %s should be", what)
		} else if !s.nextRecord("") {
			s.failf("the file ends where %s should be", what)
		}
	}
	end := 0
	for end < len(s.rest) && s.rest[end] != ' ' && s.rest[end] != '\t' {
		end++
	}
	word := s.rest[:end]
	for end < len(s.rest) && (s.rest[end] == ' ' || s.rest[end] == '\t') {
		end++
	}
	s.rest = s.rest[end:]
	return word
}

// count returns the next word as a whole number that is not negative.
func (s *scanner) count(what string) int {
	word, n := s.word(what), int64(0)
	for _, c := range word {
		if n = 10*n + int64(c-'0'); c < '0' || c > '9' || n > math.MaxInt32 {
			s.failf("%s should be a whole number from 0 to %d, not %s", what, math.MaxInt32, quote(word))
			return 0
		}
	}
	return int(n)
}

// position reads a number from 1 to n and returns it counted from 0.
func (s *scanner) position(what string, n int) uint32 {
	number := s.count(what)
	if number < 1 || number > n {
		s.failf("%s should be from 1 to %d, not %d", what, n, number)
		return 0
	}
	return uint32(number - 1)
}

// number returns the next word as a finite number.
func (s *scanner) number(what string) float64 {
	word := s.word(what)
	value, err := strconv.ParseFloat(string(word), 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		s.failf("%s should be a number, not %s", what, quote(word))
		return 0
	}
	return value
}

// quantity returns the next word as a cost or a weight.
func (s *scanner) quantity(what string) float64 {
	value := s.number(what)
	if value < 0 {
		s.failf("%s should be 0 or more, not %v", what, value)
	}
	return value
}

// endRecord notes a record that ends where its line does.
func (s *scanner) endRecord() {
	if s.ok() && !s.more() {
		s.records++
	}
}

// endLine refuses anything more on the line.
func (s *scanner) endLine() {
	if s.more() {
		s.failf("the line should end before %s", quote(s.rest))
	}
}

// endFile refuses anything but blank lines and comments after what the header announced.
func (s *scanner) endFile(comment string) {
	if s.more() || s.nextRecord(comment) {
		s.failf("the file goes on after all that its header announces, with %s", quote(s.rest))
	}
}

// affordable refuses a header, on the given line, that announces far more things
// than the file could mention. Call it after the file has been read.
func (s *scanner) affordable(n int, things string, line int) bool {
	if most := 1<<17 + 4*s.size; s.ok() && n > most {
		s.err = s.errorf(line, "the header announces %d %s; a file of this size may have at most %d", n, things, most)
	} else if most := s.options.MaxItems; s.ok() && most > 0 && n > most {
		s.err = s.errorf(line, "the header announces %d %s, over the limit of %d; raise --max-items on the server", n, things, most)
	}
	return s.ok()
}
