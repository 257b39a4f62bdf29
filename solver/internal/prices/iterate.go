package prices

import "slices"

// A stepper holds one round of the primal-dual hybrid gradient method. Every
// variable has its own step size, from how large it and its neighbours now are.
//
// See Pock and Chambolle (2011), "Diagonal preconditioning for first order
// primal-dual algorithms in convex optimization".
type stepper struct {
	*Solver
	itemStep, rowStep table
	timeStep          []float64
	ahead             table // how far each item is done, extrapolated
	line, weights     []float64
	usage             []float64 // the cost done or begun in each period, extrapolated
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
	st := s.newStepper()
	rows, time := s.newTable(len(s.Caps)), make([]float64, s.periods)
	counted := steps / 2
	for step := range steps {
		if !st.moveItems() || !st.movePrices() {
			return false
		}
		if step >= steps-counted {
			for i, price := range s.rows.cells {
				rows.cells[i] += price / float64(counted)
			}
			for k, price := range s.time {
				time[k] += price / float64(counted)
			}
		}
	}
	for r, limit := range s.Caps {
		for k, price := range rows.line(r) {
			s.rows.line(r)[k] = min(price, limit)
		}
	}
	for k := 1; k < len(time); k++ {
		time[k] = min(time[k], time[k-1])
	}
	s.time = time
	return true
}

func (s *Solver) newStepper() *stepper {
	st := &stepper{
		Solver: s, itemStep: s.newTable(len(s.core)), rowStep: s.newTable(len(s.Caps)), ahead: s.newTable(len(s.core)),
		timeStep: make([]float64, s.periods), line: make([]float64, s.stride), weights: make([]float64, s.periods),
		usage: make([]float64, s.periods),
	}
	// The step tables first hold the sizes of the variables.
	priceSize, doneSize := st.rowStep, st.ahead
	for i, price := range s.rows.cells {
		priceSize.cells[i] = balance * (price/2 + s.floor.cells[i])
	}
	timeSize := slices.Clone(s.time)
	for k := range timeSize {
		timeSize[k] = balance * (timeSize[k] + s.density[k]/8)
	}
	for i, item := range s.core {
		step, cost, begun := st.itemStep.line(i), s.Costs[item], s.begun(int(item))
		priceSize.addLines(step, s.Serves.Of(int(item)), 1)
		priceSize.addLines(step, s.needsOf(int(item)), 1)
		for k := range s.periods {
			size := s.done.line(i)[k] + idle
			load := step[k] + timeSize[k]*(cost+begun/s.width[k])
			if st.timeStep[k] += size * (cost + begun/s.width[k]); k+1 < s.periods {
				load += timeSize[k+1] * begun / s.width[k]
				st.timeStep[k+1] += size * begun / s.width[k+1]
			}
			doneSize.line(i)[k], step[k] = size, size/max(load, 1e-250)
		}
	}
	for r := range s.Caps {
		clear(st.line)
		doneSize.addLines(st.line, s.served.Of(r), 1)
		doneSize.addLines(st.line, s.needed.Of(r), 1)
		for k := range s.periods {
			st.rowStep.line(r)[k] /= max(st.line[k], 1)
		}
	}
	for k := range st.timeStep {
		st.timeStep[k] = timeSize[k] / max(st.timeStep[k], s.budget[k], s.width[k])
	}
	return st
}

// moveItems does each item sooner where that pays, and later where it does not.
func (st *stepper) moveItems() bool {
	clear(st.usage)
	periods := st.periods
	line, weights, width, time := st.line[:periods], st.weights[:periods], st.width[:periods], st.time[:periods]
	for i, item := range st.core {
		serves, cost, begun := st.Serves.Of(int(item)), st.Costs[item], st.begun(int(item))
		done, step, ahead := st.done.line(i)[:periods], st.itemStep.line(i)[:periods], st.ahead.line(i)[:periods]
		st.worth(st.line, int(item), serves)
		rising, later, earliest := true, 0.0, st.earliest(int(item))
		for k := periods - 1; k >= 0; k-- {
			profit := line[k] - time[k]*cost
			if begun > 0 {
				profit -= begun * (time[k] - later) / width[k]
			}
			line[k], later = done[k]+step[k]*profit, time[k]
			if st.start[k+1] <= earliest {
				line[k] = -1
			}
			if k+1 < periods && line[k] > line[k+1] && line[k] > 0 && line[k+1] < 1 {
				rising = false
			}
		}
		if !rising {
			for k := range weights {
				weights[k] = width[k] / step[k]
			}
			st.rise(line, weights)
		}
		before := 0.0
		for k, next := range line {
			if !(next > 0) {
				next = 0
			} else if next > 1 {
				next = 1
			}
			ahead[k], done[k] = 2*next-done[k], next
			if st.usage[k] += cost * ahead[k]; begun > 0 {
				st.usage[k] += begun * (ahead[k] - before) / width[k]
			}
			before = ahead[k]
		}
		if !st.run.Spend(st.stride * (12 + (len(serves)+len(st.needsOf(int(item))))/3)) {
			return false
		}
	}
	return true
}

// movePrices raises the price of whatever is short, and lowers the others.
func (st *stepper) movePrices() bool {
	for r, limit := range st.Caps {
		clear(st.line)
		st.ahead.addLines(st.line, st.served.Of(r), 1)
		st.ahead.addLines(st.line, st.needed.Of(r), -1)
		prices, step, demand := st.rows.line(r)[:st.periods], st.rowStep.line(r), st.Demands[r]
		for k, price := range prices {
			if price += step[k] * (demand - st.line[k]); !(price > 0) {
				price = 0
			} else if price > limit {
				price = limit
			}
			prices[k] = price
		}
		if !st.run.Spend(st.stride * (4 + (len(st.served.Of(r))+len(st.needed.Of(r)))/3)) {
			return false
		}
	}
	for k, step := range st.timeStep {
		st.time[k] += step * (st.usage[k] - st.budget[k])
		st.weights[k] = st.width[k] / step
	}
	st.fall(st.time, st.weights)
	return true
}
