package decode

import (
	"encoding/xml"
	"fmt"
	"io"
)

// maxDepth is far beyond any real document. Each open element takes memory.
const maxDepth = 1000

// XML yields the tokens of a document that is already UTF-8, whatever it declares.
type XML struct {
	decoder *xml.Decoder
	depth   int
}

// NewXML starts to read a document.
func NewXML(text io.Reader) *XML {
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return &XML{decoder: decoder}
}

// Token is [xml.Decoder.Token], with a limit on nesting.
func (x *XML) Token() (xml.Token, error) {
	token, err := x.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if x.depth++; x.depth > maxDepth {
			return nil, fmt.Errorf("the XML is nested more than %d deep", maxDepth)
		}
	case xml.EndElement:
		x.depth--
	}
	return token, err
}

// Depth returns how many elements are open.
func (x *XML) Depth() int { return x.depth }

// Line returns the line on which the last token ended.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// Attribute returns the value of an attribute in any namespace, or "".
func Attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
