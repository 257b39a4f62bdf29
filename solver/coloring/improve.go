package coloring

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A method is one way to improve the colouring or the bound.
type method struct {
	// try returns what it finds with about the given work, if anything.
	try   func(m *method, effort int) solution
	share float64 // of the work, before any success; 0 once it has nothing left to try
	// growth is the part of all its work so far that its next try may take.
	growth float64
	fresh  bool // it starts from nothing

	spent     int
	best      float64 // the least sum that it has found
	succeeded int     // the team's work when it last improved on the best solution
}

// A team is one improver's methods. No method is best on all graphs and the time is
// not known, so they take turns, with longer and longer tries, and those that have
// found the best colourings get the most work.
type team struct {
	run     family.Run
	whole   *network
	g       part // the vertices with weight; first fit places the others at no cost
	methods []*method
	work    int
	renewed int // the work when the population last had a new best, or was cleared

	population population
}

// improve is the improver with the given number, out of so many.
func improve(whole *network, run family.Run, number, improvers int) {
	t := &team{run: run, whole: whole}
	t.g = whole.induce(whole.where(func(v int32) bool { return whole.weights[v] > 0 }), make([]int32, whole.len()))
	if t.g.len() == 0 || !t.spend(5*whole.size()) {
		return
	}
	t.listen()
	t.methods = newMethods(t, number, improvers)
	for t.spend(0) {
		t.listen()
		m, before := t.next(), t.work
		effort := t.effort(m)
		if found := m.try(m, effort); found.colours != nil {
			if m.best = min(m.best, found.sum); found.sum < t.population.best().sum {
				m.succeeded, t.renewed = t.work, t.work
			}
			t.report(found, effort)
		}
		m.spent += t.work - before
		if t.work > t.renewed*3/2+family.FixedWork {
			// The population has settled, and would keep newcomers out.
			t.population, t.renewed = t.population[:1], t.work
		}
	}
}

func (t *team) spend(work int) bool {
	t.work += work
	return t.run.Spend(work)
}

// next returns the method that is furthest behind its share.
func (t *team) next() *method {
	lag := func(m *method) float64 { return m.share * t.merit(m) / float64(m.spent+1) }
	return slices.MaxFunc(t.methods, func(a, b *method) int { return cmp.Compare(lag(a), lag(b)) })
}

// merit favours a method that has lately improved on the best solution, and one
// that does better than the others from a fresh start.
func (t *team) merit(m *method) float64 {
	merit, rank := 1.0, 1.0
	if m.succeeded > t.work/2 {
		merit += 3
	}
	if !m.fresh {
		return merit
	}
	for _, other := range t.methods {
		if other != m && other.fresh && other.best <= m.best {
			rank++
		}
	}
	return merit + 4/(rank*rank)
}

func (t *team) effort(m *method) int {
	effort := max(2_000_000, min(20*t.g.len()*t.g.len(), 10_000_000), 100*t.g.size(), int(m.growth*float64(m.spent)))
	if !t.run.Timed() {
		effort = min(effort, max((family.FixedWork-t.work)*3/4, 1_000_000))
	}
	return effort
}

// listen takes in the best order of the run, if it is news.
func (t *team) listen() {
	order, objective := t.run.Best()
	if len(t.population) > 0 && objective >= t.population.best().sum*(1-1e-9) {
		return
	}
	t.population.admit(t.g.settle(t.g.restrict(firstFit(t.whole, order))))
	t.spend(2 * settleWork * t.whole.size())
}

// report takes in what a method found, fuses it with the others for up to the given
// work, and offers the outcome if it is the best so far.
func (t *team) report(s solution, effort int) {
	t.population.admit(s)
	spend := family.Meter(t.spend).UpTo(effort)
	t.spend(10 * len(t.population) * t.g.len())
	for _, other := range slices.Clone(t.population) {
		if fused := t.g.fuse(s, other.colours, spend); fused.sum < min(s.sum, other.sum) {
			s = fused
			t.population.admit(s)
		}
	}
	if _, objective := t.run.Best(); s.sum < objective {
		t.offer(s)
	}
}

func (t *team) offer(s solution) {
	order := byColour(s.colours)
	for i, v := range order {
		order[i] = int(t.g.vertices[v])
	}
	t.run.Offer(family.AppendRest(order, t.whole.len()))
	t.spend(settleWork * t.whole.size())
}
