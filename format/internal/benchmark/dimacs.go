package benchmark

import (
	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// DIMACS reads a colouring: "p edge vertices edges", then "e u v" for each
// edge and perhaps "n v weight". A loop is dropped with a warning.
func DIMACS(src *source.File) (*minsumv1.Problem, error) {
	s := src.Scan()
	if !s.NextRecord("c") || string(s.Word("p")) != "p" {
		s.Failf(`the file should start with "p edge" and its numbers of vertices and edges`)
	}
	s.Word(`"edge"`)
	n, announced, header := s.Count("the number of vertices"), s.Count("the number of edges"), s.Line
	s.EndLine()

	var (
		ends         [][2]uint32
		weights      = map[uint32]float64{}
		found, loops int
	)
	for s.NextRecord("c") {
		switch kind := s.Word("a letter"); string(kind) {
		case "e":
			found++
			if edge := [2]uint32{s.Position("a vertex", n), s.Position("a vertex", n)}; edge[0] != edge[1] {
				ends = append(ends, edge)
			} else if loops++; loops == 1 {
				s.Warnf(s.Line, "vertex %d has an edge to itself, which no colouring allows; such loops are dropped", edge[0]+1)
			}
		case "n":
			v := s.Position("a vertex", n)
			weights[v] = s.Quantity("a vertex's weight")
		default:
			s.Failf("a line should start with e, n or c, not %s", wording.Quote(kind))
		}
		s.EndLine()
	}
	if found > 0 && (found == 2*announced || 2*found == announced) {
		s.Warnf(header, "the header announces %d edges and the file has %d, as if one of them counted each edge twice", announced, found)
	} else if found != announced {
		s.Failf("the header announces %d edges and the file has %d", announced, found)
	}
	if !s.Affordable(n, "vertices", header) {
		return nil, s.Err
	}
	vertices := build.Vertices(build.Numbers(n), nil)
	for v, weight := range weights {
		vertices[v].Weight = &weight
	}
	return build.Coloring(vertices, build.Edges(ends, nil)), nil
}
