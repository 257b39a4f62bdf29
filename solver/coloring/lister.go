package coloring

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver/internal/family"
)

// A lister searches the independent sets of the vertices of positive weight. It calls found with each maximal
// one that weighs more than the floor, and perhaps with others. Found must not keep the set, and
// returns the floor from then on. The result says whether the search came to its end.
type lister func(weights []float64, floor float64, spend family.Meter, found func(set []int32, weight float64) float64) bool

// heaviest returns a heaviest set, or the given one if none outweighs it, and whether the search came to its end.
func (list lister) heaviest(weights []float64, set []int32, spend family.Meter) ([]int32, bool) {
	most := sum(weights, set)
	complete := list(weights, most, spend, func(found []int32, weight float64) float64 {
		if weight > most {
			set, most = append(set[:0], found...), weight
		}
		return most
	})
	return set, complete
}

// listers has one for each of the searches of a graph that run inside each other.
type listers struct {
	made []lister
	make func() lister
}

func newListers(g *network, rng *rand.Rand, spend family.Meter) listers {
	if g.sparse() {
		return newRelaxers(g, rng, spend)
	}
	first := newBrancher(g)
	return listers{make: func() lister { return first.fork().above }}
}

func (l *listers) at(depth int) lister {
	for len(l.made) <= depth {
		l.made = append(l.made, l.make())
	}
	return l.made[depth]
}
