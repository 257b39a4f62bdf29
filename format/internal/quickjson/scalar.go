package quickjson

import (
	"bytes"
	"math"
	"strconv"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/durationpb"
)

// scalar writes one value without a tag. Whatever follows it is the caller's to
// check, so "1.5" fails as a whole number at its point.
func (t *transcoder) scalar(f *field) bool {
	t.peek()
	switch f.kind {
	case protoreflect.Uint32Kind, protoreflect.Uint64Kind:
		value, ok := t.whole()
		t.wire = protowire.AppendVarint(t.wire, value)
		return ok && (value <= math.MaxUint32 || f.kind == protoreflect.Uint64Kind)
	case protoreflect.DoubleKind:
		value, ok := t.number()
		t.wire = protowire.AppendFixed64(t.wire, math.Float64bits(value))
		return ok
	case protoreflect.StringKind:
		content, ok := t.plainString()
		t.wire = protowire.AppendBytes(t.wire, content)
		return ok
	case protoreflect.EnumKind:
		name, ok := t.plainString()
		if value := f.descriptor.Enum().Values().ByName(protoreflect.Name(name)); ok && value != nil {
			t.wire = protowire.AppendVarint(t.wire, uint64(value.Number()))
			return true
		}
	case protoreflect.BoolKind:
		for value, word := range []string{"false", "true"} {
			if bytes.HasPrefix(t.text[t.at:], []byte(word)) {
				t.at, t.wire = t.at+len(word), append(t.wire, byte(value))
				return true
			}
		}
	}
	return false
}

// digits passes some digits, and returns their number and, if they are few, their value.
func (t *transcoder) digits() (value uint64, count int) {
	for _, c := range t.text[t.at:] {
		if c-'0' > 9 {
			break
		}
		value, count = 10*value+uint64(c-'0'), count+1
	}
	t.at += count
	return value, count
}

// whole reads a whole number that a double holds exactly.
func (t *transcoder) whole() (uint64, bool) {
	value, count := t.digits()
	return value, count == 1 || count > 1 && count <= 15 && t.text[t.at-count] != '0'
}

// next passes the very next byte if it is one of two.
func (t *transcoder) next(a, b byte) bool {
	if t.at == len(t.text) || t.text[t.at] != a && t.text[t.at] != b {
		return false
	}
	t.at++
	return true
}

func (t *transcoder) number() (float64, bool) {
	start := t.at
	plain := !t.next('-', '-')
	whole, ok := t.whole()
	if t.next('.', '.') {
		_, count := t.digits()
		plain, ok = false, ok && count > 0
	}
	if t.next('e', 'E') {
		t.next('+', '-')
		_, count := t.digits()
		plain, ok = false, ok && count > 0
	}
	if plain || !ok {
		return float64(whole), ok
	}
	value, err := strconv.ParseFloat(string(t.text[start:t.at]), 64)
	return value, err == nil
}

// duration writes a google.protobuf.Duration, the one well-known type in a request.
func (t *transcoder) duration(f *field) bool {
	var value durationpb.Duration
	start := t.at
	if _, ok := t.plainString(); !ok || f.descriptor.Message() != value.ProtoReflect().Descriptor() ||
		protojson.Unmarshal(t.text[start:t.at], &value) != nil {
		return false
	}
	encoded, err := proto.Marshal(&value)
	t.wire = protowire.AppendBytes(protowire.AppendTag(t.wire, f.number, protowire.BytesType), encoded)
	return err == nil
}
