package formula

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// Limits on the part of an order that one sweep rearranges.
const (
	widestWindow = 2048
	windowRoom   = 1 << 20 // its length times the depth of its deepest variable
)

// An improver is an iterated local search. It settles an order by sweeps of
// interleaving, and unsettles it by a sweep in which some costs are distorted.
type improver struct {
	*model
	run     family.Run
	sweeper interleaver
	depths  []int32
	noisy   []float64

	order     []int // of the used variables
	objective float64
	horizon   int     // how many tests of the order matter to the objective
	record    float64 // the best objective that this search has met
}

// improve is the improver that improves the order.
func (m *model) improve(run family.Run) {
	size := len(m.tree.nodes)
	s := &improver{
		model: m, run: run, depths: make([]int32, size), noisy: make([]float64, size), record: math.Inf(1),
		sweeper: interleaver{
			run: run, places: make([]int32, m.info.Items), start: make([]outcome, size), timelines: make([][]event, size),
		},
	}
	const leniency = 1e-4 // how much worse, typically, an order may be and still be built on
	var (
		kept          []int
		keptObjective float64
	)
	for {
		if best, objective := run.Best(); objective < s.record*(1-1e-9) {
			s.order = slices.DeleteFunc(slices.Clone(best), func(v int) bool { return !m.uses(v) })
			s.record, keptObjective = objective, math.Inf(1)
			if !s.measure() {
				return
			}
		} else if copy(s.order, kept); !s.measure() || !s.sweep(s.distort) {
			return
		}
		if !s.settle(keptObjective) {
			return
		}
		if s.objective < keptObjective*(1+leniency*run.Rand().ExpFloat64()) {
			kept, keptObjective = append(kept[:0], s.order...), s.objective
		}
	}
}

// settle sweeps until that gains little, or too little to catch up with a rival
// objective. It reports whether the run goes on.
func (s *improver) settle(rival float64) bool {
	for {
		before := s.objective
		if !s.sweep(nil) {
			if len(s.order) <= quicklyTraced {
				s.run.Offer(s.Complete(s.order))
			}
			return false
		}
		gain, enough := before-s.objective, 1e-3*before
		if s.objective < s.run.Cutoff() {
			s.run.Offer(s.Complete(s.order))
			s.record, enough = s.objective, 1e-7*before
		}
		if gain <= enough || s.objective-rival > 4*gain {
			return true
		}
	}
}

// quicklyTraced is the longest order that is still offered once the run has ended.
const quicklyTraced = 1 << 16

// measure sets the objective and the horizon of the order, and reports whether the run goes on.
func (s *improver) measure() bool {
	r := s.circuit.read()
	s.objective, s.horizon = 0, 0
	for i, v := range s.order {
		charge := s.costs[v] * r.result().unknown
		if s.objective += charge; charge > 1e-12*s.objective {
			s.horizon = i + 1
		}
		if !s.run.Spend(40 + r.set(v, s.tested[v])) {
			return false
		}
	}
	return true
}

// sweep interleaves a window of the order on a fresh split of the wide gates,
// with the costs that distort returns if it is given. It reports whether the run goes on.
func (s *improver) sweep(distort func(window []int) []float64) bool {
	w, rng := &s.sweeper, s.run.Rand()
	t := s.newTree(rng)
	for id := t.root - 1; id >= 0; id-- {
		if parent := t.nodes[id].parent; parent != none {
			s.depths[id] = s.depths[parent] + 1
		}
	}
	reach := min(len(s.order), 2*s.horizon+8)
	from, to := 0, s.windowEnd(0, reach)
	if to < s.horizon {
		from = max(0, rng.IntN(s.horizon)-to/2)
		to = s.windowEnd(from, reach)
	}
	for v := range t.variables {
		w.start[v] = untested
	}
	for _, v := range s.order[:from] {
		w.start[v] = s.tested[v]
	}
	t.evaluate(w.start)
	if w.tree, w.costs = t, s.costs; distort != nil {
		w.costs = distort(s.order[from:to])
	}
	return s.run.Spend(60*len(t.nodes)) && w.sweep(s.order[from:to], s.tested) && s.measure()
}

// windowEnd returns the end of the longest window that starts at from and stays within reach.
func (s *improver) windowEnd(from, reach int) int {
	to, depth := from, 0
	for ; to < min(reach, from+widestWindow); to++ {
		if depth = max(depth, int(s.depths[s.order[to]])); (to-from)*depth > windowRoom {
			break
		}
	}
	return to
}

// distort returns costs in which those beneath a few nodes are scaled at random.
func (s *improver) distort(window []int) []float64 {
	t, rng := s.sweeper.tree, s.run.Rand()
	for id := range s.noisy {
		s.noisy[id] = 1
	}
	for range 1 + rng.IntN(8) {
		id := int32(window[int(float64(len(window))*rng.Float64()*rng.Float64())])
		for range rng.IntN(int(s.depths[id])) {
			id = t.nodes[id].parent
		}
		s.noisy[id] *= math.Exp(1.5 * rng.NormFloat64())
	}
	for id := t.root; id >= 0; id-- {
		if parent := t.nodes[id].parent; parent != none {
			s.noisy[id] *= s.noisy[parent]
		}
		if t.isLeaf(id) {
			s.noisy[id] *= s.costs[id]
		}
	}
	return s.noisy
}
