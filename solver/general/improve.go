package general

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
	"github.com/minsum/minsum/solver/internal/subsets"
)

func (m *model) Improvers(cores int) []family.Improver {
	if m.jobs != nil {
		return m.jobs.Improvers(cores)
	}
	anneal := func(run family.Run) {
		if !m.problem.Feasible.Listed() {
			subsets.Anneal(run, newState(m.problem))
		}
	}
	search := func(run family.Run) {
		if n := m.info.Items; n <= setfunc.MaxTabulated || n <= maxProven && run.Timed() {
			m.prove(run)
		} else {
			anneal(run)
		}
	}
	bound := func(run family.Run) {
		// Minimisation, where it has run, has left the best bound of this kind.
		if !m.price(run) && (!isSubmodularSearch(m.problem) || m.density != nil || m.info.Items > maxMinimised) {
			relax(run, m.problem, family.FixedWork)
		}
		anneal(run)
	}
	return append([]family.Improver{search, bound}, slices.Repeat([]family.Improver{anneal}, max(cores-2, 0))...)
}

// A state is a problem at a set of items. Its sums may drift a little, which does
// no harm to a search whose finds are evaluated afresh.
type state struct {
	problem        setfunc.Problem
	cost, weight   *setfunc.Cursor
	feasible       *setfunc.Tracker
	work           []int // of moving each item
	spent, missing float64
}

func newState(p setfunc.Problem) *state {
	s := &state{
		problem: p, cost: p.Cost.Cursor(), weight: p.Weight.Cursor(), feasible: p.Feasible.Tracker(),
		work: make([]int, p.Len()), missing: p.Weight.Total,
	}
	for item := range s.work {
		s.work[item] = p.Cost.Work(item) + p.Weight.Work(item)
	}
	return s
}

func (s *state) Add(item int) int    { return s.move(item, 1) }
func (s *state) Remove(item int) int { return s.move(item, -1) }

func (s *state) move(item int, sign float64) int {
	s.spent += sign * s.cost.Move(item)
	s.missing -= sign * s.weight.Move(item)
	return s.work[item] + s.feasible.Flip(item)
}

func (s *state) Value() (spent, missing float64, feasible bool) {
	return s.spent, s.missing, s.feasible.Feasible()
}
