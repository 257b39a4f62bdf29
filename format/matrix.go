package format

import minsumv1 "github.com/minsum/minsum/gen/minsum/v1"

// readMatrix reads a search of Averbakh and Pereira: n, a symmetric n × n matrix
// of costs, and the weights of vertices 2 to n. Vertex 1 is the root, and weighs 0.
func readMatrix(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src, wrapped: true}
	n := s.count("the number of vertices")
	if n < 2 {
		s.failf("a matrix needs at least two vertices")
	}
	costs := readSquare(s, n, true)
	weights := []float64{0}
	for len(weights) < n && s.ok() {
		weights = append(weights, s.quantity("a vertex's weight"))
	}
	if s.endFile(""); !s.ok() {
		return nil, s.err
	}
	return searchProblem(numberedVertices(n, weights), completeEdges(n, func(u, v int) float64 { return costs[u*n+v] }), 0), nil
}

// readSquare reads a symmetric n × n matrix of costs.
func readSquare(s *scanner, n int, zeroDiagonal bool) []float64 {
	var costs []float64
	for u := 0; u < n && s.ok(); u++ {
		for v := 0; v < n && s.ok(); v++ {
			cost := s.quantity("a cost")
			if v < u && cost != costs[v*n+u] {
				s.failf("the cost from %d to %d is %v, but %v the other way; the matrix must be symmetric", u+1, v+1, cost, costs[v*n+u])
			} else if v == u && zeroDiagonal && cost != 0 {
				s.failf("the cost from %d to itself should be 0, not %v", u+1, cost)
			}
			costs = append(costs, cost)
		}
		if u > 0 || n > 3 { // a short first row may be chance
			s.endRecord()
		}
	}
	return costs
}
