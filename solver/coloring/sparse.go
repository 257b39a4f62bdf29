package coloring

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// sparse reports whether a graph is small and sparse enough for branch and reduce to beat a [brancher].
func (g *network) sparse() bool {
	return g.len() <= sparseLimit && g.neighbours.Total() <= g.len()*min(g.len()/sparsity, sparseDegree)
}

// branchAndReduce is as [brancher.heaviest]. On a sparse graph cliques bound little, but each
// branch leaves vertices that a [reduction] removes. It takes a vertex of the most
// neighbours, and then goes on without it.
func (g *network) branchAndReduce(weights []float64, set []int32, spend family.Meter) ([]int32, bool) {
	weighted := &network{weights, g.neighbours}
	r, b, floor := reduce(weighted, spend), newBrancher(g), weighted.weigh(set)
	var search func() bool
	search = func() bool {
		for {
			r.apply(spend)
			b.load(r.weights)
			work := b.cover(b.levels[0], floor-r.gained) + 3*g.len()
			if r.gained > floor {
				floor, set = r.gained, r.extend(nil)
			}
			if going := spend(work); !going || len(b.levels[0].branches) == 0 {
				return going
			}
			v, most := int32(0), -1
			for i := range b.levels[0].candidates.All() {
				if degree := len(r.left(b.order[i])); degree > most {
					v, most = b.order[i], degree
				}
			}
			weights, aside, gained := slices.Clone(r.weights), len(r.aside), r.gained
			if r.setAside(v, math.Inf(1)); !spend(10*g.len()) || !search() {
				return false
			}
			r.weights, r.aside, r.gained = weights, r.aside[:aside], gained
			r.lower(v, math.Inf(1))
		}
	}
	complete := search()
	return set, complete
}
