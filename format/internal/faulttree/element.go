package faulttree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/source"
)

// An element is a part of an XML document, without the attributes that Open-PSA has for other tools.
type element struct {
	xml.StartElement
	file     *source.File
	line     int
	label    []byte
	children []*element
}

func (e *element) tag() string { return e.Name.Local }

func (e *element) get(attribute string) string {
	return strings.TrimSpace(decode.Attribute(e.StartElement, attribute))
}

// placeFrom words the element's line for a message about another.
func (e *element) placeFrom(other *element) string {
	if e.file != other.file {
		return fmt.Sprintf("line %d of %s", e.line, e.file.Name)
	}
	return fmt.Sprintf("line %d", e.line)
}

func isXML(src *source.File) bool {
	if src.Workbook != nil {
		return false
	}
	head, _ := src.Head() // whoever reads the file meets the error again
	return bytes.HasPrefix(head, []byte("<"))
}

// readDocument returns the root element. The decoder knows only XML's five entities
// and opens nothing, so any other entity is a syntax error.
func readDocument(src *source.File) (*element, error) {
	document := &element{}
	x, open, skipped := decode.NewXML(src.Text), []*element{document}, 0
	for {
		token, err := x.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, src.Errorf(syntax.Line, "the XML is not well formed: %.200q", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{StartElement: t, file: src, line: x.Line()}
			if open = append(open, e); skipped > 0 || e.tag() == "label" || e.tag() == "attributes" {
				skipped++
			} else {
				parent.children = append(parent.children, e)
			}
		case xml.EndElement:
			open, skipped = open[:len(open)-1], max(0, skipped-1)
		case xml.CharData:
			if skipped == 1 && parent.tag() == "label" {
				owner := open[len(open)-2]
				owner.label = append(owner.label, t...)
			} else if text := strings.TrimSpace(string(t)); skipped == 0 && text != "" {
				return nil, src.Errorf(x.Line(), "the text %.60q stands where only elements may", text)
			}
		}
	}
	if len(document.children) != 1 || document.children[0].tag() != "opsa-mef" && document.children[0].tag() != "open-psa" {
		return nil, src.Errorf(0, "the file should be one <opsa-mef> element")
	}
	return document.children[0], nil
}
