package prices

import (
	"math"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// mostSearched is the most items on which a search adds to the bound, in the benchmark ProvenGaps.
const mostSearched = 128

// doneSets is the search space whose states are the sets of items that one worker has
// done. The prices from then on bound what is left, without the rows that are met.
type doneSets struct {
	*Dual
	timing  timing
	weights []float64 // of the rows that are not cuts
	later   table     // the integral of each row's price from the end of each period

	short         []float64 // how many more items each row needs
	serves, needs []int32
	regrets       []float64 // of each item, or −1 if it need not come next
	next          bitset.Set
}

// search reports whether it has proven the run's best order optimal.
func (s *Solver) search(base *Problem) bool {
	d := &doneSets{Dual: &s.Best, timing: newTiming(s.Best.Problem, s.grid), later: s.newTable(len(s.Best.Caps))}
	d.short, d.regrets, d.next = make([]float64, len(d.Caps)), make([]float64, len(d.Costs)), bitset.New(len(d.Costs))
	for r, limit := range base.Caps {
		d.weights = append(d.weights, limit*base.Demands[r])
	}
	for r := range d.Caps {
		for k, later := d.periods-1, d.later.line(r); k > 0; k-- {
			later[k-1] = later[k] + d.width[k]*d.rows.line(r)[k]
		}
	}
	d.timing.setTime(d.time)
	return subsets.BestFirst(s.run, d, bitset.New(len(d.Costs)), s.run.Raise, func(path []int) {
		if path = path[:len(path)-1]; base.graph != nil { // the move to the goal adds no item
			s.run.Offer(base.graph.Complete(path))
		} else {
			s.run.Offer(family.AppendRest(path, len(d.Costs)))
		}
	})
}

// count sets how short each row is, and returns the cost spent and the weight missing.
func (d *doneSets) count(done bitset.Set) (spent, missing float64) {
	for r, demand := range d.Demands {
		d.short[r] = max(demand, 1)
	}
	for item, cost := range d.Costs {
		if !done.Has(item) {
			missing += d.own(item)
			continue
		}
		spent += cost
		for _, r := range d.Serves.Of(item) {
			d.short[r]--
		}
	}
	for r, weight := range d.weights {
		if d.short[r] > 0 {
			missing += weight
		}
	}
	return spent, missing
}

func (d *doneSets) unmet(buffer, rows []int32) []int32 {
	buffer = buffer[:0]
	for _, r := range rows {
		if d.short[r] > 0 {
			buffer = append(buffer, r)
		}
	}
	return buffer
}

// rest bounds what is left to pay, and sets how much more that is with each item next.
func (d *doneSets) rest(done bitset.Set, spent, missing float64) float64 {
	t := &d.timing
	k := 0
	for k+1 < d.periods && d.start[k+1] <= spent {
		k++
	}
	left := max(d.start[k+1]-spent, 0)
	// The lines that stand for the curve are at this height now, and rise by so much.
	height, rise := d.origin+(d.width[k]-left)*d.slope[k], left*d.slope[k]
	lost := d.time[k] * left * (d.budget[k] - d.start[k] - (d.width[k]-left)/2)
	for j, width := range d.width {
		if j < k {
			height += width * d.slope[j]
		} else if j > k {
			rise, lost = rise+width*d.slope[j], lost+width*d.time[j]*(d.budget[j]-spent)
		}
	}
	gained, size := missing*height, 0.0
	lost += missing * d.value(spent)
	for r, short := range d.short {
		if short > 0 {
			price := d.later.line(r)[k] + left*d.rows.line(r)[k]
			gained, size = gained+min(short, d.Demands[r])*price, size+price
		}
	}
	for item, cost := range d.Costs {
		if d.regrets[item] = -1; done.Has(item) {
			continue
		}
		own := d.own(item)
		if d.serves = d.unmet(d.serves, d.Serves.Of(item)); own == 0 && len(d.serves) == 0 {
			continue
		}
		d.needs = d.unmet(d.needs, d.needsOf(item))
		t.gatherRows(own, d.rows, d.serves, d.needs)
		outlook := t.best(t.cutAs(shape{cost, spent + cost, len(d.needs) > 0}))
		gained, lost, size = gained+own*rise, lost+outlook.best, size+outlook.price
		if len(d.needs) == 0 {
			d.regrets[item] = outlook.best - outlook.soonest
		}
	}
	return gained - lost - (size+math.Abs(gained)+lost)*cancellation
}

func (d *doneSets) Expand(state []uint64, budget float64, visit func(subsets.Move)) int {
	done := bitset.Set(state)
	spent, missing := d.count(done)
	if missing == 0 {
		visit(subsets.Move{Label: -1, Goal: true})
		return 0
	}
	rest := d.rest(done, spent, missing)
	work := d.timing.work + 6*len(d.Caps) + 3*d.Serves.Total() + 30*len(d.Costs)
	d.timing.work = 0
	// A free item may as well come first.
	first, last := 0, len(d.Costs)
	for item, regret := range d.regrets {
		if regret >= 0 && d.Costs[item] == 0 {
			first, last = item, item+1
		}
	}
	for item := first; item < last; item++ {
		least := rest + d.regrets[item]
		if math.IsNaN(least) || math.IsInf(least, 0) { // prices that have overflowed prove nothing
			least = 0
		}
		if d.regrets[item] < 0 || least >= budget {
			continue
		}
		cost := (d.value(spent+d.Costs[item]) - d.value(spent)) * missing
		copy(d.next, done)
		d.next.Add(item)
		visit(subsets.Move{Label: item, State: d.next, Cost: cost, Rest: max(0, least-cost)})
	}
	return work
}
