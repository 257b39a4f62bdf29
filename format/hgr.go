package format

import (
	"bytes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// readHypergraph reads a hitting set problem with an edge on each line. PACE 2025
// heads it "p hs vertices edges". hMETIS heads it "edges vertices [kind]", where
// kind 1 starts each edge with its weight, 10 ends the file with a line for each
// vertex, taken here as its cost, and 11 does both.
func readHypergraph(src *source) (*minsumv1.Problem, error) {
	const comment = "c%"
	s := &scanner{source: src}
	if !s.nextRecord(comment) {
		s.failf("the file has no header")
	}
	header := s.line
	var vertices, count, kind int
	if bytes.HasPrefix(s.rest, []byte("p")) {
		if s.word("p"); string(s.word(`"hs"`)) != "hs" {
			s.failf(`the header should start with "p hs"`)
		}
		vertices, count = s.count("the number of vertices"), s.count("the number of edges")
	} else if count, vertices = s.count("the number of edges"), s.count("the number of vertices"); s.more() {
		if kind = s.count("the kind of weights"); kind/10 > 1 || kind%10 > 1 {
			s.failf("the kind of weights should be 0, 1, 10 or 11, not %d", kind)
		}
	}
	s.endLine()

	var edges []*minsumv1.Hypergraph_Edge
	for len(edges) < count && s.ok() {
		if !s.nextRecord(comment) {
			s.failf("the file ends after %d of %d edges", len(edges), count)
		}
		edge := &minsumv1.Hypergraph_Edge{}
		if kind%10 == 1 {
			edge.Weight = new(s.quantity("an edge's weight"))
		}
		for s.more() {
			edge.Items = append(edge.Items, s.position("a vertex", vertices))
		}
		edges = append(edges, edge)
	}
	var costs []float64
	for kind >= 10 && len(costs) < vertices && s.ok() {
		if !s.nextRecord(comment) {
			s.failf("the file ends after %d of %d vertex weights", len(costs), vertices)
		}
		costs = append(costs, s.quantity("a vertex's weight"))
		s.endLine()
	}
	if s.endFile(comment); !s.affordable(vertices, "vertices", header) {
		return nil, s.err
	}
	return edgeCover(numberedItems(vertices, costs), edges), nil
}
