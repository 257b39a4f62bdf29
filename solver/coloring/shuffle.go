package coloring

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver/internal/family"
)

// shuffle fuses a solution with a copy in which some classes have changed places.
// For two classes that is the best choice of Kempe chains to exchange. It needs no
// table, so it suits graphs of any size.
func (g *network) shuffle(s solution, rng *rand.Rand, spend family.Meter) solution {
	places := make([]int32, s.classes)
	for c := range places {
		places[c] = int32(c)
	}
	reach := 1 + rng.IntN(s.classes)
	for range 1 + rng.IntN(s.classes) {
		c := rng.IntN(s.classes)
		d := min(c+1+rng.IntN(reach), s.classes-1)
		places[c], places[d] = places[d], places[c]
	}
	other := make([]int32, g.len())
	for v, c := range s.colours {
		other[v] = places[c]
	}
	if spend(2*g.size()) && rng.IntN(2) == 0 {
		other = firstFit(g, byColour(other))
	}
	return g.fuse(s, other, spend)
}

// wander shuffles for about the given work, and returns the best of what it meets.
// Each shuffle sees the weights blurred at random, by a share that falls to
// nothing, so that it may take a loss as annealing does.
func (g *network) wander(s solution, blur float64, effort int, rng *rand.Rand, spend family.Meter) solution {
	blurred, best, done := &network{make([]float64, g.len()), g.neighbours}, s, 0
	counted := spend.Counting(&done)
	for counted(500+20*g.len()) && done < effort {
		share := blur * max(0, 1-1.1*float64(done)/float64(effort))
		for v, weight := range g.weights {
			blurred.weights[v] = weight * max(0.01, 1+share*(2*rng.Float64()-1))
		}
		s = g.rankClasses(blurred.shuffle(s, rng, counted).colours)
		if best = better(best, s); blur > 0 && rng.IntN(16) == 0 {
			best = better(best, g.fuse(best, s.colours, counted))
		}
	}
	return best
}

// kick is iterated local search by shuffles, for about the given work. It makes a
// few vertices seem heavy until they have pushed their way down, lets the others
// recover, and keeps whatever has gained by it.
func (g *network) kick(best solution, effort int, rng *rand.Rand, spend family.Meter) solution {
	const pushing, recovering = 10, 40
	skewed := &network{make([]float64, g.len()), g.neighbours}
	for spend = spend.UpTo(effort); spend(g.len()); {
		copy(skewed.weights, g.weights)
		for range 1 + rng.IntN(5+g.len()/500) {
			// A random neighbour tends to be a hub, and those are the hardest to move.
			if around := g.around(rng.Int32N(int32(g.len()))); len(around) > 0 {
				v := around[rng.IntN(len(around))]
				skewed.weights[v] = g.weights[v] * between(rng, 2, 100)
			}
		}
		s := best
		for i := 0; i < pushing+recovering && spend(500); i++ {
			if i == pushing {
				copy(skewed.weights, g.weights)
			}
			s = skewed.shuffle(s, rng, spend)
		}
		s = g.rankClasses(s.colours)
		best = better(best, better(s, g.fuse(best, s.colours, spend)))
	}
	return best
}
