package cover

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An annealer improves an order. It forces an item into the order or forward in
// it, lets every item whose gain has changed find its best place, and keeps the
// outcome by the rule of simulated annealing.
type annealer struct {
	*lineup
	run     family.Run
	core    []int32 // the items that the prices favour; may be empty
	current float64
	best    []int32 // the best order since the last offer, if it is worth offering
	record  float64
}

func newAnnealer(run family.Run, r *reduced) *annealer {
	return &annealer{lineup: newLineup(r), run: run}
}

func (a *annealer) spend() bool {
	work := a.work
	a.work = 0
	return a.run.Spend(work)
}

// restart loads some items followed by the run's best order, and descends.
func (a *annealer) restart(first []int32) bool {
	best, _ := a.run.Best()
	items := slices.Clone(first)
	for _, item := range a.shrink(a.run.Context(), best).Order {
		items = append(items, int32(item))
	}
	if !a.load(a.run.Context(), items) {
		return false
	}
	a.work += 3 * a.sets.Total() / 2
	a.current, a.record = a.objective(), a.run.Cutoff()
	a.touched = append(a.touched[:0], a.order...)
	going := a.settle(absent)
	a.note()
	return going
}

// settle moves each touched item to its best place, until none is left to look
// at. The forced item is left alone at first, so that the others adapt to it.
func (a *annealer) settle(forced int32) bool {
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
		if !a.spend() {
			return false
		}
	}
	a.touched = a.touched[:0]
	return true
}

// note keeps the present order, and remembers it if it is a record.
func (a *annealer) note() {
	if a.log = a.log[:0]; a.current < a.record {
		if a.current = a.objective(); a.current < a.record {
			a.best, a.record = append(a.best[:0], a.order...), a.current
		}
	}
}

func (a *annealer) offer() {
	if len(a.best) > 0 {
		a.run.Offer(a.expand(a.best))
		a.best, a.record = a.best[:0], a.run.Cutoff()
		a.work += a.offerWork()
	}
}

func (a *annealer) offerWork() int { return a.model.incidences + 20*a.model.info.Items }

// cool anneals for about the given work, and reports whether the run goes on.
func (a *annealer) cool(work int, heat float64) bool {
	defer a.offer()
	rng := a.run.Rand()
	for spent, sinceOffer := 0, 0; spent < work; {
		item := a.candidate()
		limit := a.place[a.owner[a.sets.Of(int(item))[rng.IntN(len(a.sets.Of(int(item))))]]]
		to, change := a.sooner(item, limit)
		kick := 40 + a.work
		if to != absent {
			before := a.current
			// A move matters in proportion to the cost and the weight that it shifts.
			scale := a.current / float64(len(a.order))
			allowed := heat * scale * (1 - float64(spent)/float64(work)) * rng.ExpFloat64()
			a.apply(move{item, to})
			a.current += change
			kick *= 2 + 2*len(a.touched)
			if !a.settle(item) {
				return false
			}
			if a.current <= before+allowed {
				a.note()
			} else {
				a.undo()
				a.current = before
			}
		}
		spent += kick
		if sinceOffer += kick; sinceOffer > 20_000_000+20*a.offerWork() {
			a.offer()
			sinceOffer = 0
		}
		if a.work += 40; !a.spend() {
			return false
		}
	}
	return true
}

// candidate draws an item: mostly from the core, and else the most promising of a
// few that cover a random element.
func (a *annealer) candidate() int32 {
	rng := a.run.Rand()
	if len(a.core) > 0 && rng.IntN(8) > 0 {
		return a.core[rng.IntN(len(a.core))]
	}
	holders := a.holders.Of(rng.IntN(len(a.weights)))
	best, promise := int32(absent), -1.0
	for range 1 + rng.IntN(min(len(holders), 16)) {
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

// search anneals in ever longer cycles, from the prices' order and the best one in turn.
func (a *annealer) search() {
	rng := a.run.Rand()
	for cycle, work := 0, 2_000_000; ; cycle, work = cycle+1, min(work+work/2, 400_000_000) {
		var first []int32
		if cycle%2 == 1 {
			first = a.core
		}
		going := a.restart(first) && a.cool(work, math.Exp2(-1-4*rng.Float64()))
		if a.offer(); !going {
			return
		}
	}
}
