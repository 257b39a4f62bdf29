package testrun

import (
	"bytes"
	"fmt"
	"html"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
)

// maxDepth is far beyond any real report. Each open element takes memory.
const maxDepth = 1000

// tags yields the tags of an XML text without copying, and passes over all between them.
//
// Package encoding/xml will not do: a long history is a gigabyte, which takes it a
// minute, and it refuses the control characters that the output of tests brings along.
type tags struct {
	text []byte
	at   int // where the last tag ended

	name       []byte // without its namespace
	opens      bool   // else it closes; an empty element yields both
	attributes []attribute

	open  [][]byte
	empty bool
	fault string
}

type attribute struct{ name, value []byte }

// The classes of bytes inside a tag.
const (
	inName = iota
	space
	mark
)

var classes = [256]uint8{' ': space, '\t': space, '\n': space, '\r': space, '=': mark, '>': mark, '/': mark, '<': mark, '"': mark, '\'': mark}

// span returns the end of the run of bytes in a class that starts at i.
func (t *tags) span(i int, class uint8) int {
	text := t.text
	for i < len(text) && classes[text[i]] == class {
		i++
	}
	return i
}

func (t *tags) has(i int, c byte) bool { return i < len(t.text) && t.text[i] == c }

func (t *tags) failf(at int, format string, args ...any) bool {
	if t.at, t.fault = min(at, len(t.text)), fmt.Sprintf(format, args...); at >= len(t.text) {
		t.fault = "the file ends too soon"
	}
	return false
}

// next moves to the next tag. Once it returns false, err tells why.
func (t *tags) next() bool {
	if t.empty {
		t.empty, t.opens, t.open = false, false, t.open[:len(t.open)-1]
		return true
	}
	for {
		skip := bytes.IndexByte(t.text[t.at:], '<')
		if skip < 0 {
			return len(t.open) > 0 && t.failf(len(t.text), "")
		}
		start := t.at + skip + 1
		if !t.has(start, '!') && !t.has(start, '?') {
			return t.tag(start)
		}
		rest, end := t.text[start:], ">"
		if bytes.HasPrefix(rest, []byte("![CDATA[")) {
			end = "]]>"
		} else if bytes.HasPrefix(rest, []byte("!--")) {
			end, start = "-->", start+len("!--")
		} else if rest[0] == '?' {
			end = "?>"
		}
		if skip = bytes.Index(t.text[start:], []byte(end)); skip < 0 {
			return t.failf(len(t.text), "")
		}
		t.at = start + skip + len(end)
	}
}

// tag reads the tag whose < stands before i.
func (t *tags) tag(i int) bool {
	if t.opens = !t.has(i, '/'); !t.opens {
		i++
	}
	end := t.span(i, inName)
	name := t.text[i:end]
	if len(name) == 0 {
		return t.failf(i, "a < is followed by no name")
	}
	t.name, t.attributes = name[bytes.IndexByte(name, ':')+1:], t.attributes[:0]
	for i = t.span(end, space); t.opens && i < len(t.text) && classes[t.text[i]] == inName; i = t.span(i, space) {
		end = t.span(i, inName)
		key := t.text[i:end]
		if i = t.span(end, space); !t.has(i, '=') {
			return t.failf(i, "the attribute %s has no value", wording.Quote(key))
		}
		if i = t.span(i+1, space); !t.has(i, '"') && !t.has(i, '\'') {
			return t.failf(i, "the value of %s is not in quotes", wording.Quote(key))
		}
		length := bytes.IndexByte(t.text[i+1:], t.text[i])
		if length < 0 {
			return t.failf(len(t.text), "")
		}
		t.attributes, i = append(t.attributes, attribute{key, t.text[i+1 : i+1+length]}), i+length+2
	}
	if t.empty = t.opens && t.has(i, '/'); t.empty {
		i++
	}
	switch t.at = i + 1; {
	case !t.has(i, '>'):
		return t.failf(i, "the tag %s does not end with >", wording.Quote(name))
	case t.opens && len(t.open) == maxDepth:
		return t.failf(i, "it is nested more than %d deep", maxDepth)
	case t.opens:
		t.open = append(t.open, name)
	case len(t.open) == 0 || !bytes.Equal(name, t.open[len(t.open)-1]):
		return t.failf(i, "%s is closed, and is not the element that is open", wording.Quote(name))
	default:
		t.open = t.open[:len(t.open)-1]
	}
	return true
}

// raw returns the value of an attribute as it is written, or nil.
func (t *tags) raw(name string) []byte {
	for _, a := range t.attributes {
		if string(a.name) == name {
			return a.value
		}
	}
	return nil
}

func (t *tags) value(name string) string { return unescape(t.raw(name)) }

// unescape resolves entities, and drops the control characters that XML forbids.
func unescape(raw []byte) string {
	return html.UnescapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(raw)))
}

// lineAt returns the line of an offset. It takes a pass over the text, so it is for messages only.
func (t *tags) lineAt(offset int) int { return 1 + bytes.Count(t.text[:offset], []byte("\n")) }

func (t *tags) err(src *source.File) error {
	if t.fault == "" {
		return nil
	}
	return src.Errorf(t.lineAt(t.at), "the XML is damaged or cut short: %s", t.fault)
}
