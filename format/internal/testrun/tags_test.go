package testrun

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

// FuzzTags holds the scanner to package encoding/xml, for any document that it accepts.
func FuzzTags(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!-- > --><a name="&lt;&#233;>"><n:b name = 'x"' /><![CDATA[<c>]]>text</a >`)
	f.Add(`<!DOCTYPE a><a><b></a>`)
	f.Fuzz(func(t *testing.T, text string) {
		var got, want []string
		scanner := tags{text: []byte(text)}
		for scanner.next() {
			if got = append(got, string(scanner.name)); scanner.opens {
				got = append(got, scanner.value("name"))
			}
		}
		if strings.Contains(text, "\r") || strings.Count(text, "<") > maxDepth {
			return // the text's decoder has turned line ends already
		}
		for d := xml.NewDecoder(strings.NewReader(text)); ; {
			token, err := d.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				return
			}
			switch token := token.(type) {
			case xml.Directive:
				if strings.ContainsAny(string(token), "<> ") || strings.HasPrefix(string(token), "[") {
					return // no report has a document type of its own
				}
			case xml.EndElement:
				want = append(want, token.Name.Local)
			case xml.StartElement:
				value := ""
				if at := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name == xml.Name{Local: "name"} }); at >= 0 {
					value = token.Attr[at].Value
				}
				if want = append(want, token.Name.Local, value); strings.Contains(token.Name.Local, ":") {
					return
				}
			}
		}
		if scanner.fault != "" || !slices.Equal(got, want) {
			t.Fatalf("got %q and %q, want %q", got, scanner.fault, want)
		}
	})
}
