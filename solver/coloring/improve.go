package coloring

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A method is one way to improve the colouring or the bound.
type method struct {
	try func(effort int) solution // what it finds with about the given work, if anything
	pace
	spent     int
	succeeded int // the search's work when it last improved on the population
}

// A pace is a method's share of the work, the part of its work so far that its next try
// takes, and the passes over the graph that a try needs.
type pace struct {
	share, growth float64
	passes        int
}

// A search is one improver's portfolio. No method is best on all graphs and the time
// is not known, so they take turns, with longer and longer tries, and those that have
// lately improved the colouring get the most work.
type search struct {
	run     family.Run
	rand    *rand.Rand
	spend   family.Meter
	hold    func(bytes int) bool // claims memory for one try
	work    int
	model   *model
	g       part // the vertices with weight; first fit places the others at no cost
	scratch []int32
	best    solution

	population        []solution // good ones that differ from each other, best first
	origin            int        // the member that this try changes, or none, or elite
	renewed, advanced int        // the work when it was last renewed, and when its best last improved
	pool              pool       // the heaviest independent sets of g, once they are listed
	untileable        bool       // by those sets
}

// improve is the improver with the given number, out of so many.
func (m *model) improve(run family.Run, number, improvers int) {
	s := &search{run: run, rand: run.Rand(), model: m, scratch: make([]int32, m.len()), best: solution{sum: math.Inf(1)}}
	s.spend, s.hold = family.Meter(run.Spend).Counting(&s.work), family.Claim(run, "try").Hold
	s.g = m.induce(m.where(func(v int32) bool { return m.weights[v] > 0 }), s.scratch, s.spend)
	if s.g.len() == 0 || !s.spend(5*m.size()) {
		return
	}
	s.listen()
	s.population = []solution{s.best}
	for methods := s.methods(number, improvers); s.spend(1000); s.listen() {
		m := slices.MaxFunc(methods, func(a, b *method) int { return cmp.Compare(s.due(a), s.due(b)) })
		least := max(leastEffort, leastPasses*s.g.size())
		before, effort := s.work, max(least, m.passes*s.g.size(), int(m.growth*float64(m.spent)))
		if left := family.FixedWork - s.work; !run.Timed() && m.pace == soleBoundPace && effort > left/4 {
			effort = left // prices gain the most from one long try
		} else if !run.Timed() {
			effort = min(effort, max(left*3/4, leastEffort))
		}
		s.origin = none
		if found := m.try(effort); found.colours != nil {
			if found.sum < s.best.sum || s.origin != elite && len(s.population) == populationSize && found.sum < s.population[0].sum {
				m.succeeded = s.work
			}
			s.admit(found, s.spend.UpTo(effort))
		}
		if s.origin == elite { // the population has not stood still meanwhile
			s.advanced, s.renewed = s.advanced+s.work-before, s.renewed+s.work-before
		}
		m.spent += max(s.work-before, least)
	}
}

// due is highest for the method that is furthest behind its share.
func (s *search) due(m *method) float64 {
	if m.succeeded > s.work/2 {
		return favour * m.share / float64(m.spent+1)
	}
	return m.share / float64(m.spent+1)
}

// listen takes in the best order of the run, if it is news.
func (s *search) listen() {
	if order, objective := s.run.Best(); objective < s.best.sum*(1-1e-9) {
		s.best = s.g.settle(s.g.restrict(firstFit(s.model.network, order)))
		s.spend(2 * settleWork * s.model.size())
	}
}

// offer keeps a solution that is no worse than the best, and passes on a better one.
func (s *search) offer(found solution) {
	s.best = better(s.best, found)
	if _, objective := s.run.Best(); found.sum < objective {
		order := byColour(found.colours)
		for i, v := range order {
			order[i] = int(s.g.vertices[v])
		}
		s.run.Offer(family.AppendRest(order, s.model.len()))
		s.spend(settleWork * s.model.size())
	}
}
