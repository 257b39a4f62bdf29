package team

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on weighted tardiness, release dates and random graphs.
const (
	// Cells are jobs times slots. Rough prices only serve as a start for others.
	firstCells, roughCells, mostCells = 6_000, 30_000, 4 << 20
	cellBytes                         = 24
	fewestSlots                       = 8
	refinement                        = 3    // how many times as many slots each stage has
	horizonMargin                     = 1.15 // the priced time, against the best schedule's
	smoothing                         = 4    // the reach of a step's smoothing, in mean durations
	unsmoothed                        = 0.1  // the share of the plain direction that is added to it
)

var (
	timePace  = pace{first: 0.1, last: 0.002, patience: 40, blend: 0.1}
	roughPace = pace{first: 0.1, last: 0.01, patience: 30, blend: 0.1}
)

// cancellation is the share of its terms' size that a bound sets aside for rounding errors.
const cancellation = 1e-12

// priceTime raises the run's bound by the relaxation, on ever finer slots up to so many cells.
// It returns the relaxation as solved at its best prices, or nil if the run is over.
func (m *Model) priceTime(run family.Run, cells int, p pace) *relaxation {
	n := len(m.items)
	if max(n, 8*len(m.available))*fewestSlots > mostCells || !run.Spend(3*m.placingWork()) {
		return nil
	}
	r := m.newRelaxation(run.Schedule())
	v := &timePrices{relaxation: r, run: run}
	for slots := max(firstCells/n, fewestSlots); v.best == nil || slots*max(n, 8*len(r.rows)) <= cells && !r.aligned; slots *= refinement {
		if !family.Claim(run, "time prices").Hold(cellBytes * slots * max(n, 8*len(r.rows))) {
			if v.best == nil {
				return nil
			}
			break
		}
		best := run.Schedule()
		horizon := horizonMargin * best.Spent[n-1]
		if horizon == 0 {
			return nil
		}
		v.refine(horizon, slots, best)
		a := newAscent(run, v, v.best, p)
		going := a.climb(math.MaxInt)
		if v.best = a.best; !going {
			return nil
		}
	}
	r.solve(v.best)
	return r
}

// timePrices is the dual of a relaxation.
type timePrices struct {
	*relaxation
	run      family.Run
	best     []float64 // the prices of each row's slots, and then those of the arcs
	capacity []float64 // of each row's slots
}

// refine makes new slots, and carries the prices over. The first prices are what a
// delay would cost the jobs of a good schedule that are still to finish, by worker.
func (v *timePrices) refine(horizon float64, slots int, like family.Trace) {
	old, oldSlots, oldWidth := v.best, v.slots, v.width
	v.divide(horizon, slots)
	v.best, v.capacity = make([]float64, len(v.rates)*v.slots+len(v.arcs)), nil
	for row := range v.rates {
		for k := range v.slots {
			from, to := float64(k)*v.width, float64(k+1)*v.width
			if row == 0 {
				v.capacity = append(v.capacity, v.Capacity(from, to))
			} else {
				v.capacity = append(v.capacity, max(0, to-max(from, v.available[v.rows[row-1]])))
			}
			if at := max(0, (from+to)/2/oldWidth-0.5); old != nil && int(at)+1 < oldSlots {
				i, share := row*oldSlots+int(at), at-math.Floor(at)
				v.best[row*v.slots+k] = old[i]*(1-share) + old[i+1]*share
			}
		}
	}
	if old != nil {
		copy(v.best[len(v.capacity):], old[len(v.rates)*oldSlots:])
		return
	}
	for i, job := range like.Order {
		it := &v.items[job]
		for k := 0; float64(k)*v.width < like.Spent[i]; k++ {
			if float64(k+1)*v.width > v.heads[job] {
				if v.best[k] += it.weight / float64(v.Hands()); like.Spent[i] >= it.due {
					v.best[k] += it.late / float64(v.Hands())
				}
			}
		}
	}
}

func (v *timePrices) evaluate(prices, gradient []float64) (float64, bool) {
	work := 3*len(v.table) + 20*len(prices) + 100*len(v.items)
	if !v.aligned {
		work += 8 * len(v.table)
	}
	if !v.run.Spend(work) {
		return 0, false
	}
	bound, size := v.solve(prices)
	for i, capacity := range v.capacity {
		bound, size, gradient[i] = bound-prices[i]*capacity, size+prices[i]*capacity, -capacity/v.width
	}
	for j, delay := range v.delays {
		start := (v.heads[j] + delay) / v.width
		end := start + v.items[j].duration/v.width
		for k := int(start); k < v.slots && float64(k) < end; k++ {
			used := min(end, float64(k+1)) - max(start, float64(k))
			if gradient[k] += used; v.rowOf[j] > 0 {
				gradient[v.rowOf[j]*v.slots+k] += used
			}
		}
	}
	for i, a := range v.arcs {
		gradient[len(v.capacity)+i] = v.breach(a) / v.width
	}
	return bound - cancellation*size, true
}

// step smooths the direction over about the length of a job, since jobs answer to
// differences of prices over that length.
func (v *timePrices) step(prices, mean []float64, rise float64) {
	direction, slope := make([]float64, len(mean)), 0.0
	for i, g := range mean {
		if direction[i] = g; g < 0 && prices[i] == 0 {
			direction[i] = 0
		}
	}
	free := slices.Clone(direction)
	length := 0.0
	for j := range v.items {
		length += v.items[j].duration / v.width / float64(len(v.items))
	}
	keep := math.Exp(-1 / (smoothing * length))
	for row := range v.rates {
		line, sum := direction[row*v.slots:][:v.slots], 0.0
		for k, g := range line {
			sum = keep*sum + (1-keep)*g
			line[k] = sum
		}
		sum = 0
		for k, g := range slices.Backward(line) {
			sum = keep*sum + (1-keep)*g
			line[k] = sum + unsmoothed*free[row*v.slots+k]
		}
	}
	for i := len(v.capacity); i < len(direction); i++ {
		direction[i] /= length
	}
	for i, d := range direction {
		slope += d * free[i] * v.width
	}
	for i, d := range direction {
		if slope > 0 {
			prices[i] = max(0, prices[i]+rise/slope*d)
		}
	}
}
