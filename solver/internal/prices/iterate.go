package prices

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A stepper holds, for one round after another, the primal-dual hybrid gradient method. Every
// variable has its own step size, from how large it and its neighbours now are.
//
// See Pock and Chambolle (2011), "Diagonal preconditioning for first order
// primal-dual algorithms in convex optimization".
type stepper struct {
	*Solver
	timing            timing
	itemStep, rowStep table
	timeStep          []float64
	ended, begun      table // how far each item is, extrapolated
	mean              table // of the prices
	usage             usage // extrapolated too
	line, weights     []float64
	smoother
}

const (
	// balance weighs the steps of the prices against those of the items.
	balance = 0.3
	// idle is the size that the steps assume of an item that is not done.
	idle = 0.1
)

// iterate takes some steps, and leaves the prices at their mean over the later ones.
func (s *Solver) iterate(steps int) bool {
	if s.stepper == nil {
		s.stepper = &stepper{
			Solver: s, itemStep: s.newSpanTable(0), rowStep: s.newTable(0), ended: s.newTable(0), begun: s.newTable(0), mean: s.newTable(0),
			usage: s.newUsage(), timeStep: make([]float64, s.periods), line: make([]float64, 2*s.stride), weights: make([]float64, 2*s.stride),
		}
	}
	st := s.stepper
	if !st.prepare() {
		return false
	}
	rows, time := st.mean, make([]float64, s.periods)
	counted := steps / 2
	for step := range steps {
		if !st.moveItems() || !st.movePrices() {
			return false
		}
		if step >= steps-counted {
			for i, price := range s.rows.cells {
				if rows.cells[i] += price / float64(counted); s.over(i) {
					return false
				}
			}
			for k, price := range s.time {
				time[k] += price / float64(counted)
			}
		}
	}
	for r, limit := range s.Caps {
		for k, slope := range s.slope {
			s.rows.line(r)[k] = min(rows.line(r)[k], limit*slope)
		}
	}
	s.groups(func(weight float64, rows []int) {
		for k := range s.periods { // against rounding
			if sum := s.priced(rows, k); sum > weight*s.slope[k] {
				for _, r := range rows {
					s.rows.line(r)[k] *= weight * s.slope[k] / sum
				}
			}
		}
	})
	for k := 1; k < len(time) && s.Curve == nil; k++ {
		time[k] = min(time[k], time[k-1])
	}
	s.time = time
	return true
}

// prepare sets the step sizes for a round, and reports whether the run goes on.
func (st *stepper) prepare() bool {
	s := st.Solver
	st.timing = newTiming(s.Problem, s.grid)
	st.rowStep.resize(0, len(s.Caps))
	if st.mean.resize(0, len(s.Caps)); s.over(0) {
		return false
	}
	for _, t := range []*table{&st.itemStep, &st.ended, &st.begun} {
		if t.resize(0, len(s.core)); s.over(0) {
			return false
		}
	}
	// The step tables first hold the sizes of the variables.
	priceSize, t := st.rowStep, &st.timing
	for i, price := range s.rows.cells {
		if priceSize.cells[i] = balance * (price/2 + s.floor.cells[i]); s.over(i) {
			return false
		}
	}
	timeSize := slices.Clone(s.time)
	for k := range timeSize {
		timeSize[k] = balance * (timeSize[k] + s.density[k]/8)
	}
	t.setTime(timeSize)
	for i, item := range s.core {
		if s.over(i) {
			return false
		}
		spans, step, sizes := t.cut(int(item)), st.itemStep.line(i), st.line
		t.gather(int(item), 0, priceSize)
		for j := range spans {
			sizes[j] = s.done.line(i)[j] + idle
			step[j] = sizes[j] / max(t.served[spans[j].end]+t.needed[spans[j].begin]+t.charge(&spans[j]), 1e-250)
		}
		t.spread(spans, sizes, st.ended.line(i), st.begun.line(i), st.usage)
	}
	for r := range s.Caps {
		if s.over(r) {
			return false
		}
		clear(st.line)
		st.ended.addLines(st.line, s.served.Of(r), 1)
		st.begun.addLines(st.line, s.needed.Of(r), 1)
		for k := range s.periods {
			st.rowStep.line(r)[k] /= max(st.line[k], 1)
		}
	}
	for k, used := range s.means(st.usage, st.timeStep) {
		st.timeStep[k] = timeSize[k] / max(used, s.budget[k], s.width[k])
	}
	return true
}

// moveItems does each item sooner where that pays, and later where it does not.
func (st *stepper) moveItems() bool {
	t := &st.timing
	t.setTime(st.time)
	for i, item := range st.core {
		spans := t.cut(int(item))
		t.gather(int(item), st.own(int(item)), st.rows)
		done, step, line := st.done.line(i)[:len(spans)], st.itemStep.line(i)[:len(spans)], st.line[:len(spans)]
		rising, before := true, 0.0
		for j := range spans {
			s := &spans[j]
			next := done[j] + step[j]*(t.served[s.end]-t.needed[s.begin]-t.charge(s))
			if before > next && before > 0 && next < 1 {
				rising = false
			}
			line[j], before = next, next
		}
		if !rising {
			for j := range spans {
				st.weights[j] = spans[j].width / step[j]
			}
			st.rise(line, st.weights)
		}
		for j, next := range line {
			if !(next > 0) {
				next = 0
			} else if next > 1 {
				next = 1
			}
			line[j], done[j] = 2*next-done[j], next
		}
		t.spread(spans, line, st.ended.line(i), st.begun.line(i), st.usage)
		if t.work += 2*st.stride + stepWork*len(spans); !family.Meter(st.run.Spend).Pay(&t.work) {
			return false
		}
	}
	return true
}

// movePrices raises the price of whatever is short, and lowers the others.
func (st *stepper) movePrices() bool {
	for r, limit := range st.Caps {
		clear(st.line[:st.stride])
		st.ended.addLines(st.line, st.served.Of(r), 1)
		st.begun.addLines(st.line, st.needed.Of(r), -1)
		prices, step, demand := st.rows.line(r)[:st.periods], st.rowStep.line(r), st.Demands[r]
		for k, price := range prices {
			if price += step[k] * (demand - st.line[k]); !(price > 0) {
				price = 0
			} else if price > limit*st.slope[k] {
				price = limit * st.slope[k]
			}
			prices[k] = price
		}
		if !st.run.Spend(st.stride * (4 + (len(st.served.Of(r))+len(st.needed.Of(r)))/3)) {
			return false
		}
	}
	st.groups(st.share)
	if !st.run.Spend(6 * st.stride * len(st.cuts)) {
		return false
	}
	used := st.means(st.usage, st.line)
	for k, step := range st.timeStep {
		st.time[k] += step * (used[k] - st.budget[k])
		if st.weights[k] = st.width[k] / step; st.Curve != nil && !(st.time[k] > 0) {
			st.time[k] = 0
		}
	}
	if st.Curve == nil {
		st.fall(st.time, st.weights)
	}
	return true
}

// priced returns how much weight some rows stand for in a period.
func (s *Solver) priced(rows []int, k int) (sum float64) {
	for _, r := range rows {
		sum += s.Demands[r] * s.rows.cells[r*s.stride+k]
	}
	return sum
}

// share moves the prices of a row and its cuts to the nearest that stand for no more than its weight.
//
// See Michelot (1986), "A finite algorithm for finding the projection of a point onto
// the canonical simplex of Rⁿ".
func (st *stepper) share(weight float64, rows []int) {
	for k := range st.periods {
		for excess, again := st.priced(rows, k)-weight*st.slope[k], true; again && excess > 0; {
			give := 0.0
			for _, r := range rows {
				if at := r*st.stride + k; st.rows.cells[at] > 0 {
					give += st.Demands[r] * st.Demands[r] * st.rowStep.cells[at]
				}
			}
			shift := excess / give
			excess, again = 0, false
			for _, r := range rows {
				if at := r*st.stride + k; st.rows.cells[at] > 0 {
					if st.rows.cells[at] -= shift * st.Demands[r] * st.rowStep.cells[at]; !(st.rows.cells[at] >= 0) {
						excess, again = excess-st.Demands[r]*st.rows.cells[at], true
						st.rows.cells[at] = 0
					}
				}
			}
		}
	}
}
