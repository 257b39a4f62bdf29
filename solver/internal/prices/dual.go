package prices

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// A Dual is a set of prices.
type Dual struct {
	*Problem
	grid
	rows table
	time []float64 // never rising
}

// worth sets a line to what an item gains by being done, in each period.
func (d *Dual) worth(line []float64, item int, serves []int32) {
	own := d.own(item)
	for k := range line {
		line[k] = own
	}
	d.rows.addLines(line, serves, 1)
	d.rows.addLines(line, d.needsOf(item), -1)
}

// profits turns a line of worth into the item's profit if it is done at the start
// of each period. Within a period the profit lies between those at its ends.
func (d *Dual) profits(line []float64, item int) {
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
	timeLeft := make([]float64, d.periods+1)
	for k := d.periods - 1; k >= 0; k-- {
		timeLeft[k] = timeLeft[k+1] + d.width[k]*d.time[k]
		total -= d.width[k] * d.time[k] * d.budget[k]
	}
	size = -total
	for r, demand := range d.Demands {
		sum := 0.0
		for k, price := range d.rows.line(r)[:d.periods] {
			sum += d.width[k] * price
		}
		total, size = total+demand*sum, size+(demand+1)*sum
	}
	line := make([]float64, d.stride)
	for item, cost := range d.Costs {
		serves := d.Serves.Of(item)
		d.worth(line, item, serves)
		d.profits(line, item)
		best, rating := 0.0, -1.0
		for k := d.periods - 1; k >= 0 && d.start[k+1] > d.earliest(item); k-- {
			if line[k] > best {
				best = line[k]
			}
			if price := timeLeft[k] * cost; line[k] > rating*price {
				rating = line[k] / price
			}
		}
		own := d.own(item) * d.start[d.periods]
		total, size, ratings[item] = total+own-best, size+own+best, rating
		if !spend(d.stride * (4 + (len(serves)+len(d.needsOf(item)))/3)) {
			return 0, false
		}
	}
	if total -= size * cancellation; math.IsNaN(total) {
		return 0, true
	}
	return total, true
}

// Rest bounds what is left of a problem without precedence, once some items are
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
		d.worth(line, item, rows)
		d.profits(line, item)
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
