// Package tags scans XML without copying.
//
// Package encoding/xml will not do: a long history of tests is a gigabyte, which takes it a
// minute, and it refuses the control characters that the output of tests brings along.
package tags

import (
	"bytes"
	"fmt"
	"html"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// maxDepth is far beyond any real document. Each open element takes memory.
const maxDepth = 1000

// A Scanner yields the tags of a text, and passes over all between them.
type Scanner struct {
	At int // where the last tag ended

	Name       []byte // without its namespace
	Opens      bool   // else it closes; an empty element yields both
	Attributes []Attribute

	source.LineCounter
	open  [][]byte
	empty bool
	fault string
}

// An Attribute is as it is written.
type Attribute struct{ Name, Value []byte }

// Scan starts on a text.
func Scan(text []byte) *Scanner { return &Scanner{LineCounter: source.LineCounter{Text: text}} }

// Depth returns how many elements are open.
func (t *Scanner) Depth() int { return len(t.open) }

// The classes of bytes inside a tag.
const (
	inName = iota
	space
	mark
)

var classes = [256]uint8{' ': space, '\t': space, '\n': space, '\r': space, '=': mark, '>': mark, '/': mark, '<': mark, '"': mark, '\'': mark}

// span returns the end of the run of bytes in a class that starts at i.
func (t *Scanner) span(i int, class uint8) int {
	text := t.Text
	for i < len(text) && classes[text[i]] == class {
		i++
	}
	return i
}

func (t *Scanner) has(i int, c byte) bool { return i < len(t.Text) && t.Text[i] == c }

func (t *Scanner) failf(at int, format string, args ...any) bool {
	if t.At, t.fault = min(at, len(t.Text)), fmt.Sprintf(format, args...); at >= len(t.Text) {
		t.fault = "the file ends too soon"
	}
	return false
}

// Next moves to the next tag. Once it returns false, Err tells why.
func (t *Scanner) Next() bool {
	if t.empty && t.fault == "" {
		t.empty, t.Opens, t.open = false, false, t.open[:len(t.open)-1]
		return true
	}
	for t.fault == "" {
		skip := bytes.IndexByte(t.Text[t.At:], '<')
		if skip < 0 {
			return len(t.open) > 0 && t.failf(len(t.Text), "")
		}
		start := t.At + skip + 1
		if !t.has(start, '!') && !t.has(start, '?') {
			return t.tag(start)
		}
		rest, end := t.Text[start:], ">"
		switch {
		case bytes.HasPrefix(rest, []byte("![CDATA[")):
			end = "]]>"
		case bytes.HasPrefix(rest, []byte("!--")):
			end, start = "-->", start+len("!--")
		case rest[0] == '?':
			end = "?>"
		}
		if skip = bytes.Index(t.Text[start:], []byte(end)); skip < 0 {
			return t.failf(len(t.Text), "")
		}
		t.At = start + skip + len(end)
	}
	return false
}

// tag reads the tag whose < stands before i.
func (t *Scanner) tag(i int) bool {
	if t.Opens = !t.has(i, '/'); !t.Opens {
		i++
	}
	end := t.span(i, inName)
	name := t.Text[i:end]
	if len(name) == 0 {
		return t.failf(i, "a < is followed by no name")
	}
	t.Name, t.Attributes = name[bytes.IndexByte(name, ':')+1:], t.Attributes[:0]
	for i = t.span(end, space); t.Opens && i < len(t.Text) && classes[t.Text[i]] == inName; i = t.span(i, space) {
		end = t.span(i, inName)
		key := t.Text[i:end]
		if i = t.span(end, space); !t.has(i, '=') {
			return t.failf(i, "the attribute %s has no value", wording.Quote(key))
		}
		if i = t.span(i+1, space); !t.has(i, '"') && !t.has(i, '\'') {
			return t.failf(i, "the value of %s is not in quotes", wording.Quote(key))
		}
		length := bytes.IndexByte(t.Text[i+1:], t.Text[i])
		if length < 0 {
			return t.failf(len(t.Text), "")
		}
		t.Attributes, i = append(t.Attributes, Attribute{key, t.Text[i+1 : i+1+length]}), i+length+2
	}
	if t.empty = t.Opens && t.has(i, '/'); t.empty {
		i++
	}
	switch t.At = i + 1; {
	case !t.has(i, '>'):
		return t.failf(i, "the tag %s does not end with >", wording.Quote(name))
	case t.Opens && len(t.open) == maxDepth:
		return t.failf(i, "it is nested more than %d deep", maxDepth)
	case t.Opens:
		t.open = append(t.open, name)
	case len(t.open) == 0 || !bytes.Equal(name, t.open[len(t.open)-1]):
		return t.failf(i, "%s is closed, and is not the element that is open", wording.Quote(name))
	default:
		t.open = t.open[:len(t.open)-1]
	}
	return true
}

// Raw returns the value of an attribute as it is written, or nil.
func (t *Scanner) Raw(name string) []byte {
	for _, a := range t.Attributes {
		if string(a.Name) == name {
			return a.Value
		}
	}
	return nil
}

// Value returns that of an attribute, or "".
func (t *Scanner) Value(name string) string { return Unescape(t.Raw(name)) }

// markup matches what may stand in an element's text besides characters. The group is the text of a CDATA section.
var markup = lazy.Regexp(`(?s)<!\[CDATA\[(.*?)]]>|<!--.*?-->|<[^>]*>`)

// Skip moves to the end of the element that has just opened, and reports whether it has one.
func (t *Scanner) Skip() bool {
	for depth := len(t.open); len(t.open) >= depth; {
		if !t.Next() {
			return false
		}
	}
	return true
}

// Content is [Scanner.Skip] that returns the element's text.
func (t *Scanner) Content() []byte {
	start := t.At
	if !t.Skip() {
		return nil
	}
	raw := t.Text[start:t.At]
	if raw = raw[:max(0, bytes.LastIndexByte(raw, '<'))]; bytes.IndexByte(raw, '<') < 0 && bytes.IndexByte(raw, '&') < 0 {
		return raw
	}
	var text []byte
	from := 0
	for _, match := range markup().FindAllSubmatchIndex(raw, -1) {
		if text, from = append(text, Unescape(raw[from:match[0]])...), match[1]; match[2] >= 0 {
			text = append(text, raw[match[2]:match[3]]...)
		}
	}
	return append(text, Unescape(raw[from:])...)
}

// Unescape resolves entities, and drops the control characters that XML forbids.
func Unescape(raw []byte) string {
	return html.UnescapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(raw)))
}

// Line returns that on which the last tag ended.
func (t *Scanner) Line() int { return t.LineAt(t.At) }

// Err returns what has ended the scan before the end of the text, or nil.
func (t *Scanner) Err(src *source.File) error {
	if t.fault == "" {
		return nil
	}
	return src.Errorf(t.Line(), "the XML is damaged or cut short: %s", t.fault)
}
