// Package decode turns a file, however it was packed and saved, into plain text:
// UTF-8, with no byte-order mark and with \n for every line end.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// A Text is the decoded content of a file.
type Text struct {
	lineEnds
	legacy *legacy // nil if the encoding is known
}

// New decodes a file. Its encoding is the one that it marks or declares, else
// the one named, which may be empty. Failing those it is UTF-8, in which any byte
// that does not belong is taken as Windows-1252.
func New(file *bufio.Reader, name string) (*Text, error) {
	known, err := htmlindex.Get(name)
	if err != nil && name != "" {
		return nil, fmt.Errorf("--encoding: %q is not known; use a name such as windows-1250, shift_jis or utf-16le", name)
	}
	head, _ := file.Peek(128) // an error comes up again on the first read
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = file.Discard(3)
		known = nil
	case bytes.HasPrefix(head, []byte("\xff\xfe")), len(head) >= 2 && head[0] != 0 && head[1] == 0:
		known = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), len(head) >= 2 && head[0] == 0 && head[1] != 0:
		known = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case known == nil:
		known = declared(head)
	}
	if known != nil {
		return &Text{lineEnds: lineEnds{r: known.NewDecoder().Reader(file)}}, nil
	}
	guess := &legacy{r: file}
	return &Text{lineEnds: lineEnds{r: guess}, legacy: guess}, nil
}

// declared returns the code page that an XML declaration names, if any.
func declared(head []byte) encoding.Encoding {
	declaration, _, _ := strings.Cut(strings.ToLower(string(head)), "?>")
	_, rest, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
	if !strings.HasPrefix(declaration, "<?xml") || len(words) == 0 || strings.HasPrefix(words[0], "utf") {
		return nil
	}
	known, _ := htmlindex.Get(words[0]) // a name that is not known says nothing
	return known
}

// Guessed returns the first word that was taken as Windows-1252, or "" if there was none.
func (t *Text) Guessed() string {
	if t.legacy == nil {
		return ""
	}
	return t.legacy.sample
}

// ExpectASCII stops the check for UTF-8, for a reader that refuses all else anyway.
func (t *Text) ExpectASCII() {
	if t.legacy != nil {
		t.legacy.unchecked = true
	}
}

// lineEnds turns \r\n and \r into \n.
type lineEnds struct {
	r           io.Reader
	afterReturn bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if !l.afterReturn && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := 0
	for _, c := range p[:n] {
		skip := c == '\n' && l.afterReturn
		if l.afterReturn = c == '\r'; l.afterReturn {
			c = '\n'
		}
		if !skip {
			p[kept] = c
			kept++
		}
	}
	return kept, err
}

// Line returns the next line, of any length, with its \n if it has one. The line
// is valid until the next read, and may be kept in long. After the last line the
// error is [io.EOF].
func Line(r *bufio.Reader, long *[]byte) ([]byte, error) {
	line, err := r.ReadSlice('\n')
	if err == nil {
		return line, nil
	}
	*long = append((*long)[:0], line...)
	for errors.Is(err, bufio.ErrBufferFull) {
		line, err = r.ReadSlice('\n')
		*long = append(*long, line...)
	}
	if len(*long) > 0 && errors.Is(err, io.EOF) {
		err = nil
	}
	return *long, err
}
