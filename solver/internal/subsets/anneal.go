package subsets

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on random general problems and constrained covers of 30
// to 1,000 items. A cycle's length is in sweeps.
var cooling = anneal.Schedule{Longest: 2000, Growth: 1.15, Coldest: 1.0 / (1 << 14), Hottest: 1.0 / 4}

// A cycle's window is narrowestWindow, doubled up to windowDoublings times.
const narrowestWindow, windowDoublings = 8, 4

// Anneal improves the run's best order until the run ends. It sweeps along the
// order, and moves each item to a nearby position drawn by the heat-bath rule.
func Anneal(run family.Run, state State) {
	a := &annealer{state: state}
	if best, _ := run.Best(); len(best) > 1 {
		a.Driver = anneal.Driver{Run: run, Work: &a.work}
		a.Cycles(a, cooling)
	}
}

type annealer struct {
	anneal.Driver
	state        State // holds order[:at]
	order, saved []int
	at           int
	prefix       []value // of order[:j]
	trial        []value // what each prefix would become
	window       int
	work         int
}

type value struct{ spent, missing float64 }

// step is the cost of going from one prefix to the next.
func step(from, to value) float64 { return (to.spent - from.spent) * from.missing }

func (a *annealer) value() (value, bool) {
	spent, missing, feasible := a.state.Value()
	return value{spent, missing}, feasible
}

func (a *annealer) rewind() bool {
	for ; a.at > 0 && a.Pay(); a.at-- {
		a.work += 10 + a.state.Remove(a.order[a.at-1])
	}
	return a.at == 0
}

// Restart returns a scale of 1, since each move scales the temperature to its place in the order.
func (a *annealer) Restart(int) (scale float64, ok bool) {
	if !a.rewind() {
		return 0, false
	}
	best, _ := a.Run.Best()
	first, _ := a.value()
	a.order, a.prefix = append(a.order[:0], best...), append(a.prefix[:0], first)
	for ; a.at < len(a.order) && a.Pay(); a.at++ {
		a.work += 10 + a.state.Add(a.order[a.at])
		next, _ := a.value()
		a.prefix = append(a.prefix, next)
	}
	a.trial, a.window = append(a.trial[:0], a.prefix...), narrowestWindow<<a.Run.Rand().IntN(windowDoublings+1)
	return 1, a.at == len(a.order)
}

// Move sweeps once. At the end of a cycle, sweeps go on until none moves anything.
func (a *annealer) Move(rule anneal.Rule) (length int) {
	length = 1
	for a.rewind(); a.Pay() && a.at < len(a.order) && a.prefix[max(0, a.at-a.window)].missing > 0; a.at++ {
		if a.move(rule) && rule.Temperature == 0 {
			length = 0
		}
		a.work += 10 + a.state.Add(a.order[a.at])
	}
	return length
}

func (a *annealer) Objective() (objective float64) {
	for j := range a.order {
		objective += step(a.prefix[j], a.prefix[j+1])
	}
	return objective
}

func (a *annealer) Save()  { a.saved = append(a.saved[:0], a.order...) }
func (a *annealer) Offer() { a.Run.Offer(a.saved) }

// move tries the item at the cursor in each position of the window, and moves it
// to the one drawn. The state holds order[:at] before and after.
func (a *annealer) move(rule anneal.Rule) (moved bool) {
	i, n, item := a.at, len(a.order), a.order[a.at]
	old, trial := a.prefix, a.trial
	low, high := max(0, i-a.window), min(n-1, i+a.window)
	scale := (old[high+1].spent - old[low].spent) / float64(high+1-low) * old[low].missing
	rule.Temperature *= scale
	target, least := i, rule.Noise()-1e-10*scale
	consider := func(position int, change float64) {
		if a.work += 12; change < least+8*rule.Temperature { // noise hardly ever makes up for more
			if change += rule.Noise(); change < least {
				target, least = position, change
			}
		}
	}

	// Moving the item back to position p makes each prefix j in (p, i] order[:j−1] + item.
	a.work += a.state.Add(item)
	p, change := i, 0.0
	trial[i+1] = old[i+1]
	for change = -step(old[i], old[i+1]); p > low; {
		p--
		a.work += a.state.Remove(a.order[p])
		var feasible bool
		if trial[p+1], feasible = a.value(); !feasible {
			break
		}
		change += step(trial[p+1], trial[p+2]) - step(old[p], old[p+1])
		consider(p, change+step(old[p], trial[p+1]))
	}
	for ; p < i; p++ {
		a.work += a.state.Add(a.order[p])
	}
	a.work += a.state.Remove(item)

	// Moving it on to position p makes each prefix j in (i, p] order[:j+1] − item.
	previous := old[i]
	for change = -step(old[i], old[i+1]); p < high; {
		p++
		a.work += a.state.Add(a.order[p])
		var feasible bool
		if trial[p], feasible = a.value(); !feasible {
			break
		}
		change += step(previous, trial[p]) - step(old[p], old[p+1])
		previous = trial[p]
		consider(p, change+step(previous, old[p+1]))
	}
	for ; p > i; p-- {
		a.work += a.state.Remove(a.order[p])
	}

	if target == i {
		return false
	}
	if target < i {
		a.work += a.state.Remove(a.order[i-1]) + a.state.Add(item)
		copy(old[target+1:i+1], trial[target+1:])
	} else {
		copy(old[i+1:target+1], trial[i+1:])
	}
	a.order = slices.Insert(slices.Delete(a.order[:max(i, target)+1], i, i+1), target, item)[:n]
	return true
}
