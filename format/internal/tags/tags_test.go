package tags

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
		scanner := Scan([]byte(text))
		for scanner.Next() {
			if got = append(got, string(scanner.Name)); scanner.Opens {
				got = append(got, scanner.Value("name"))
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

func TestContent(t *testing.T) {
	for text, want := range map[string]string{
		"<a/>": "", "<a>x</a >": "x", "<a>x &amp; <!-- <b> --><b>y</b><![CDATA[<&amp;>]]></a>": "x & y<&amp;>", "<a>x": "",
	} {
		scanner := Scan([]byte(text))
		if scanner.Next(); string(scanner.Content()) != want || scanner.Next() {
			t.Errorf("%s does not hold just %q", text, want)
		}
	}
}
