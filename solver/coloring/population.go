package coloring

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// admit crosses a solution with the best one and with the population. It then competes with a member
// that resembles it, or else with the one that it was changed from, or else with the worst. So no
// member fills the population with its likes. A population that has long stood still starts afresh.
func (s *search) admit(found solution, spend family.Meter) {
	if s.offer(better(found, s.g.crossover(s.best, found.colours, spend))); s.origin == elite {
		return
	}
	for _, member := range s.population {
		if child := s.g.crossover(found, member.colours, spend); child.sum < min(found.sum, member.sum) {
			found = child
		}
	}
	if s.offer(found); len(s.population) < populationSize || found.sum < s.population[0].sum {
		s.advanced = s.work
	}
	if !s.spend(len(s.population) * (10*s.g.len() + found.classes*found.classes)) {
		return
	}
	if rival := slices.IndexFunc(s.population, found.resembles); rival >= 0 {
		s.origin = rival
	}
	if s.origin != none {
		s.population[s.origin] = better(s.population[s.origin], found)
	} else {
		s.population = slices.Insert(s.population, 0, found)
	}
	slices.SortStableFunc(s.population, func(a, b solution) int { return cmp.Compare(a.sum, b.sum) })
	s.population = s.population[:min(len(s.population), populationSize)]
	if s.work-s.advanced > max(s.advanced-s.renewed, s.renewed/renewals, family.FixedWork) {
		s.population, s.renewed = []solution{s.g.settle(firstFit(s.g.network, s.rand.Perm(s.g.len())))}, s.work
	}
}

// elite is the origin of a change to the best solution. That stays out of the population,
// which may have started afresh since.
const elite = -2

// member returns one to be changed, or now and then the best solution.
func (s *search) member() solution {
	if s.best.sum < s.population[0].sum && s.rand.Float64() < eliteShare {
		s.origin = elite
		return s.best
	}
	s.origin = s.rand.IntN(len(s.population))
	return s.population[s.origin]
}

// resembles reports whether nearly all vertices lie in the class of the other solution
// that holds the most of their own class.
func (s solution) resembles(other solution) bool {
	all, shared, agreed := classes(s.colours), make([]int, other.classes), 0
	for c := range all.Len() {
		for _, v := range all.Of(c) {
			shared[other.colours[v]]++
		}
		agreed += slices.Max(shared)
		clear(shared)
	}
	return float64(agreed) > resemblance*float64(len(s.colours))
}

// child returns the first classes of a member, and that member. While the population has room, a child is empty.
func (s *search) child() ([]int32, solution) {
	child, parent := blank(s.g.len()), s.population[s.rand.IntN(len(s.population))]
	if len(s.population) < populationSize {
		return child, s.best
	}
	last := int32(inherited * s.rand.Float64() * float64(parent.classes))
	for v, c := range parent.colours {
		if c <= last {
			child[v] = c
		}
	}
	return child, parent
}
