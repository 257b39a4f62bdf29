package roads

import (
	"bytes"
	"slices"

	"github.com/go-json-experiment/json/jsontext"
)

// Lenient is how GeoJSON is decoded. Real files repeat a name now and then, and the text has been decoded already.
var Lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// Unquoted returns the text of a JSON string, and any other value as it is.
func Unquoted(value []byte) []byte {
	if len(value) < 2 || value[0] != '"' {
		return value
	} else if !slices.Contains(value, '\\') {
		return value[1 : len(value)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, value) // what is not UTF-8 is replaced
	return text
}

// EachMember visits those of an object that is known to be valid. Names and values are as the text has them.
func EachMember(decoder *jsontext.Decoder, object []byte, visit func(name, value []byte)) {
	decoder.Reset(bytes.NewBuffer(object), Lenient...)
	next := func() []byte {
		value, _ := decoder.ReadValue()
		end := int(decoder.InputOffset())
		return object[end-len(value) : end : end]
	}
	for _, _ = decoder.ReadToken(); decoder.PeekKind() == '"'; {
		visit(next(), next())
	}
}
