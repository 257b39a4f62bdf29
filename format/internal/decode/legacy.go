package decode

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// legacy passes UTF-8 through untouched and takes every other byte as
// Windows-1252. Deciding byte by byte needs no second pass over the file.
type legacy struct {
	r         io.Reader
	unchecked bool
	sample    string // the word around the first such byte

	partial []byte       // perhaps the start of a character
	ready   bytes.Buffer // converted and not yet read
	err     error
}

func (l *legacy) Read(p []byte) (int, error) {
	for l.ready.Len() == 0 && len(p) > 0 {
		if l.err != nil {
			return 0, l.err
		}
		var n int
		n, l.err = l.r.Read(p)
		if len(l.partial) == 0 && (l.unchecked || utf8.Valid(p[:n])) {
			return n, l.err
		}
		l.convert(append(l.partial, p[:n]...))
	}
	return l.ready.Read(p)
}

func (l *legacy) convert(text []byte) {
	first := -1
	rest := text
	for len(rest) > 0 && (l.err != nil || utf8.FullRune(rest)) {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(rest[0]); first < 0 {
				first = l.ready.Len()
			}
		}
		l.ready.WriteRune(r)
		rest = rest[size:]
	}
	l.partial = bytes.Clone(rest)
	if first >= 0 && l.sample == "" {
		const breaks = " \t\r\n,;\""
		converted := l.ready.Bytes()
		word := converted[bytes.LastIndexAny(converted[:first], breaks)+1:]
		if end := bytes.IndexAny(word, breaks); end >= 0 {
			word = word[:end]
		}
		l.sample = string(word)
	}
}
