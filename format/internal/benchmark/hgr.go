package benchmark

import (
	"bytes"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Hypergraph reads a hitting set problem with an edge on each line. PACE 2025
// heads it "p hs vertices edges". hMETIS heads it "edges vertices [kind]", where
// kind 1 starts each edge with its weight, 10 ends the file with a line for each
// vertex, taken here as its cost, and 11 does both.
func Hypergraph(src *source.File) (*minsumv1.Problem, error) {
	const comment = "c%"
	s := src.Scan()
	if !s.NextRecord(comment) {
		s.Failf("the file has no header")
	}
	header := s.Line
	var vertices, count, kind int
	if bytes.HasPrefix(s.Rest, []byte("p")) {
		if s.Word("p"); string(s.Word(`"hs"`)) != "hs" {
			s.Failf(`the header should start with "p hs"`)
		}
		vertices, count = s.Count("the number of vertices"), s.Count("the number of edges")
	} else if count, vertices = s.Count("the number of edges"), s.Count("the number of vertices"); s.More() {
		if kind = s.Count("the kind of weights"); kind/10 > 1 || kind%10 > 1 {
			s.Failf("the kind of weights should be 0, 1, 10 or 11, not %d", kind)
		}
	}
	s.EndLine()

	var edges []*minsumv1.Hypergraph_Edge
	for len(edges) < count && s.OK() {
		if !s.NextRecord(comment) {
			s.Failf("the file ends after %d of %d edges", len(edges), count)
		}
		edge := &minsumv1.Hypergraph_Edge{}
		if kind%10 == 1 {
			edge.Weight = new(s.Quantity("an edge's weight"))
		}
		for s.More() {
			edge.Items = append(edge.Items, s.Position("a vertex", vertices))
		}
		edges = append(edges, edge)
	}
	var costs []float64
	for kind >= 10 && len(costs) < vertices && s.OK() {
		if !s.NextRecord(comment) {
			s.Failf("the file ends after %d of %d vertex weights", len(costs), vertices)
		}
		costs = append(costs, s.Quantity("a vertex's weight"))
		s.EndLine()
	}
	if s.EndFile(comment); !s.Affordable(vertices, "vertices", header) {
		return nil, s.Err
	}
	return build.EdgeCover(build.Items(build.Numbers(vertices), costs), edges), nil
}
