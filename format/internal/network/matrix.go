package network

import (
	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Matrix reads a search of Averbakh and Pereira: n, a symmetric n × n matrix
// of costs, and the weights of vertices 2 to n. Vertex 1 is the root, and weighs 0.
func Matrix(src *source.File) (*minsumv1.Problem, error) {
	s := &source.Scanner{File: src, Wrapped: true}
	n := s.Count("the number of vertices")
	if n < 2 {
		s.Failf("a matrix needs at least two vertices")
	}
	costs := readSquare(s, n, true)
	weights := []float64{0}
	for len(weights) < n && s.OK() {
		weights = append(weights, s.Quantity("a vertex's weight"))
	}
	if s.EndFile(""); !s.OK() {
		return nil, s.Err
	}
	return build.Search(build.Vertices(build.Numbers(n), weights), completeEdges(n, func(u, v int) float64 { return costs[u*n+v] }), 0), nil
}

// readSquare reads a symmetric n × n matrix of costs.
func readSquare(s *source.Scanner, n int, zeroDiagonal bool) []float64 {
	var costs []float64
	for u := 0; u < n && s.OK(); u++ {
		for v := 0; v < n && s.OK(); v++ {
			cost := s.Quantity("a cost")
			if v < u && cost != costs[v*n+u] {
				s.Failf("the cost from %d to %d is %v, but %v the other way; the matrix must be symmetric", u+1, v+1, cost, costs[v*n+u])
			} else if v == u && zeroDiagonal && cost != 0 {
				s.Failf("the cost from %d to itself should be 0, not %v", u+1, cost)
			}
			costs = append(costs, cost)
		}
		if u > 0 || n > 3 { // a short first row may be chance
			s.EndRecord()
		}
	}
	return costs
}

// completeEdges returns an edge between every two of n vertices, with u < v.
func completeEdges(n int, cost func(u, v int) float64) []*minsumv1.Graph_Edge {
	edges, costs, i := build.Messages[minsumv1.Graph_Edge](n*(n-1)/2), make([]float64, n*(n-1)/2), 0
	for u := range n {
		for v := u + 1; v < n; v++ {
			costs[i] = cost(u, v)
			edges[i].U, edges[i].V, edges[i].Cost = uint32(u), uint32(v), &costs[i]
			i++
		}
	}
	return edges
}
