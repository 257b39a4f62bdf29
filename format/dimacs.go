package format

import minsumv1 "github.com/minsum/minsum/gen/minsum/v1"

// readDIMACS reads a colouring: "p edge vertices edges", then "e u v" for each
// edge and perhaps "n v weight". A loop is dropped with a warning.
func readDIMACS(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src}
	if !s.nextRecord("c") || string(s.word("p")) != "p" {
		s.failf(`the file should start with "p edge" and its numbers of vertices and edges`)
	}
	s.word(`"edge"`)
	n, announced, header := s.count("the number of vertices"), s.count("the number of edges"), s.line
	s.endLine()

	var (
		ends         [][2]uint32
		weights      = map[uint32]float64{}
		found, loops int
	)
	for s.nextRecord("c") {
		switch kind := s.word("a letter"); string(kind) {
		case "e":
			found++
			if edge := [2]uint32{s.position("a vertex", n), s.position("a vertex", n)}; edge[0] != edge[1] {
				ends = append(ends, edge)
			} else if loops++; loops == 1 {
				s.warnf(s.line, "vertex %d has an edge to itself, which no colouring allows; such loops are dropped", edge[0]+1)
			}
		case "n":
			v := s.position("a vertex", n)
			weights[v] = s.quantity("a vertex's weight")
		default:
			s.failf("a line should start with e, n or c, not %s", quote(kind))
		}
		s.endLine()
	}
	if found > 0 && (found == 2*announced || 2*found == announced) {
		s.warnf(header, "the header announces %d edges and the file has %d, as if one of them counted each edge twice", announced, found)
	} else if found != announced {
		s.failf("the header announces %d edges and the file has %d", announced, found)
	}
	if !s.affordable(n, "vertices", header) {
		return nil, s.err
	}
	vertices := numberedVertices(n, nil)
	for v, weight := range weights {
		vertices[v].Weight = &weight
	}
	return coloringProblem(vertices, edgesBetween(ends, nil)), nil
}
