package network

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/wording"
)

// A shape is a geometry of GeoJSON. An area counts as its middle.
type shape struct {
	lines, spots [][]roads.Point
	area         bool
}

// nesting has, for each type, how many arrays hold a position.
var nesting = map[string]int{"Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}

// read adds a geometry that is valid JSON. Its error goes on from the feature that it is about.
func (s *shape) read(decoder *jsontext.Decoder, geometry []byte, depth int) error {
	if len(geometry) == 0 || string(geometry) == "null" {
		return nil
	} else if geometry[0] != '{' {
		return errors.New("has a geometry that is not an object")
	}
	var kind, coordinates, members []byte
	roads.EachMember(decoder, geometry, func(name, value []byte) {
		switch string(roads.Unquoted(name)) {
		case "type":
			kind = roads.Unquoted(value)
		case "coordinates":
			coordinates = value
		case "geometries":
			members = value
		}
	})
	if string(kind) == "GeometryCollection" && depth == 0 && bytes.HasPrefix(members, []byte("[")) {
		list := jsontext.NewDecoder(bytes.NewBuffer(members), roads.Lenient...)
		for _, _ = list.ReadToken(); list.PeekKind() != ']'; {
			member, _ := list.ReadValue()
			if err := s.read(decoder, member, 1); err != nil {
				return err
			}
		}
		return nil
	}
	levels, known := nesting[string(kind)]
	if !known {
		return fmt.Errorf("has a geometry of the type %s, which is not read; use LineString for a road and Point for a place", wording.Quote(kind))
	}
	c := positions{rest: coordinates}
	if c.list(levels); c.err != nil {
		return fmt.Errorf("has a bad %s: %w", kind, c.err)
	}
	return s.add(string(kind), c.runs)
}

func (s *shape) add(kind string, runs [][]roads.Point) error {
	for _, run := range runs {
		for i, p := range run {
			if !p.IsOnGlobe() {
				return errors.New(p.OffGlobe())
			} else if kind == "Point" || kind == "MultiPoint" {
				s.spots = append(s.spots, run[i:i+1])
			}
		}
		if kind == "LineString" || kind == "MultiLineString" {
			if s.lines = append(s.lines, run); len(run) < 2 {
				return errors.New("has a line of fewer than two points")
			}
		}
	}
	if len(runs) > 0 && (kind == "Polygon" || kind == "MultiPolygon") {
		s.spots, s.area = append(s.spots, []roads.Point{roads.Centre(runs[0])}), true
	}
	return nil
}

// positions reads the arrays of some coordinates, which are valid JSON. It is the hot loop of a large file.
type positions struct {
	rest []byte
	runs [][]roads.Point // the innermost lists that are not empty
	run  []roads.Point
	err  error
}

// take passes a mark, and any comma and space before it.
func (c *positions) take(mark byte) bool {
	for len(c.rest) > 0 && (c.rest[0] <= ' ' || c.rest[0] == ',') {
		c.rest = c.rest[1:]
	}
	if len(c.rest) == 0 || c.rest[0] != mark {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

func (c *positions) list(levels int) {
	if levels == 0 {
		c.position()
	} else if !c.take('[') {
		c.err = errNesting
	}
	for levels > 0 && c.err == nil && !c.take(']') {
		if levels == 1 {
			c.position()
		} else {
			c.list(levels - 1)
		}
	}
	if len(c.run) > 0 {
		c.runs, c.run = append(c.runs, c.run), nil
	}
}

var errNesting = errors.New("its coordinates are missing, or not nested as that type needs")

func (c *positions) position() {
	if !c.take('[') || c.take('[') {
		c.err = errNesting
		return
	}
	var position []byte
	position, c.rest, _ = bytes.Cut(c.rest, []byte("]"))
	x, others, _ := bytes.Cut(position, []byte(","))
	y, height, _ := bytes.Cut(others, []byte(","))
	p, ok := roads.ParsePoint(x, y)
	if c.run = append(c.run, p); !ok || bytes.ContainsAny(height, `["{`) {
		c.err = fmt.Errorf("%s is not a longitude and a latitude", wording.Quote("["+string(bytes.Join(bytes.Fields(position), nil))+"]"))
	}
}
