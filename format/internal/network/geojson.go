package network

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
)

// GeoJSONSignature matches the head of a GeoJSON file, or of one with a feature on each line.
var GeoJSONSignature = lazy.Regexp(`\A\x1e?\s*\{(?:\s*"(?:features|geometry)"\s*:|[^\x00]*?"type"\s*:\s*"(?:Feature|FeatureCollection|(?:Multi)?LineString|Topology)")`)

// IsGeoJSON matches the signature. It first looks for its keys, since the pattern takes milliseconds to fail.
func IsGeoJSON(head []byte) bool {
	has := func(key string) bool { return bytes.Contains(head, []byte(key)) }
	return (has(`"type"`) || has(`"features"`) || has(`"geometry"`)) && GeoJSONSignature().Match(head)
}

// GeoJSON reads lines as roads, and points as the places that they lead to. See RFC 7946.
func GeoJSON(src *source.File) (*minsumv1.Problem, error) {
	g, err := readGeoJSON(src)
	if err != nil {
		return nil, err
	}
	m := &roads.Map{Lines: g.lines}
	if len(g.places.Features) > 0 {
		m.Places = append(m.Places, g.places)
	}
	return search(src, m)
}

// Placements reads the order on a map that was handed back, and reports whether the file is GeoJSON.
func Placements(src *source.File) (placements []saved.Placement, found bool, err error) {
	if src.Workbook != nil {
		return nil, false, nil
	} else if head, err := src.Head(); err != nil || !IsGeoJSON(head) {
		return nil, false, err
	}
	g, err := readGeoJSON(src)
	if err == nil {
		placements, err = g.lines.Placements()
	}
	return placements, true, err
}

// A geoJSON is the reader of one file. It streams, since the members of an object may come in any order.
type geoJSON struct {
	src *source.File
	source.LineCounter
	decoder       *jsontext.Decoder
	inner         *jsontext.Decoder // for a feature's properties
	lines, places *roads.Layer
	count         int
	crs           string // if the file names one that is not longitude and latitude
	err           error
}

func readGeoJSON(src *source.File) (*geoJSON, error) {
	text, err := src.ReadAll()
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(text, []byte("\x1e")) { // the separator of RFC 8142
		text = bytes.ReplaceAll(text, []byte("\x1e"), []byte(" "))
	}
	if bytes.Contains(text, []byte("NaN")) {
		text = withoutNaN(text)
	}
	g := &geoJSON{
		src: src, LineCounter: source.LineCounter{Text: text}, decoder: jsontext.NewDecoder(bytes.NewBuffer(text), roads.Lenient...), inner: &jsontext.Decoder{},
		lines: &roads.Layer{Src: src, Noun: "feature"}, places: &roads.Layer{Src: src, Noun: "feature"},
	}
	for g.err == nil && len(bytes.TrimSpace(text[g.decoder.InputOffset():])) > 0 {
		g.object(0)
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](g.err); ok {
		cause := "the file is cut short"
		if !errors.Is(syntax, io.ErrUnexpectedEOF) {
			cause = fmt.Sprintf("the JSON is damaged: %.200v", syntax.Err)
		}
		if g.count > 0 {
			cause += fmt.Sprintf(", in or after feature %d", g.count)
		}
		return nil, src.Errorf(g.LineAt(int(syntax.ByteOffset)), "%s", cause)
	}
	return g, g.err
}

// withoutNaN puts null for the NaN that Python writes, against the standard, for a missing number.
func withoutNaN(text []byte) (mended []byte) {
	from, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case c == 'N' && !quoted && bytes.HasPrefix(text[i:], []byte("NaN")):
			mended, from = append(append(mended, text[from:i]...), "null"...), i+len("NaN")
			i = from - 1
		}
	}
	return append(mended, text[from:]...)
}

func (g *geoJSON) token() jsontext.Token {
	token, err := g.decoder.ReadToken()
	if g.err == nil {
		g.err = err
	}
	return token
}

// value returns the next one, as a part of the text.
func (g *geoJSON) value() []byte {
	value, err := g.decoder.ReadValue()
	if g.err == nil {
		g.err = err
	}
	end := int(g.decoder.InputOffset())
	return g.Text[end-len(value) : end : end]
}

// more reports whether an object or an array goes on, and passes its end if not.
func (g *geoJSON) more() bool {
	if kind := g.decoder.PeekKind(); g.err == nil && kind != '}' && kind != ']' && kind != 0 {
		return true
	}
	g.token()
	return false
}

func (g *geoJSON) failf(format string, args ...any) {
	if g.err == nil {
		g.err = g.src.Errorf(g.LineAt(int(g.decoder.InputOffset())), format, args...)
	}
}

// object reads a collection, a feature or a bare geometry. Only the outermost may be a collection.
func (g *geoJSON) object(depth int) {
	if depth > 0 {
		g.count++
	}
	if g.token().Kind() != '{' {
		g.failf("GeoJSON is an object with \"features\", each of them an object, and this is something else")
		return
	}
	start := int(g.decoder.InputOffset()) - 1
	f, kind, collection, bare := roads.Feature{Line: g.LineAt(start)}, "", false, false
	for g.more() {
		switch name := g.token(); {
		case g.err != nil:
		case name.String() == "features" && depth == 0 && g.decoder.PeekKind() == '[':
			for collection, _ = true, g.token(); g.more(); {
				g.object(1)
			}
		default:
			key := name.String()
			switch value := g.value(); key {
			case "type":
				kind = string(roads.Unquoted(value))
			case "id":
				f.ID = value
			case "properties":
				f.Properties = value
			case "geometry":
				f.Geometry = value
			case "coordinates", "geometries":
				bare = true
			case "crs":
				g.checkCRS(value)
			}
		}
	}
	if depth == 0 && !collection {
		g.count++
	}
	switch {
	case g.err != nil || collection:
	case bare && f.Geometry == nil:
		f.Geometry = g.Text[start:g.decoder.InputOffset()]
		fallthrough
	case kind == "Feature" || f.Geometry != nil && kind != "FeatureCollection":
		f.Number = g.count
		g.err = g.feature(f)
	case kind == "Topology":
		g.failf("this is TopoJSON; save it as GeoJSON, as ogr2ogr -f GeoJSON does")
	case depth > 0:
		g.failf("feature %d has neither the type \"Feature\" nor a geometry", g.count)
	default:
		g.failf("this is not GeoJSON: it has no list of \"features\"")
	}
}

// The systems of 2008's GeoJSON that are longitude and latitude within a few metres of WGS 84: itself, NAD83, ETRS89 and GDA.
var lonLatSystems = lazy.Regexp(`(?i)CRS:?84|\b(4326|4979|4269|4258|4283|7844)\b|^null$|longlat`)

var crsName = lazy.Regexp(`"name"\s*:\s*"([^"]*)"`)

// checkCRS keeps the name of any other system, for the error about the first feature.
func (g *geoJSON) checkCRS(value []byte) {
	if name := crsName().FindSubmatch(value); name != nil && !lonLatSystems().Match(value) {
		g.crs = string(name[1])
	}
}

// feature adds one to its layer.
func (g *geoJSON) feature(f roads.Feature) error {
	var s shape
	fault := s.read(g.inner, f.Geometry, 0)
	layer := g.lines
	switch f.Parts = s.lines; {
	case fault == nil && len(s.lines) > 0 && len(s.spots) > 0:
		fault = errors.New("has both lines and points or areas; make a feature of each")
	case len(s.spots) > 0:
		layer, f.Parts, f.Area = g.places, s.spots, s.area
	}
	members := f.Properties
	if f.Properties = nil; bytes.HasPrefix(members, []byte("{")) {
		f.Properties = members[1 : len(members)-1]
	}
	layer.Features = append(layer.Features, f)
	if f.Properties != nil {
		roads.EachMember(g.inner, members, func(name, value []byte) {
			if string(value) == "null" {
				value = nil
			}
			if name = roads.Unquoted(name); bytes.HasPrefix(value, []byte(`"`)) {
				layer.Set(name, sheet.Tidy(roads.Unquoted(value)), false)
			} else {
				layer.Set(name, value, true)
			}
		})
	}
	if f.ID != nil && string(f.ID) != "null" {
		layer.Set([]byte("id"), roads.Unquoted(f.ID), true)
	}
	if fault == nil && g.crs != "" && len(f.Parts) > 0 {
		fault = fmt.Errorf("is in the system %s, not in longitude and latitude; save the layer in WGS 84 (EPSG:4326)", wording.Quote(g.crs))
	}
	if fault != nil {
		return layer.Errorf(len(layer.Features)-1, "%v", fault)
	}
	return nil
}
