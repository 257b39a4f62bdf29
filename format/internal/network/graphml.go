package network

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tags"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A key is an attribute that a GraphML file declares.
type key struct {
	name, domain string
	axis         string // "x" or "y" for a coordinate
	otherwise    []byte // its default
}

func newKey(name, domain string) *key {
	return &key{name: name, domain: domain, axis: roads.Axis(name)}
}

// A graphML is the reader of one file.
type graphML struct {
	*tags.Scanner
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
	text, err := src.ReadAll()
	if err != nil {
		return nil, err
	}
	g := &graphML{
		Scanner: tags.Scan(text), src: src, keys: map[string]*key{},
		nodes: &roads.Layer{Src: src, Noun: "node", Roles: map[string]string{"id": "id"}},
		edges: &roads.Layer{Src: src, Noun: "edge", Roles: map[string]string{"from": "source", "to": "target"}},
	}
	err = g.children(0, g.element)
	if err = cmp.Or(g.Err(src), err); err != nil {
		return nil, err
	} else if g.graphs == 0 {
		return nil, src.Errorf(0, "this is not GraphML: it has no <graph>")
	}
	m := &roads.Map{Lines: g.edges, Nodes: g.nodes}
	if g.crs != "" && !lonLatSystems().MatchString(g.crs) {
		m.Planar = fmt.Sprintf("the graph is projected, in %s; save it before it is projected", wording.Quote(g.crs))
	} else if g.crs != "" {
		if err := cmp.Or(g.nodes.CheckOnGlobe(), g.edges.CheckOnGlobe()); err != nil {
			return nil, err
		}
	}
	return search(src, m)
}

// children visits the elements that start before the one at a depth ends.
func (g *graphML) children(depth int, visit func() error) (err error) {
	for err == nil && g.Depth() >= depth && g.Next() {
		if g.Opens {
			err = visit()
		}
	}
	return err
}

// attribute is [tags.Scanner.Value] without a copy, where that is not needed.
func (g *graphML) attribute(name string) []byte {
	if raw := g.Raw(name); bytes.IndexByte(raw, '&') < 0 {
		return raw
	}
	return []byte(g.Value(name))
}

func (g *graphML) element() error {
	switch string(g.Name) {
	case "key":
		id := g.Value("id")
		k := newKey(cmp.Or(g.Value("attr.name"), id), cmp.Or(g.Value("for"), "all"))
		g.keys[id] = k
		return g.children(g.Depth(), func() error {
			// Each default is copied to every feature, so a small file could fill the memory.
			const mostDefaults, longestDefault = 32, 100
			name, text := string(g.Name), sheet.Tidy(g.Content())
			if name != "default" || len(text) == 0 {
				return nil
			}
			if k.otherwise, g.defaults = text, append(g.defaults, k); len(g.defaults) > mostDefaults || len(k.name)+len(text) > longestDefault {
				return g.src.Errorf(g.Line(), "at most %d keys may have a default, each of %d bytes with its name; write the values out", mostDefaults, longestDefault)
			}
			return nil
		})
	case "graph":
		if g.graphs, g.directed = g.graphs+1, g.Value("edgedefault") == "directed"; g.graphs > 1 {
			return g.src.Errorf(g.Line(), "a second graph starts here; keep one in a file")
		}
	case "data":
		if k, text := g.keys[g.Value("key")], g.Content(); k != nil && k.name == "crs" {
			g.crs = string(sheet.Tidy(text))
		}
	case "node":
		return g.feature(g.nodes, "id")
	case "edge":
		return g.feature(g.edges, "source", "target")
	case "hyperedge":
		return g.src.Errorf(g.Line(), "a hyperedge is not a road; give each edge two ends")
	}
	return nil
}

// feature reads a node or an edge, with some of its attributes among its properties.
func (g *graphML) feature(l *roads.Layer, attributes ...string) error {
	directed := g.Value("directed")
	l.Features = append(l.Features, roads.Feature{Line: g.Line(), Number: len(l.Features) + 1, Directed: directed == "true" || g.directed && directed != "false"})
	for _, name := range attributes {
		value := g.attribute(name)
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
		switch name := k.name; {
		case l == g.edges && name == "geometry":
			at = text
			return
		case slices.Contains(attributes, k.name): // such as OpenStreetMap's tag "source"
			return
		case name == "x" || x == nil && k.axis == "x":
			x = text
		case name == "y" || y == nil && k.axis == "y":
			y = text
		}
		l.SetKept([]byte(k.name), text, true)
	}
	last := len(l.Features) - 1
	err := g.children(g.Depth(), func() error {
		if string(g.Name) == "graph" {
			return l.Errorf(last, "holds a graph of its own; flatten the groups")
		}
		isData, id := string(g.Name) == "data", g.attribute("key")
		if k, text := g.keys[string(id)], sheet.Tidy(g.Content()); isData && k == nil {
			set(newKey(string(id), ""), text)
		} else if isData {
			if set(k, text); k.otherwise != nil {
				seen = append(seen, k)
			}
		}
		return nil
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
