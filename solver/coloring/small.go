package coloring

import "math/bits"

// A small graph has at most 64 vertices, so that a set of them is one word.
type small struct {
	weights    []float64
	neighbours []uint64
}

// newSmall returns the graph with the vertex order[i] renamed i.
func newSmall(g *network, order []int32) small {
	s := small{make([]float64, g.len()), make([]uint64, g.len())}
	for i, row := range g.matrix(order) {
		s.weights[i], s.neighbours[i] = g.weights[order[i]], row[0]
	}
	return s
}

func (s small) all() uint64 { return 1<<len(s.weights) - 1 }

func members(set uint64) []int32 {
	vertices := make([]int32, 0, bits.OnesCount64(set))
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, int32(bits.TrailingZeros64(set)))
	}
	return vertices
}

// ceiling limits the weight of an independent subset, by covering the set with cliques.
func (s small) ceiling(set uint64) float64 {
	sum := 0.0
	for set != 0 {
		most := 0.0
		for fits := set; fits != 0; {
			v := bits.TrailingZeros64(fits)
			most = max(most, s.weights[v])
			set &^= 1 << v
			fits &= s.neighbours[v]
		}
		sum += most
	}
	return sum
}

// heaviest returns the first, in dictionary order, of the heaviest independent sets.
func (s small) heaviest() uint64 {
	best, most := uint64(0), 0.0
	var grow func(set, candidates uint64, weight float64)
	grow = func(set, candidates uint64, weight float64) {
		if weight > most {
			best, most = set, weight
		}
		for candidates != 0 && weight+s.ceiling(candidates) > most {
			v := bits.TrailingZeros64(candidates)
			candidates &^= 1 << v
			grow(set|1<<v, candidates&^s.neighbours[v], weight+s.weights[v])
			if candidates&s.neighbours[v] == 0 {
				return // nothing is gained by leaving v out
			}
		}
	}
	grow(0, s.all(), 0)
	return best
}

func (s small) weigh(set uint64) float64 {
	sum := 0.0
	for ; set != 0; set &= set - 1 {
		sum += s.weights[bits.TrailingZeros64(set)]
	}
	return sum
}
