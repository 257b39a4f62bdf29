package cover

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on the OR-Library covers and on coverage matrices.
var cooling = anneal.Schedule{First: 2_000_000, Longest: 400_000_000, Growth: 1.5, Coldest: 1.0 / 32, Hottest: 1.0 / 2}

const (
	outsideCore = 8  // one candidate in so many is not from the core
	mostSampled = 16 // items compared for such a candidate
)

// An annealer is an iterated local search. It forces an item into the order or
// forward in it, and lets every item whose gain has changed find its best place.
// The length of a move is about its work.
type annealer struct {
	*lineup
	anneal.Driver
	core    []int32 // the items that the prices favour; may be empty
	current float64
	saved   []int32
}

func newAnnealer(run family.Run, r *reduced) *annealer {
	l := newLineup(r)
	return &annealer{lineup: l, Driver: anneal.Driver{Run: run, Work: &l.work}}
}

// Restart descends from the run's best order, every other time with the core ahead of it.
func (a *annealer) Restart(cycle int) (scale float64, ok bool) {
	var items []int32
	if cycle%2 == 0 {
		items = slices.Clone(a.core)
	}
	best, _ := a.Run.Best()
	for _, item := range a.shrink(a.Run.Context(), best).Order {
		items = append(items, int32(item))
	}
	if !a.load(a.Run.Context(), items) {
		return 0, false
	}
	a.work += 3 * a.sets.Total() / 2
	a.current, a.touched = a.objective(), append(a.touched[:0], a.order...)
	a.settle(absent)
	return a.current / float64(len(a.order)), true
}

// settle moves each touched item to its best place, until none is left to look
// at. The forced item is left alone at first, so that the others adapt to it.
func (a *annealer) settle(forced int32) {
	for i := 0; i < len(a.touched) || forced != absent; i++ {
		if i == len(a.touched) {
			a.touched, forced = append(a.touched, forced), absent
		}
		item := a.touched[i]
		if a.touched[i] = absent; item == forced || a.place[item] == absent {
			continue
		}
		to, change := a.later(item)
		if to == a.place[item] {
			if to, change = a.sooner(item, math.MaxInt32); to == absent {
				continue
			}
		}
		if to == absent || change < -1e-12*a.current {
			a.apply(move{item, to})
			a.current += change
		}
		if !a.Pay() {
			break
		}
	}
	a.touched = a.touched[:0]
}

func (a *annealer) Move(rule anneal.Rule) (length int) {
	item := a.candidate()
	set := a.sets.Of(int(item))
	to, change := a.sooner(item, a.place[a.owner[set[a.Run.Rand().IntN(len(set))]]])
	if a.work += 40; to == absent {
		return a.work
	}
	before, length := a.current, a.work
	a.log, a.current = a.log[:0], before+change
	a.apply(move{item, to})
	length *= 2 + 2*len(a.touched)
	if a.settle(item); a.current > before+rule.Tolerance() {
		a.undo()
		a.current = before
	}
	return length
}

func (a *annealer) Objective() float64 { return a.current }

// Save also sums the objective afresh, so that it does not drift.
func (a *annealer) Save() { a.saved, a.current = append(a.saved[:0], a.order...), a.objective() }

func (a *annealer) Offer() {
	a.Run.Offer(a.expand(a.saved))
	a.work += a.model.incidences + 20*a.model.info.Items
}

// candidate draws an item: mostly from the core, and else the most promising of a
// few that cover a random element.
func (a *annealer) candidate() int32 {
	rng := a.Run.Rand()
	if len(a.core) > 0 && rng.IntN(outsideCore) > 0 {
		return a.core[rng.IntN(len(a.core))]
	}
	holders := a.holders.Of(rng.IntN(len(a.weights)))
	best, promise := int32(absent), -1.0
	for range 1 + rng.IntN(min(len(holders), mostSampled)) {
		// An element is worth its share of what its owner costs.
		item, worth := holders[rng.IntN(len(holders))], 0.0
		set := a.sets.Of(int(item))
		for _, e := range set {
			at := a.place[a.owner[e]]
			worth += a.weights[e] * a.spends[at] / a.gains[at]
		}
		if p := family.Density(worth, a.costs[item]); p > promise || best == absent {
			best, promise = item, p
		}
		a.work += 20 + 4*len(set)
	}
	return best
}
