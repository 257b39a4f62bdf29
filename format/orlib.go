package format

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// readORLibrary reads a set cover of Beasley's OR-Library: the numbers of
// elements and sets, each set's cost, and for each element a count and its sets.
func readORLibrary(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src, wrapped: true}
	elements, sets := s.count("the number of elements"), s.count("the number of sets")
	var costs []float64
	for len(costs) < sets && s.ok() {
		costs = append(costs, s.quantity("a set's cost"))
	}
	var edges []*minsumv1.Hypergraph_Edge
	for len(edges) < elements && s.ok() {
		edges = append(edges, &minsumv1.Hypergraph_Edge{Items: countedList(s, "an element's number of sets", "a set number", sets)})
	}
	if s.endFile(""); !s.ok() {
		return nil, s.err
	}
	return edgeCover(numberedItems(sets, costs), edges), nil
}

// readRail reads the OR-Library's railway files: the same header, and for each
// set its cost, a count and its elements.
func readRail(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src, wrapped: true}
	elements, n := s.count("the number of elements"), s.count("the number of sets")
	header := s.line
	var (
		costs []float64
		sets  [][]uint32
	)
	for len(sets) < n && s.ok() {
		costs = append(costs, s.quantity("a set's cost"))
		sets = append(sets, countedList(s, "a set's number of elements", "an element number", elements))
	}
	if s.endFile(""); !s.affordable(elements, "elements", header) {
		return nil, s.err
	}
	// Listing the weights lets the solver warn of an element that is in no set.
	return setCover(numberedItems(n, costs), sets, slices.Repeat([]float64{1}, elements)), nil
}

// countedList reads a count and that many numbers from 1 to n.
func countedList(s *scanner, count, member string, n int) []uint32 {
	length := s.count(count)
	list := make([]uint32, 0, min(length, 64))
	for len(list) < length && s.ok() {
		list = append(list, s.position(member, n))
	}
	if length > 0 {
		s.endRecord()
	}
	return list
}
