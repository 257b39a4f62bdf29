package compiled

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An improver is an iterated local search. What a set proves is linear in each of its
// tests, so one pass for each prefix prices every move of one test, and dynasearch
// then makes the best set of moves that do not overlap.
//
// See Congram, Potts and van de Velde (2002), "An iterated dynasearch algorithm for
// the single-machine total weighted tardiness scheduling problem".
type improver struct {
	*probe
	run       family.Run
	order     []int
	undecided []float64   // before each test of the window, and after the last
	gains     [][]float64 // of each test of the window, at each of those points
}

// Improve is the improver that improves the order. Offer is given each order that may
// be the best so far, and reports whether the run goes on.
func (f *Formula) Improve(run family.Run, offer func(order []int) bool) {
	width := min(len(f.Used), widestWindow)
	s := &improver{probe: f.newProbe(), run: run, undecided: make([]float64, width+1), gains: make([][]float64, width+1)}
	for i := range s.gains {
		s.gains[i] = make([]float64, width)
	}
	record := math.Inf(1) // by the passes, which may flatter a formula that is not unate
	for round := 0; ; round++ {
		best, _ := run.Best()
		s.order = slices.DeleteFunc(slices.Clone(best), func(v int) bool { _, used := slices.BinarySearch(f.Used, v); return !used })
		if round > 0 && !s.perturb(round) {
			return
		}
		objective, going := s.descend(width, round == 0)
		if objective < record*(1-family.Rounding) || width < len(f.Used) {
			record, going = objective, offer(f.Complete(s.order)) && going
		}
		if !going {
			return
		}
	}
}

// perturb replaces the order by a greedy one for distorted costs, or moves a stretch of it.
func (s *improver) perturb(round int) bool {
	rng := s.run.Rand()
	if round%3 == 1 {
		costs := slices.Clone(s.Costs)
		for v := range costs {
			costs[v] *= math.Exp(distortion * rng.NormFloat64())
		}
		s.order = s.Greedy(costs, s.run.Spend, family.FixedWork/4)
		return s.order != nil
	}
	cuts := make([]int, 3)
	for i := range cuts {
		cuts[i] = int(float64(len(s.order)+1) * rng.Float64() * rng.Float64())
	}
	slices.Sort(cuts)
	s.order = slices.Concat(s.order[:cuts[0]], s.order[cuts[1]:cuts[2]], s.order[cuts[0]:cuts[1]], s.order[cuts[2]:])
	return true
}

// descend sweeps a window until that gains little. It returns what the window's tests
// then cost, or +Inf if it has not been through them, and whether the run goes on.
func (s *improver) descend(width int, atStart bool) (objective float64, going bool) {
	from := 0
	if !atStart {
		from = int(float64(len(s.order)-width+1) * s.run.Rand().Float64() * s.run.Rand().Float64())
	}
	window := s.order[from : from+width]
	for objective = math.Inf(1); ; {
		s.set(0, s.Used...)
		s.set(1, s.order[:from]...)
		before, going := s.survey(window)
		if !going {
			return objective, false
		} else if before >= objective*(1+leastGain) { // the last sweep was misled
			return before, true
		}
		saving := s.sweep(window)
		if objective = before - saving; saving <= leastGain*before {
			return objective, true
		}
	}
}

// survey fills the tables for a window, and returns what its tests cost.
func (s *improver) survey(window []int) (objective float64, going bool) {
	for k := range s.undecided {
		if k > 0 && s.undecided[k-1] == 0 && s.undecided[max(0, k-2)] == 0 {
			s.undecided[k] = 0
			copy(s.gains[k], s.gains[k-1]) // they can only have fallen, and the moves that read them are as good or better
			continue
		}
		s.measure()
		s.differentiate(s.Goals...)
		s.undecided[k] = s.Formula.undecided(s.chances)
		for i, v := range window {
			s.gains[k][i] = s.gain(v) / s.Total
		}
		if k < len(window) {
			objective += s.Costs[window[k]] * s.undecided[k]
			s.set(1, window[k])
		}
		if s.work += 20 * len(window); !s.run.Spend(s.work) {
			return 0, false
		}
		s.work = 0
	}
	return objective, true
}

// sweep makes the best set of moves and returns what they save.
func (s *improver) sweep(window []int) float64 {
	type move struct {
		saving   float64 // with the best moves before it
		from, to int
	}
	n := len(window)
	best, passed := make([]move, n+1), make([]float64, n) // passed is what the tests that each would pass pay more
	for j := range n {
		best[j+1] = move{best[j].saving, j, j}
		relief := 0.0
		for i := j - 1; i >= 0; i-- {
			relief += s.Costs[window[i]] * s.gains[i][j]
			passed[i] += s.Costs[window[j]] * s.gains[j][i]
			earlier := relief - s.Costs[window[j]]*(s.undecided[i]-s.undecided[j])
			later := s.Costs[window[i]]*(s.undecided[i]-s.undecided[j+1]-s.gains[j+1][i]) - passed[i]
			if saving := best[i].saving + earlier; saving > best[j+1].saving {
				best[j+1] = move{saving, j, i}
			}
			if saving := best[i].saving + later; saving > best[j+1].saving {
				best[j+1] = move{saving, i, j}
			}
		}
	}
	for end := n; end > 0; end = min(best[end].from, best[end].to) {
		m, v := best[end], window[best[end].from]
		if m.from < m.to {
			copy(window[m.from:], window[m.from+1:m.to+1])
		} else {
			copy(window[m.to+1:], window[m.to:m.from])
		}
		window[m.to] = v
	}
	return best[n].saving
}
