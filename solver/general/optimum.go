package general

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// A chainSearch finds the best chain by dynamic programming over the feasible
// sets. Refining a chain never raises its objective, so the set before T need
// only be sought among the largest feasible sets inside T.
//
// See Held and Karp (1962), "A dynamic programming approach to sequencing problems".
type chainSearch struct {
	*tables
	best []float64 // the least objective with which each feasible set is reached
	work int

	// The set being reached, and the best way to it so far.
	cost, least float64
	from        int
}

// prove finds the best order of a small problem and proves it so, unless the run ends.
func (m *model) prove(run family.Run) {
	t := tabulate(m.problem, run.Spend)
	if m.problem.Err() != nil {
		run.Offer(m.Complete(nil)) // evaluating an order reports the error
		return
	}
	if t == nil {
		return
	}
	s := chainSearch{tables: t, best: make([]float64, t.full+1)}
	for set := range t.feasible.All() {
		if set != 0 {
			s.reach(set)
			s.best[set] = s.least
		}
		if !family.Meter(run.Spend).Pay(&s.work) {
			return
		}
	}
	var order []int
	for set := t.full; set != 0; set = s.from {
		s.reach(set)
		order = append(slices.Collect(bitset.Set{uint64(set &^ s.from)}.All()), order...)
	}
	run.Offer(order)
	run.ProveOptimal()
}

// reach finds the best way to a feasible set from a smaller one.
func (s *chainSearch) reach(set int) {
	s.cost, s.least = s.spent[set], math.Inf(1)
	s.descend(set, set)
}

// descend tries the feasible sets that lack some of the removable items of a set.
// Once an item's removal gives a feasible set, no smaller set without it matters.
func (s *chainSearch) descend(set, removable int) {
	for rest := removable; rest != 0; rest &= rest - 1 {
		s.work += 4
		item := rest & -rest
		if before := set &^ item; s.feasible.Has(before) {
			removable &^= item
			if objective := s.best[before] + (s.cost-s.spent[before])*s.missing(before); objective <= s.least {
				s.least, s.from = objective, before
			}
		}
	}
	if !s.problem.Feasible.Listed() {
		return
	}
	for rest := removable; rest&(rest-1) != 0; rest &= rest - 1 {
		s.descend(set&^(rest&-rest), rest&(rest-1))
	}
}
