package cover

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// openSets is the search space whose states are the sets of open elements. What
// is left to pay depends on nothing else, and the prices bound it.
type openSets struct {
	*reduced
	dual    *prices.Dual // may be nil
	masks   []bitset.Set // each item's elements
	serves  [][]int32    // each item's open elements
	first   []float64
	open    []int32
	next    bitset.Set
	scratch []float64
}

// searchable reports whether an exact search has any hope.
func (r *reduced) searchable() bool { return len(r.costs) <= 1000 && len(r.weights) <= 4096 }

// search reports whether it has proven the run's best order optimal.
func (r *reduced) search(run family.Run, dual *prices.Dual) bool {
	n := len(r.costs)
	s := &openSets{reduced: r, dual: dual, serves: make([][]int32, n), first: make([]float64, n), next: bitset.New(len(r.weights))}
	for item := range n {
		s.masks = append(s.masks, bitset.New(len(r.weights)))
		for _, e := range r.sets.Of(item) {
			s.masks[item].Add(int(e))
		}
	}
	return subsets.BestFirst(run, s, bitset.Full(len(r.weights)), run.Raise, func(path []int) {
		order := make([]int32, len(path))
		for i, item := range path {
			order[i] = int32(item)
		}
		run.Offer(r.expand(order))
	})
}

func (s *openSets) Expand(state []uint64, budget float64, visit func(subsets.Move)) int {
	open, missing, work := bitset.Set(state), 0.0, 0
	s.open = s.open[:0]
	for e := range open.All() {
		s.open, missing = append(s.open, int32(e)), missing+s.weights[e]
	}
	for item := range s.serves {
		s.serves[item] = s.serves[item][:0]
		for _, e := range s.sets.Of(item) {
			if open.Has(int(e)) {
				s.serves[item] = append(s.serves[item], e)
			}
		}
		work += 150 + 12*len(s.serves[item]) + 2*len(s.sets.Of(item))
	}
	if s.dual != nil && s.dual.Rest(s.open, s.serves, s.first, &s.scratch) >= budget {
		return work
	}
	// The densities of an optimal order never rise. So the first item is at least as
	// dense as any item is in the elements that it alone covers.
	least := 0.0
	for item, elements := range s.serves {
		if len(elements) > 0 {
			least = max(least, family.Density(s.gain(elements, true), s.costs[item]))
		}
	}
	for item, elements := range s.serves {
		cost := s.costs[item] * missing
		if len(elements) == 0 || max(cost, s.first[item]) >= budget ||
			family.Density(s.gain(elements, false), s.costs[item]) < least*(1-1e-9) || s.dominated(item, open) {
			continue
		}
		for i, word := range open {
			s.next[i] = word &^ s.masks[item][i]
		}
		visit(subsets.Move{
			Label: item, State: s.next, Cost: cost, Rest: max(0, s.first[item]-cost), Goal: len(elements) == len(s.open),
		})
		if work += 20 * len(open); cost == 0 {
			break // a free item may as well come first
		}
	}
	return work
}

func (s *openSets) gain(elements []int32, aloneOnly bool) float64 {
	gain := 0.0
	for _, e := range elements {
		if !aloneOnly || len(s.holders.Of(int(e))) == 1 {
			gain += s.weights[e]
		}
	}
	return gain
}

// dominated reports whether another item covers all that this one still would,
// at no more cost. Of two equals, the lower one stands.
func (s *openSets) dominated(item int, open bitset.Set) bool {
	mine := s.serves[item]
	return slices.ContainsFunc(s.holders.Of(int(mine[0])), func(other int32) bool {
		extra := len(s.serves[other]) - len(mine)
		if extra < 0 || s.costs[other] > s.costs[item] || extra == 0 && s.costs[other] == s.costs[item] && int(other) >= item {
			return false
		}
		for i, word := range open {
			if word&s.masks[item][i]&^s.masks[other][i] != 0 {
				return false
			}
		}
		return true
	})
}
