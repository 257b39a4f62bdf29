package subsets

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// Anneal improves the run's best order until the run ends. It sweeps along the
// order, and moves each item to a nearby position drawn by how good it would be
// there. The draw starts out lenient and ends greedy, in ever longer cycles.
func Anneal(run family.Run, state State) {
	a := annealer{run: run, state: state}
	best, _ := run.Best()
	if len(best) < 2 {
		return
	}
	for sweeps := 0.0; ; sweeps = min(sweeps*1.15+1, 2000) {
		best, _ = run.Best()
		if !a.load(best) {
			return
		}
		a.window = 8 << run.Rand().IntN(5)
		heat := math.Exp2(-12 * run.Rand().Float64())
		for i := range int(sweeps) {
			if !a.sweep(heat * math.Exp2(-8*float64(i)/sweeps)) {
				return
			}
		}
		for a.moved = true; a.moved; {
			a.moved = false
			going := a.sweep(0)
			if a.offer(); !going {
				return
			}
		}
	}
}

type annealer struct {
	run    family.Run
	state  State // holds order[:at]
	order  []int
	at     int
	prefix []value // of order[:j]
	window int
	work   int
	moved  bool

	trial []value // what each prefix would become
}

type value struct{ spent, missing float64 }

// step is the cost of going from one prefix to the next.
func step(from, to value) float64 { return (to.spent - from.spent) * from.missing }

func (a *annealer) value() (value, bool) {
	spent, missing, feasible := a.state.Value()
	return value{spent, missing}, feasible
}

func (a *annealer) spend() bool {
	work := a.work
	a.work = 0
	return a.run.Spend(work + 10)
}

func (a *annealer) rewind() bool {
	for ; a.at > 0; a.at-- {
		if a.work += a.state.Remove(a.order[a.at-1]); !a.spend() {
			return false
		}
	}
	return true
}

func (a *annealer) load(order []int) bool {
	if !a.rewind() {
		return false
	}
	a.order = append(a.order[:0], order...)
	first, _ := a.value()
	a.prefix = append(a.prefix[:0], first)
	for _, item := range order {
		if a.work += a.state.Add(item); !a.spend() {
			return false
		}
		next, _ := a.value()
		a.prefix = append(a.prefix, next)
		a.at++
	}
	a.trial = append(a.trial[:0], a.prefix...)
	return true
}

func (a *annealer) offer() {
	objective := 0.0
	for j := range a.order {
		objective += step(a.prefix[j], a.prefix[j+1])
	}
	if objective < a.run.Cutoff() {
		a.run.Offer(a.order)
	}
}

func (a *annealer) sweep(heat float64) bool {
	if !a.rewind() {
		return false
	}
	for ; a.at < len(a.order); a.at++ {
		if a.prefix[max(0, a.at-a.window)].missing <= 0 {
			break
		}
		a.move(heat)
		if a.work += a.state.Add(a.order[a.at]); !a.spend() {
			a.at++
			return false
		}
	}
	return true
}

// move tries the item at the cursor in each position of the window, and moves it
// to the one drawn. The state holds order[:at] before and after.
func (a *annealer) move(heat float64) {
	i, n, item := a.at, len(a.order), a.order[a.at]
	old, trial := a.prefix, a.trial
	low, high := max(0, i-a.window), min(n-1, i+a.window)
	scale := (old[high+1].spent - old[low].spent) / float64(high+1-low) * old[low].missing
	noise := func() float64 {
		if heat == 0 {
			return 0
		}
		return heat * scale * math.Log(a.run.Rand().ExpFloat64())
	}
	target, least := i, noise()-1e-10*scale
	consider := func(position int, change float64) {
		if a.work += 12; change < least+8*heat*scale {
			if change += noise(); change < least {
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
		return
	}
	a.moved = true
	if target < i {
		a.work += a.state.Remove(a.order[i-1]) + a.state.Add(item)
		copy(old[target+1:i+1], trial[target+1:])
	} else {
		copy(old[i+1:target+1], trial[i+1:])
	}
	a.order = slices.Insert(slices.Delete(a.order[:max(i, target)+1], i, i+1), target, item)[:n]
}
