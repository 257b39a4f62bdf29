package formula

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A prefixSpace is the state space of A*: the sets of tests that an order can start with.
type prefixSpace struct {
	*model
	floor    floor
	before   []bitset.Set // the variables that some best order tests before each
	outcomes []outcome
	next     bitset.Set
}

func newPrefixSpace(m *model, f floor) *prefixSpace {
	n := m.info.Items
	s := &prefixSpace{
		model: m, floor: f, before: make([]bitset.Set, n),
		outcomes: make([]outcome, len(m.tree.nodes)), next: bitset.New(n),
	}
	for _, gate := range m.gates {
		variables := slices.DeleteFunc(slices.Clone(gate.inputs), func(input int32) bool { return int(input) >= n })
		for _, v := range variables {
			s.before[v] = bitset.New(n)
			for _, u := range variables {
				if m.dominates(int(u), int(v), gate.decisive) {
					s.before[v].Add(int(u))
				}
			}
		}
	}
	return s
}

// dominates reports whether u may as well come before v, an input of the same gate.
// If it is no dearer and no less likely to decide the gate, swapping them harms nothing.
func (m *model) dominates(u, v int, decisive value) bool {
	a, b := m.tested[u], m.tested[v]
	if m.costs[u] == m.costs[v] && a == b {
		return u < v
	}
	return m.costs[u] <= m.costs[v] && a.is(decisive) >= b.is(decisive) && a.isNot(decisive) <= b.isNot(decisive)
}

// search runs A*, with a floor for what is still to pay, and reports whether it has proven the best order optimal.
func (m *model) search(run family.Run, f floor) bool {
	s := newPrefixSpace(m, f)
	proven := subsets.BestFirst(run, s, bitset.New(s.info.Items), run.Raise, func(path []int) {
		run.Offer(s.Complete(path[:len(path)-1]))
	})
	if proven {
		run.ProveOptimal()
	}
	return proven
}

// Expand implements [subsets.Space]. A last move, which tests nothing, leads from
// a set that decides the formula to the goal.
func (s *prefixSpace) Expand(state []uint64, _ float64, visit func(subsets.Move)) int {
	done, spent := bitset.Set(state), 0.0
	for _, v := range s.used {
		if s.outcomes[v] = untested; done.Has(v) {
			s.outcomes[v], spent = s.tested[v], spent+s.costs[v]
		}
	}
	undecided := s.tree.evaluate(s.outcomes).unknown
	if undecided == 0 {
		visit(subsets.Move{Label: none, Goal: true})
		return 0
	}
	for _, v := range s.used {
		if done.Has(v) || !done.Contains(s.before[v]) {
			continue
		}
		copy(s.next, done)
		s.next.Add(v)
		rest := s.floor.areaFrom(spent + s.costs[v])
		visit(subsets.Move{Label: v, State: s.next, Cost: s.costs[v] * undecided, Rest: rest})
	}
	return 80 * len(s.used)
}
