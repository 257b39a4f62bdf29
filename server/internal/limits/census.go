package limits

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

const (
	maxDepth      = 100     // of nested messages, as in protobuf's other languages
	fieldsPerPoll = 1 << 16 // between looks at the context
)

// A census counts the parts of an encoded message, and stops at the first limit passed.
type census struct {
	ctx           context.Context
	limits        Limits
	counts        [tallies]int
	path          []step // to the field in hand
	fields        int
	parts         []protoreflect.Name
	strings, text int // the bytes of all strings and files, and of expressions
}

type step struct {
	field *field
	index int // among the entries of its message that count as the same thing
}

func (c *census) message(wire []byte, l *layout) error {
	depth := len(c.path)
	if depth > maxDepth {
		return malformed(errors.New("it is nested too deeply"))
	}
	var seen [tallies]int
	for len(wire) > 0 {
		if c.fields++; c.fields%fieldsPerPoll == 0 && c.ctx.Err() != nil {
			return rpcerr.From(c.ctx.Err())
		}
		number, content, size := nextField(wire)
		if size < 0 {
			return malformed(protowire.ParseError(size))
		}
		wire = wire[size:]
		if int(number) >= len(l.fields) {
			continue
		}
		f := &l.fields[number]
		if f.tally == uncounted && content == nil {
			continue
		}
		c.path = append(c.path[:depth], step{f, seen[f.tally]})
		seen[f.tally]++
		if err := c.field(f, content); err != nil {
			return err
		}
	}
	return nil
}

func (c *census) field(f *field, content []byte) error {
	if f.tally != uncounted {
		if err := c.add(f.tally, f.entries(content)); err != nil {
			return err
		}
	}
	if f.isPart && !slices.Contains(c.parts, f.name) {
		c.parts = append(c.parts, f.name)
	}
	if f.inner == nil && f.width == 0 {
		c.strings += len(content)
	}
	switch {
	case f.inner != nil:
		return c.message(content, f.inner)
	case f.isText:
		c.text += len(content)
		return c.add(gates, bytes.Count(content, []byte("(")))
	case f.isName && len(content) > c.limits.NameBytes:
		return rpcerr.OverLimit(c.place(), fmt.Sprintf("a name of more than %d bytes", c.limits.NameBytes), "--max-name-bytes")
	}
	return nil
}

// entries returns how many entries one occurrence of a list's field holds.
func (f *field) entries(content []byte) int {
	switch {
	case content == nil || f.width == 0:
		return 1
	case f.width != varint:
		return len(content) / f.width
	}
	continuations := 0
	for _, b := range content {
		continuations += int(b >> 7)
	}
	return len(content) - continuations
}

func (c *census) add(t tally, n int) error {
	limit, noun := c.limits.Items, "items"
	switch t {
	case elements:
		limit, noun = c.limits.Elements, "elements"
	case edges:
		limit, noun = c.limits.Edges, "edges"
	case gates:
		limit, noun = c.limits.Gates, "gates"
	}
	if c.counts[t] += n; c.counts[t] <= limit {
		return nil
	}
	return rpcerr.OverLimit(c.place(), fmt.Sprintf("a request with more than %d %s", limit, noun), "--max-"+noun)
}

// place returns the path of the field in hand, such as "problem.cover.items[3].name".
func (c *census) place() string {
	parts := make([]string, len(c.path))
	for i, s := range c.path {
		parts[i] = string(s.field.name)
		if s.field.tally != uncounted && i < len(c.path)-1 {
			parts[i] += fmt.Sprintf("[%d]", s.index)
		}
	}
	return strings.Join(parts, ".")
}

// nextField returns the number and the encoded size of the first field, and its
// content if it has a length prefix. A negative size is a protowire error code.
func nextField(wire []byte) (number protowire.Number, content []byte, size int) {
	number, kind, tag := protowire.ConsumeTag(wire)
	switch {
	case tag < 0:
		return 0, nil, tag
	case kind == protowire.BytesType:
		content, size = protowire.ConsumeBytes(wire[tag:])
	default:
		size = protowire.ConsumeFieldValue(number, kind, wire[tag:])
	}
	if size < 0 {
		return 0, nil, size
	}
	return number, content, tag + size
}
