package coloring

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// methods returns those of the improver with the given number. The first also raises
// the bound, and the two specialists are split between the odd and the even ones.
func (s *search) methods(number, improvers int) []*method {
	var methods []*method
	if number == 0 {
		methods = append(methods, newProver(s).method)
	}
	methods = append(methods, &method{try: s.kempeChains, pace: localPace})
	if cells := s.g.len() * (s.best.classes + 2); cells > mostCells || !family.Claim(s.run, "table").Hold(cellBytes*cells) {
		return methods
	}
	methods = append(methods, &method{try: s.reheat, pace: localPace}, &method{try: s.walk, pace: walkPace}, &method{try: s.restart, pace: restartPace})
	if number%2 == 0 {
		methods = append(methods, &method{try: s.fixedColours, pace: fixedPace})
	}
	if (number%2 == 1 || improvers == 1) && s.g.len() <= matrixLimit && len(classes(s.best.colours).Of(0)) <= largestListed {
		methods = append(methods, &method{try: s.extract, pace: extractPace})
	}
	return methods
}

func (s *search) kempeChains(effort int) solution {
	return s.g.noising(s.best, effort, s.rand, s.spend)
}

// restart anneals from nothing.
func (s *search) restart(effort int) solution { return s.anneal(nil, s.rising(s.best, 0, hot), effort) }

// reheat anneals from the best solution.
func (s *search) reheat(effort int) solution {
	return s.anneal(s.best.colours, s.rising(s.best, s.rand.IntN(s.best.classes/2+1), reheated), effort)
}

// walk is iterated local search that accepts every outcome, and so leaves the best
// solution's valley: it reheats its last solution, and descends by Kempe chains.
func (s *search) walk(effort int) solution {
	if s.walker.colours == nil {
		s.walker = s.best
	}
	if s.walker = s.anneal(s.walker.colours, s.rising(s.walker, 0, reheated), effort/2); s.walker.colours != nil {
		s.walker = s.g.noising(s.walker, effort/2, s.rand, s.spend)
	}
	return s.walker
}

// fixedColours looks for the heaviest k-colourable subgraph, for a rising k
// below what seems to be needed, and then colours the rest. It finds a colouring
// with few colours that is hidden in a graph.
//
// See Blöchliger and Zufferey (2008), "A graph coloring heuristic using partial
// solutions and a reactive tabu scheme".
func (s *search) fixedColours(effort int) solution {
	var (
		best    solution
		colours []int32
	)
	for stage := 0.0; stage < fixedStages && s.spend(settleWork*s.g.size()); stage++ {
		k := 1 + int(float64(s.best.classes)*(fixedFewest+fixedStep*(stage+s.rand.Float64())))
		price := fixedPrice * float64(k)
		fixed := schedule{classes: k, price: func(float64) float64 { return price }, hot: fixedHot * price, cold: fixedCold * price, memory: 1}
		colours = s.g.anneal(colours, fixed, effort/fixedStages, s.rand, s.spend)
		best = better(best, s.complete(colours))
	}
	return s.polish(best, best.classes/2, effort)
}

// polish anneals a solution's classes from the given one up.
func (s *search) polish(found solution, from, effort int) solution {
	if found.colours == nil {
		return found
	}
	return better(found, s.anneal(found.colours, s.rising(found, from, hot), effort/polishPart))
}

func (s *search) anneal(start []int32, plan schedule, effort int) solution {
	return s.complete(s.g.anneal(start, plan, effort, s.rand, s.spend))
}

// complete settles a partial colouring, unless that would hold up a run that is over.
func (s *search) complete(colours []int32) solution {
	if !s.spend(settleWork*s.g.size()) && s.g.size() > payEvery || colours == nil {
		return solution{}
	}
	return s.g.settle(colours)
}

// rising returns a schedule whose price goes from the given colour to past the guide's
// last, and lingers where the guide's classes are large.
func (s *search) rising(guide solution, from int, hot span) schedule {
	members, reached := classes(guide.colours), []float64{0}
	for c := from; c <= guide.classes; c++ {
		size := members.Start(min(c+1, guide.classes)) - members.Start(c)
		reached = append(reached, reached[c-from]+math.Pow(float64(size)+0.5, lingering))
	}
	price := func(progress float64) float64 {
		at := progress * reached[len(reached)-1]
		c, _ := slices.BinarySearch(reached[1:], at)
		return float64(from+c) + 0.5 + (at-reached[c])/(reached[c+1]-reached[c])
	}
	return schedule{guide.classes + 2, price, hot.draw(s.rand), cold.draw(s.rand), penalty.draw(s.rand), memory.draw(s.rand)}
}
