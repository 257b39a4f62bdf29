package network

import (
	"cmp"
	"strings"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// steiner collects the sections of a SteinLib file.
type steiner struct {
	*source.Scanner
	nodes, nodesLine int
	edges            []*minsumv1.Graph_Edge
	prizes           map[uint32]float64
	places           map[uint32][2]float64
	root             *uint32
	firstTerminal    *uint32
	announced, found int  // the records of the current section
	rootCounts       bool // the count of terminals may include the root
}

// Steiner reads a search from the STP format of SteinLib, DIMACS 11 and PACE
// 2018. A terminal weighs 1 or its prize, and other vertices 0. The root is Root
// or RootP, else the first terminal.
func Steiner(src *source.File) (*minsumv1.Problem, error) {
	s := &steiner{Scanner: src.Scan(), prizes: map[uint32]float64{}, places: map[uint32][2]float64{}}
	section := ""
	for s.NextRecord("#") {
		switch key := strings.ToLower(string(s.Word("a keyword"))); {
		case section == "" && key == "section":
			section, s.announced, s.found = strings.ToLower(string(s.Word("the section's name"))), -1, 0
		case section == "":
			if key != "33d32945" && key != "eof" {
				s.Failf("%s stands outside any SECTION", wording.Quote(key))
			}
		case key == "end":
			if short := s.announced - s.found; s.announced >= 0 && short != 0 && (short != 1 || !s.rootCounts) {
				s.Failf("the section announces %d records and has %d", s.announced, s.found)
			}
			section = ""
		case section == "graph" || section == "terminals" || section == "coordinates":
			s.record(key)
		case !strings.HasPrefix(section, "comment") && section != "tree" && section != "presolve":
			s.Failf("the section %s is not supported", wording.Quote(section))
		}
	}
	if section != "" {
		s.Failf("the file ends inside the section %s", wording.Quote(section))
	}
	if s.root = cmp.Or(s.root, s.firstTerminal); s.root == nil {
		s.Failf("the file has no terminal")
	}
	if !s.Affordable(s.nodes, "nodes", s.nodesLine) {
		return nil, s.Err
	}
	weights := make([]float64, s.nodes)
	for v, prize := range s.prizes {
		weights[v] = prize
	}
	vertices := build.Vertices(build.Numbers(s.nodes), weights)
	for v, place := range s.places {
		vertices[v].X, vertices[v].Y = &place[0], &place[1]
	}
	return build.Search(vertices, s.edges, *s.root), nil
}

func (s *steiner) record(key string) {
	node := func() uint32 { return s.Position("a node", s.nodes) }
	switch key {
	case "nodes":
		if s.nodesLine > 0 {
			s.Failf("Nodes is given twice")
		}
		s.nodes, s.nodesLine = s.Count("the number of nodes"), s.Line
	case "edges", "terminals":
		s.announced = s.Count("the number of " + key)
	case "e":
		s.edges = append(s.edges, &minsumv1.Graph_Edge{U: node(), V: node(), Cost: new(s.Quantity("an edge's cost"))})
		s.found++
	case "t", "tp":
		terminal, prize := node(), 1.0
		if key == "tp" {
			prize = s.Quantity("a prize")
		}
		if _, twice := s.prizes[terminal]; twice {
			s.Failf("terminal %d is given twice", terminal+1)
		}
		s.prizes[terminal], s.firstTerminal = prize, cmp.Or(s.firstTerminal, &terminal)
		s.found++
	case "root", "rootp":
		if s.root = new(node()); key == "rootp" {
			s.rootCounts = true
		}
	case "dd":
		v := node()
		s.places[v] = [2]float64{s.Number("x"), s.Number("y")}
	case "d", "ddd":
		s.Rest = nil // coordinates that are not those of a plane
	case "a", "arcs":
		s.Failf("directed arcs are not supported; a search needs undirected edges")
	default:
		s.Failf("the keyword %s is not supported", wording.Quote(key))
	}
	s.EndLine()
}
