package coloring

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// methods returns those of the improver with the given number. The first also raises the bound, or does
// nothing else with the fixed work of a small graph. The specialists are split between the odd and the even ones.
func (s *search) methods(number, improvers int) []*method {
	methods := []*method{{try: s.kempeChains, pace: kempePace}}
	if number == 0 {
		prove := &method{try: (&prover{search: s}).prove, pace: boundPace}
		if methods = append(methods, prove); !s.run.Timed() && improvers > 1 && s.g.len() <= soleBoundLimit {
			prove.pace = soleBoundPace
			return methods[1:]
		}
	}
	if cells := s.g.len() * (s.best.classes + 2); cells > mostCells || !family.Claim(s.run, "table").Hold(cellBytes*cells) {
		return methods
	}
	methods = append(methods, &method{try: s.restart, pace: restartPace}, &method{try: s.reheat, pace: reheatPace},
		&method{try: s.breed(cool), pace: breedPace}, &method{try: s.breed(warm), pace: breedPace})
	if number%2 == 0 {
		methods = append(methods, &method{try: s.fixedColours, pace: fixedPace})
	}
	if (number%2 == 1 || improvers == 1) && s.g.len() <= matrixLimit && len(classes(s.best.colours).Of(0)) <= largestListed {
		methods = append(methods, &method{try: s.extract, pace: extractPace}, &method{try: s.tile, pace: tilePace})
	}
	return methods
}

// restart anneals from nothing.
func (s *search) restart(effort int) solution {
	return s.anneal(nil, s.rising(s.best, 0, warm), effort)
}

// breed anneals the colours that a child lacks.
func (s *search) breed(t temper) func(effort int) solution {
	return func(effort int) solution {
		child, parent := s.child()
		return s.anneal(child, s.rising(parent, float64(slices.Max(child)+1)/float64(parent.classes), t), effort)
	}
}

// reheat anneals a member of the population, with all its classes in play.
func (s *search) reheat(effort int) solution {
	member := s.member()
	plan := s.rising(member, span{reheatFrom, 1}.draw(s.rand), patient)
	plan.reach = math.Inf(1)
	return s.anneal(member.colours, plan, effort)
}

// fixedColours looks for the heaviest k-colourable subgraph, for a rising k
// below what seems to be needed, and then colours the rest. It finds a colouring
// with few colours that is hidden in a graph.
//
// See Blöchliger and Zufferey (2008), "A graph coloring heuristic using partial
// solutions and a reactive tabu scheme".
func (s *search) fixedColours(effort int) (best solution) {
	var colours []int32
	for stage := 0.0; stage < fixedStages && s.spend(0); stage++ {
		k := 1 + int(float64(s.best.classes)*(fixedFewest+fixedStep*(stage+s.rand.Float64())))
		colours = s.g.anneal(colours, flat(k, fixedHot, fixedCold), effort/fixedStages, s.rand, s.spend)
		best = better(best, s.complete(colours))
	}
	return best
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

// flat returns a schedule for k classes with a price so high that their order hardly
// counts. The temperatures are parts of that price.
func flat(k int, hot, cold float64) schedule {
	price := fixedPrice * float64(k)
	return schedule{classes: k, price: func(float64) float64 { return price }, hot: hot * price, cold: cold * price, memory: 1}
}

// A temper holds the spans from which a schedule is drawn.
type temper struct{ hot, cold, rise, memory span }

// rising returns a schedule whose price goes from the given part of the guide's colours to past
// its last, and lingers where its classes are large.
func (s *search) rising(guide solution, part float64, t temper) schedule {
	members, from, reached := classes(guide.colours), int(part*float64(guide.classes)), []float64{0}
	for c := from; c <= guide.classes; c++ {
		size := members.Start(min(c+1, guide.classes)) - members.Start(c)
		reached = append(reached, reached[c-from]+math.Pow(float64(size)+0.5, lingering))
	}
	price := func(progress float64) float64 {
		at := progress * reached[len(reached)-1]
		c, _ := slices.BinarySearch(reached[1:], at)
		return float64(from+c) + 0.5 + (at-reached[c])/(reached[c+1]-reached[c])
	}
	return schedule{guide.classes + 2, price, t.hot.draw(s.rand), t.cold.draw(s.rand), t.rise.draw(s.rand), t.memory.draw(s.rand), risingReach}
}
