package network

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A key is an attribute that a GraphML file declares.
type key struct {
	name, domain string
	otherwise    []byte // its default
}

// A graphML is the reader of one file.
type graphML struct {
	*decode.XML
	src          *source.File
	keys         map[string]*key
	defaults     []*key
	nodes, edges *roads.Layer
	directed     bool
	graphs       int
	crs          string
}

// GraphML reads a graph as OSMnx and NetworkX save it.
func GraphML(src *source.File) (*minsumv1.Problem, error) {
	g := &graphML{
		XML: decode.NewXML(src.Text), src: src, keys: map[string]*key{},
		nodes: &roads.Layer{Src: src, Noun: "node", Roles: map[string]string{"id": "id"}},
		edges: &roads.Layer{Src: src, Noun: "edge", Roles: map[string]string{"from": "source", "to": "target"}},
	}
	err := g.children(-1, g.element)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, src.Errorf(syntax.Line, "the XML is damaged or cut short: %.200s", syntax.Msg)
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	} else if g.graphs == 0 {
		return nil, src.Errorf(0, "this is not GraphML: it has no <graph>")
	}
	m := &roads.Map{Lines: g.edges, Nodes: g.nodes}
	if g.crs != "" && !lonLatSystems.MatchString(g.crs) {
		m.Planar = fmt.Sprintf("the graph is projected, in %s; save it before it is projected", wording.Quote(g.crs))
	} else if g.crs != "" {
		if err := cmp.Or(g.nodes.CheckOnGlobe(), g.edges.CheckOnGlobe()); err != nil {
			return nil, err
		}
	}
	return search(src, m)
}

// children visits the elements that start before the one at a depth ends.
func (g *graphML) children(depth int, visit func(xml.StartElement) error) error {
	for g.Depth() >= depth {
		token, err := g.Token()
		if start, ok := token.(xml.StartElement); ok && err == nil {
			err = visit(start)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// content returns the text of the element that has just started.
func (g *graphML) content() (text []byte, err error) {
	for depth := g.Depth(); g.Depth() >= depth && err == nil; {
		var token xml.Token
		token, err = g.Token()
		if data, ok := token.(xml.CharData); ok {
			text = append(text, data...)
		}
	}
	return sheet.Tidy(text), err
}

func (g *graphML) element(e xml.StartElement) error {
	switch e.Name.Local {
	case "key":
		id := decode.Attribute(e, "id")
		k := &key{name: cmp.Or(decode.Attribute(e, "attr.name"), id), domain: cmp.Or(decode.Attribute(e, "for"), "all")}
		g.keys[id] = k
		return g.children(g.Depth(), func(child xml.StartElement) error {
			// Each default is copied to every feature, so a small file could fill the memory.
			const mostDefaults, longestDefault = 32, 100
			text, err := g.content()
			if child.Name.Local != "default" || len(text) == 0 {
				return err
			}
			if k.otherwise, g.defaults = text, append(g.defaults, k); len(g.defaults) > mostDefaults || len(k.name)+len(text) > longestDefault {
				return g.src.Errorf(g.Line(), "at most %d keys may have a default, each of %d bytes with its name; write the values out", mostDefaults, longestDefault)
			}
			return err
		})
	case "graph":
		if g.graphs, g.directed = g.graphs+1, decode.Attribute(e, "edgedefault") == "directed"; g.graphs > 1 {
			return g.src.Errorf(g.Line(), "a second graph starts here; keep one in a file")
		}
	case "data":
		text, err := g.content()
		if k := g.keys[decode.Attribute(e, "key")]; k != nil && k.name == "crs" {
			g.crs = string(text)
		}
		return err
	case "node":
		return g.feature(g.nodes, e, "id")
	case "edge":
		return g.feature(g.edges, e, "source", "target")
	case "hyperedge":
		return g.src.Errorf(g.Line(), "a hyperedge is not a road; give each edge two ends")
	}
	return nil
}

// feature reads a node or an edge, with some of its attributes among its properties.
func (g *graphML) feature(l *roads.Layer, e xml.StartElement, attributes ...string) error {
	directed := decode.Attribute(e, "directed")
	l.Features = append(l.Features, roads.Feature{Line: g.Line(), Number: len(l.Features) + 1, Directed: directed == "true" || g.directed && directed != "false"})
	for _, name := range attributes {
		value := []byte(decode.Attribute(e, name))
		if name == "id" { // which GDAL would take for the number of the feature
			l.Set([]byte(name), value, true)
			name = "node_id"
		}
		l.SetKept([]byte(name), value, true)
	}
	var (
		seen     []*key
		x, y, at []byte
	)
	set := func(k *key, text []byte) {
		switch name := strings.ToLower(k.name); {
		case l == g.edges && name == "geometry":
			at = text
			return
		case slices.Contains(attributes, k.name): // such as OpenStreetMap's tag "source"
			return
		case name == "x" || x == nil && roads.Axis(name) == "x":
			x = text
		case name == "y" || y == nil && roads.Axis(name) == "y":
			y = text
		}
		l.SetKept([]byte(k.name), text, true)
	}
	last := len(l.Features) - 1
	err := g.children(g.Depth(), func(child xml.StartElement) error {
		if child.Name.Local == "graph" {
			return l.Errorf(last, "holds a graph of its own; flatten the groups")
		}
		text, err := g.content()
		id := decode.Attribute(child, "key")
		if k := g.keys[id]; child.Name.Local == "data" && k == nil {
			set(&key{name: id}, text)
		} else if child.Name.Local == "data" {
			if set(k, text); k.otherwise != nil {
				seen = append(seen, k)
			}
		}
		return err
	})
	for _, k := range g.defaults {
		if (k.domain == "all" || k.domain == l.Noun) && !slices.Contains(seen, k) {
			set(k, k.otherwise)
		}
	}
	if err != nil {
		return err
	} else if l == g.nodes {
		return l.SetPoint(x, y)
	}
	return l.SetWKT(at)
}
