// Package benchmark reads the formats in which research benchmarks of covers, schedules
// and colourings are published.
package benchmark

import (
	"slices"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// ORLibrary reads a set cover of Beasley's OR-Library: the numbers of
// elements and sets, each set's cost, and for each element a count and its sets.
func ORLibrary(src *source.File) (*minsumv1.Problem, error) {
	s := &source.Scanner{File: src, Wrapped: true}
	elements, sets := s.Count("the number of elements"), s.Count("the number of sets")
	var costs []float64
	for len(costs) < sets && s.OK() {
		costs = append(costs, s.Quantity("a set's cost"))
	}
	var edges []*minsumv1.Hypergraph_Edge
	for len(edges) < elements && s.OK() {
		edges = append(edges, &minsumv1.Hypergraph_Edge{Items: countedList(s, "an element's number of sets", "a set number", sets)})
	}
	if s.EndFile(""); !s.OK() {
		return nil, s.Err
	}
	return build.EdgeCover(build.Items(build.Numbers(sets), costs), edges), nil
}

// Rail reads the OR-Library's railway files: the same header, and for each
// set its cost, a count and its elements.
func Rail(src *source.File) (*minsumv1.Problem, error) {
	s := &source.Scanner{File: src, Wrapped: true}
	elements, n := s.Count("the number of elements"), s.Count("the number of sets")
	header := s.Line
	var (
		costs []float64
		sets  [][]uint32
	)
	for len(sets) < n && s.OK() {
		costs = append(costs, s.Quantity("a set's cost"))
		sets = append(sets, countedList(s, "a set's number of elements", "an element number", elements))
	}
	if s.EndFile(""); !s.Affordable(elements, "elements", header) {
		return nil, s.Err
	}
	// Listing the weights lets the solver warn of an element that is in no set.
	return build.SetCover(build.Items(build.Numbers(n), costs), sets, slices.Repeat([]float64{1}, elements)), nil
}

// countedList reads a count and that many numbers from 1 to n.
func countedList(s *source.Scanner, count, member string, n int) []uint32 {
	length := s.Count(count)
	const trusted = 64 // room for more must be earned by reading them
	list := make([]uint32, 0, min(length, trusted))
	for len(list) < length && s.OK() {
		list = append(list, s.Position(member, n))
	}
	if length > 0 {
		s.EndRecord()
	}
	return list
}
