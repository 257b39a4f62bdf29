package coloring

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver/internal/family"
)

// exchangeChains crosses a solution with a copy in which some classes have changed places.
// For two classes that is the best choice of Kempe chains to exchange. It needs no
// table, so it suits graphs of any size.
func (g *network) exchangeChains(s solution, rng *rand.Rand, spend family.Meter) solution {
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
	return g.crossover(s, other, spend)
}

// noising exchanges chains for about the given work, and returns the best of what it
// meets. Each exchange sees the weights with a random noise, whose amplitude falls
// to nothing, so that it may take a loss as annealing does.
//
// See Charon and Hudry (1993), "The noising method: a new method for combinatorial optimization".
func (g *network) noising(s solution, effort int, rng *rand.Rand, spend family.Meter) solution {
	noisy, best, done := &network{make([]float64, g.len()), g.neighbours}, s, 0
	amplitude := weightNoise.draw(rng)
	if effort < noisingPasses*g.size() {
		amplitude = 0
	}
	counted := spend.Counting(&done)
	for counted(500+20*g.len()) && done < effort {
		share := amplitude * max(0, 1-1.1*float64(done)/float64(effort))
		for v, weight := range g.weights {
			noisy.weights[v] = weight * max(0.01, 1+share*(2*rng.Float64()-1))
		}
		s = g.rankClasses(noisy.exchangeChains(s, rng, counted).colours)
		if best = better(best, s); amplitude > 0 && rng.IntN(noisingCross) == 0 {
			best = better(best, g.crossover(best, s.colours, counted))
		}
	}
	return best
}
