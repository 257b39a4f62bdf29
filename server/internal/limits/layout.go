package limits

import (
	"sync"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// A tally is one of the things that a census counts.
type tally int

const (
	uncounted tally = iota
	items
	sets // there is one for each item, so they are counted apart against the same limit
	elements
	edges
	gates
	tallies
)

// A layout says how to count each field of a message, by field number.
type layout struct{ fields []field }

type field struct {
	name   protoreflect.Name
	tally  tally   // what each entry counts as, if the field is a list
	inner  *layout // if it holds messages
	width  int     // if it holds numbers: the bytes of each, or varint
	isPart bool    // of a Problem: its kind, its team or its state
	isName bool
	isText bool // a formula, in which each bracket opens a gate
}

const varint = -1

var layouts sync.Map // from message descriptors to *layout

func layoutOf(message protoreflect.MessageDescriptor) *layout {
	known, ok := layouts.Load(message)
	if !ok {
		known, _ = layouts.LoadOrStore(message, newLayout(message, map[protoreflect.FullName]*layout{}))
	}
	return known.(*layout)
}

func newLayout(message protoreflect.MessageDescriptor, begun map[protoreflect.FullName]*layout) *layout {
	if l := begun[message.FullName()]; l != nil {
		return l
	}
	l := &layout{}
	begun[message.FullName()] = l
	for i := range message.Fields().Len() {
		d := message.Fields().Get(i)
		f := field{name: d.Name(), tally: tallyOf(d), isPart: message.Name() == "Problem"}
		switch d.Kind() {
		case protoreflect.MessageKind:
			f.inner = newLayout(d.Message(), begun)
		case protoreflect.StringKind, protoreflect.BytesKind:
			f.isName, f.isText = d.Name() == "name" || d.Name() == "names", d.Name() == "expression"
		case protoreflect.DoubleKind, protoreflect.Fixed64Kind, protoreflect.Sfixed64Kind:
			f.width = protowire.SizeFixed64()
		case protoreflect.FloatKind, protoreflect.Fixed32Kind, protoreflect.Sfixed32Kind:
			f.width = protowire.SizeFixed32()
		default:
			f.width = varint
		}
		for len(l.fields) <= int(d.Number()) {
			l.fields = append(l.fields, field{})
		}
		l.fields[d.Number()] = f
	}
	return l
}

// tallyOf puts every list under some limit, including those of messages yet to be written.
func tallyOf(d protoreflect.FieldDescriptor) tally {
	if d.Cardinality() != protoreflect.Repeated {
		return uncounted
	}
	if d.Message() == nil {
		return elements
	}
	switch d.Name() {
	case "items", "jobs", "variables", "vertices":
		return items
	case "sets":
		return sets
	case "gates":
		return gates
	}
	return edges
}
