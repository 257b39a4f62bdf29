package coloring

import "math"

// kempeChains crosses a member of the population again and again with a copy in which some
// classes have changed places. For two classes that is the best choice of Kempe chains to
// exchange. It needs no table, so it suits graphs of any size. Each exchange sees the weights
// with a noise that falls to nothing, so that it may take a loss as annealing does.
//
// See Charon and Hudry (1993), "The noising method: a new method for combinatorial optimization".
func (s *search) kempeChains(effort int) solution {
	g, now, amplitude, done := s.g, s.member(), weightNoise.draw(s.rand), 0
	if effort < noisingPasses*g.size() {
		amplitude = 0
	}
	noisy, best, spend := &network{make([]float64, g.len()), g.neighbours}, now, s.spend.Counting(&done)
	for spend(500+30*g.len()+2*g.size()) && done < effort {
		spread := amplitude * max(0, 1-1.1*float64(done)/float64(effort))
		for v, weight := range g.weights {
			noisy.weights[v] = weight * math.Exp(spread*s.rand.NormFloat64())
		}
		now = g.rankClasses(noisy.crossover(now, s.shuffled(now), spend).colours)
		if best = better(best, now); spread > 0 && s.rand.IntN(noisingCross) == 0 {
			best = better(best, g.crossover(best, now.colours, spend))
		}
	}
	return best
}

// shuffled returns a solution's colours with some classes exchanged, and half the time fitted anew.
func (s *search) shuffled(from solution) []int32 {
	places, reach := ranked(from.classes, func(int32) float64 { return 0 }), 1+s.rand.IntN(from.classes)
	for range 1 + s.rand.IntN(from.classes) {
		c := s.rand.IntN(from.classes)
		d := min(c+1+s.rand.IntN(reach), from.classes-1)
		places[c], places[d] = places[d], places[c]
	}
	colours := make([]int32, s.g.len())
	for v, c := range from.colours {
		colours[v] = places[c]
	}
	if s.rand.IntN(2) == 0 {
		return firstFit(s.g.network, byColour(colours))
	}
	return colours
}
