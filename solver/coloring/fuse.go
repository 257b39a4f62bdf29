package coloring

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/closure"
	"github.com/minsum/minsum/solver/internal/lists"
)

// fuse returns the best colouring in which each vertex has its colour either from
// a solution or from another proper colouring, so that a gain in one place is not
// lost to a loss in another. A vertex that takes the other colour requires the
// neighbours that now have it to change too, and the best closed set of changes is
// a minimum cut. If that takes too long, the solution is returned as it is.
//
// See Aggarwal, Orlin and Tai (1997), "Optimized crossover for the independent set problem".
func (g *network) fuse(s solution, other []int32, spend spender) solution {
	if !spend(g.len()) {
		return s
	}
	changes, total := g.where(func(v int32) bool { return s.colours[v] != other[v] }), 0.0
	if len(changes) == 0 || !spend(4*g.size()+60*len(changes)) {
		return s
	}
	cut := closure.New(lists.Group(g.len(), func(add func(list, value int)) {
		for _, v := range changes {
			for _, u := range g.around(v) {
				if s.colours[u] == other[v] {
					add(int(v), int(u))
				}
			}
		}
	}))
	for _, v := range changes {
		total += g.weights[v] * float64(max(s.colours[v], other[v]))
	}
	scale := closure.Scale(total) / 2
	gain := func(v int32) int64 { return int64(g.weights[v]*scale) * int64(s.colours[v]-other[v]) }
	if !cut.Solve(changes, gain, 0, spend.upTo(1000*g.size())) {
		return s
	}
	colours := slices.Clone(s.colours)
	for _, v := range changes {
		if cut.Chosen(v) {
			colours[v] = other[v]
		}
	}
	spend(settleWork * g.size())
	return g.settle(colours)
}

// shuffle fuses a solution with a copy in which some classes have changed places.
// For two classes that is the best choice of Kempe chains to exchange. It needs no
// table, so it suits graphs of any size.
func (g *network) shuffle(s solution, rng *rand.Rand, spend spender) solution {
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

// wander shuffles for about the given work, and returns the best solution it meets.
// Each shuffle sees the weights blurred at random, by a share that falls to
// nothing, so that it may take a loss as annealing does.
func (g *network) wander(s solution, blur float64, effort int, rng *rand.Rand, spend spender) solution {
	blurred, best, done := &network{make([]float64, g.len()), g.neighbours}, s, 0
	counted := func(work int) bool { done += work; return spend(work) }
	for counted(500+20*g.len()) && done < effort {
		share := blur * max(0, 1-1.1*float64(done)/float64(effort))
		for v, weight := range g.weights {
			blurred.weights[v] = weight * max(0.01, 1+share*(2*rng.Float64()-1))
		}
		s = g.rankClasses(blurred.shuffle(s, rng, counted).colours)
		best = better(best, s)
	}
	return best
}
