package prices

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// A Dual is a set of prices.
type Dual struct {
	*Problem
	grid
	weight float64 // in all
	rows   table
	time   []float64 // never rising, unless the problem has a curve
}

// profits sets a line to what an item gains, at most, if it serves some rows and is
// done at the start of each period. Within a period that lies between those at its ends.
func (d *Dual) profits(line []float64, item int, serves []int32) {
	clear(line)
	d.rows.addLines(line, serves, 1)
	cost, begun, sum := d.Costs[item], d.begun(item), 0.0
	for k := d.periods - 1; k >= 0; k-- {
		sum += d.width[k] * (line[k] - d.time[k]*cost)
		line[k] = sum - d.time[k]*begun
	}
}

// cancellation is the share of the terms' size that is set aside for rounding errors.
const cancellation = 1e-14

// bound returns the lower bound that the prices prove. It rates each item by its
// best profit against the price of its time, which is positive if it should be done.
func (d *Dual) bound(ratings []float64, spend family.Meter) (float64, bool) {
	total, size := 0.0, 0.0
	t, whole := newTiming(d.Problem, d.grid), 0.0
	t.setTime(d.time)
	for k, width := range d.width {
		total, whole = total-width*d.time[k]*d.budget[k], whole+width*d.slope[k]
	}
	size = -total
	for r, demand := range d.Demands {
		sum := 0.0
		for k, price := range d.rows.line(r)[:d.periods] {
			sum += d.width[k] * price
		}
		total, size = total+demand*sum, size+(demand+1)*sum
	}
	plain := d.graph == nil && d.Own == nil && d.Curve == nil
	for item := range d.Costs {
		o, pays := outlook{}, true
		if plain {
			o.rating, pays = t.screen(d, item)
		}
		if pays {
			t.gather(item, d.own(item), d.rows)
			o = t.best(t.cut(item))
		}
		own := d.own(item) * whole
		total, size, ratings[item] = total+own-o.best, size+own+o.best+o.price, o.rating
		if !spend.Pay(&t.work) {
			return 0, false
		}
	}
	if total += d.origin*d.weight - size*cancellation; math.IsNaN(total) {
		return 0, true
	}
	return total, true
}

// screen rates an item of a plain cover roughly, and reports whether it may gain anything. Few do.
func (t *timing) screen(d *Dual, item int) (rating float64, pays bool) {
	serves, cost, earliest := d.Serves.Of(item), d.Costs[item], d.earliest(item)
	d.profits(t.served, item, serves)
	rating, t.work = -1, t.work+d.stride*(9+len(serves))/3
	for k := d.periods - 1; k >= 0 && d.start[k+1] > earliest; k-- {
		if t.served[k] > 0 {
			return 0, true
		} else if price := (t.timeLeft[k] + d.width[k]*d.time[k]) * cost; t.served[k] > rating*price {
			rating = t.served[k] / price
		}
	}
	return rating, false
}

// Rest bounds what is left of a plain cover for one worker, once some items are
// done. Each item's open rows are given, and so are all the open rows; an item with
// none is left out. Rest tries the prices from each period on as if time began
// there. It sets first to a bound for the orders that start with each item.
func (d *Dual) Rest(open []int32, serves [][]int32, first []float64, scratch *[]float64) float64 {
	if need := (len(serves) + 1) * d.stride; len(*scratch) < need {
		*scratch = make([]float64, need)
	}
	lines := table{d.stride, *scratch}
	bounds := lines.line(len(serves))
	clear(bounds)
	d.rows.addLines(bounds, open, 1)
	sum, timeLeft, size := 0.0, 0.0, 0.0
	for k := d.periods - 1; k >= 0; k-- {
		sum, timeLeft = sum+d.width[k]*(bounds[k]-d.time[k]*d.budget[k]), timeLeft+d.width[k]*d.time[k]
		size += d.width[k] * (bounds[k] + d.time[k]*d.budget[k])
		bounds[k] = sum + timeLeft*d.start[k]
	}
	for item, rows := range serves {
		if len(rows) == 0 {
			continue
		}
		line := lines.line(item)
		d.profits(line, item, rows)
		best, soonest := 0.0, d.periods
		for k := d.periods - 1; k >= 0; k-- {
			for ; soonest > k && d.start[soonest]-d.start[k] > d.Costs[item]; soonest-- {
				if line[soonest-1] > best {
					best = line[soonest-1]
				}
			}
			bounds[k] -= best
		}
	}
	from := 0
	for k := range d.periods {
		if bounds[k] > bounds[from] {
			from = k
		}
	}
	bound := bounds[from] - size*cancellation
	for item, rows := range serves {
		if first[item] = bound; len(rows) > 0 {
			first[item] += d.regret(lines.line(item), d.start[from]+d.Costs[item], from)
		}
	}
	return bound
}

// regret returns how much of its best profit an item loses if it is done at the
// soonest time that it can be, which is in the given period or later.
func (d *Dual) regret(profits []float64, done float64, k int) float64 {
	for k < d.periods && d.start[k+1] <= done {
		k++
	}
	if k == d.periods {
		return 0
	}
	best, there := 0.0, profits[k]
	for _, profit := range profits[k:d.periods] {
		best = max(best, profit)
	}
	if done > d.start[k] {
		if there = max(there, 0); k+1 < d.periods {
			there = max(profits[k], profits[k+1])
		}
	}
	return best - there
}
