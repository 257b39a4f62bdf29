package coloring

import "math/bits"

// firstHeaviest returns the first, in dictionary order, of the heaviest independent sets of at most 64 vertices.
func (g *network) firstHeaviest() []int32 {
	rows, best, most := g.matrix(g.all()), uint64(0), 0.0
	ceiling := func(set uint64) (sum float64) { // by a cover with cliques
		for set != 0 {
			heaviest := 0.0
			for fits := set; fits != 0; {
				v := bits.TrailingZeros64(fits)
				heaviest, set, fits = max(heaviest, g.weights[v]), set&^(1<<v), fits&rows[v][0]
			}
			sum += heaviest
		}
		return sum
	}
	var grow func(set, candidates uint64, weight float64)
	grow = func(set, candidates uint64, weight float64) {
		if weight > most {
			best, most = set, weight
		}
		for candidates != 0 && weight+ceiling(candidates) > most {
			v := bits.TrailingZeros64(candidates)
			candidates &^= 1 << v
			if grow(set|1<<v, candidates&^rows[v][0], weight+g.weights[v]); candidates&rows[v][0] == 0 {
				return // nothing is gained by leaving v out
			}
		}
	}
	grow(0, 1<<g.len()-1, 0)
	return g.where(func(v int32) bool { return best>>v&1 != 0 })
}
