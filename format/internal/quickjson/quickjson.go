// Package quickjson reads the plain forms of protobuf JSON several times faster
// than protojson does, by rewriting them as binary protobuf. It gives up on
// anything unusual or wrong, which is then protojson's to read or to explain.
package quickjson

import (
	"bytes"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/minsum/minsum/internal/hugepage"
)

// Unmarshal reports whether it has filled the message as protojson would. If not,
// the message holds nothing of use.
func Unmarshal(text []byte, message proto.Message) bool {
	t := transcoder{text: text, wire: hugepage.Make[byte](len(text) * 5 / 8)[:0]} // about what lists of numbers come to
	ok := t.object(layoutOf(message.ProtoReflect().Descriptor(), 0))
	t.peek()
	return ok && t.at == len(text) && proto.Unmarshal(t.wire, message) == nil
}

// A field is what the transcoder needs of a descriptor, without the interface calls.
type field struct {
	jsonName, protoName string
	number              protowire.Number
	kind                protoreflect.Kind
	list                bool
	claim               uint64 // a bit of its own, or one that it shares with the rest of its oneof
	descriptor          protoreflect.FieldDescriptor
	depth               int
	layout              []field // of a message, once it has been met
}

// layoutOf returns no fields for what the transcoder does not know: maps, and
// messages that are very deep or wide.
func layoutOf(message protoreflect.MessageDescriptor, depth int) []field {
	fields := message.Fields()
	layout := make([]field, 0, fields.Len())
	for i := 0; i < fields.Len() && fields.Len() <= 64 && depth < 32; i++ {
		f, first := fields.Get(i), i
		if oneof := f.ContainingOneof(); oneof != nil {
			first = oneof.Fields().Get(0).Index()
		}
		if !f.IsMap() {
			layout = append(layout, field{f.JSONName(), f.TextName(), f.Number(), f.Kind(), f.IsList(), 1 << first, f, depth, nil})
		}
	}
	return layout
}

type transcoder struct {
	text []byte
	at   int
	wire []byte
}

// peek skips white space and returns the next byte, or 0 at the end.
func (t *transcoder) peek() byte {
	for ; t.at < len(t.text); t.at++ {
		if c := t.text[t.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

// take passes the next byte if it is the one given.
func (t *transcoder) take(c byte) bool {
	if t.peek() != c {
		return false
	}
	t.at++
	return true
}

func (t *transcoder) object(layout []field) bool {
	if !t.take('{') {
		return false
	}
	var claimed uint64
	for more := t.peek() != '}'; more; more = t.take(',') {
		name, ok := t.plainString()
		var f *field
		for i := 0; i < len(layout) && f == nil; i++ {
			if layout[i].jsonName == string(name) || layout[i].protoName == string(name) {
				f = &layout[i]
			}
		}
		if !ok || f == nil || claimed&f.claim != 0 || !t.take(':') {
			return false
		}
		if claimed |= f.claim; f.list && !t.list(f) || !f.list && !t.tagged(f) {
			return false
		}
	}
	return t.take('}')
}

func (t *transcoder) list(f *field) bool {
	if !t.take('[') {
		return false
	}
	packed := wireType(f.kind) != protowire.BytesType
	var start int
	if packed {
		start = t.open(f.number)
	}
	for more := t.peek() != ']'; more; more = t.take(',') {
		if packed && !t.scalar(f) || !packed && !t.tagged(f) {
			return false
		}
	}
	return (!packed || t.close(start)) && t.take(']')
}

func wireType(kind protoreflect.Kind) protowire.Type {
	switch kind {
	case protoreflect.MessageKind, protoreflect.StringKind:
		return protowire.BytesType
	case protoreflect.DoubleKind:
		return protowire.Fixed64Type
	}
	return protowire.VarintType
}

// tagged writes one value with its field's tag.
func (t *transcoder) tagged(f *field) bool {
	if f.kind != protoreflect.MessageKind {
		t.wire = protowire.AppendTag(t.wire, f.number, wireType(f.kind))
		return t.scalar(f)
	}
	if f.layout == nil {
		if f.descriptor.Message().FullName().Parent() == "google.protobuf" {
			return t.duration(f)
		}
		f.layout = layoutOf(f.descriptor.Message(), f.depth+1)
	}
	start := t.open(f.number)
	return t.object(f.layout) && t.close(start)
}

// open starts a value whose length is not yet known, with one byte for it.
func (t *transcoder) open(number protowire.Number) (start int) {
	t.wire = append(protowire.AppendTag(t.wire, number, protowire.BytesType), 0)
	return len(t.wire)
}

// close writes the length, moving the value up if that takes more than a byte.
func (t *transcoder) close(start int) bool {
	length := len(t.wire) - start
	if extra := protowire.SizeVarint(uint64(length)) - 1; extra > 0 {
		t.wire = append(t.wire, make([]byte, extra)...)
		copy(t.wire[start+extra:], t.wire[start:])
	}
	protowire.AppendVarint(t.wire[:start-1], uint64(length))
	return length < 1<<31
}

// plainString returns the content of a string that has no escapes.
func (t *transcoder) plainString() ([]byte, bool) {
	if !t.take('"') {
		return nil, false
	}
	end := bytes.IndexByte(t.text[t.at:], '"')
	if end < 0 {
		return nil, false
	}
	content := t.text[t.at : t.at+end]
	t.at += end + 1
	for _, c := range content {
		if c < ' ' || c == '\\' {
			return nil, false
		}
	}
	return content, true
}
