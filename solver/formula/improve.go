package formula

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An improver is an iterated local search. It descends by sweeps of interleaving,
// and perturbs the best order by a sweep in which some costs are distorted, which
// is the noising method.
//
// See Lourenço, Martin and Stützle (2003), "Iterated local search", and Charon and
// Hudry (1993), "The noising method: a new method for combinatorial optimization".
type improver struct {
	*model
	run     family.Run
	sweeper interleaver
	depths  []int32
	noisy   []float64

	order     []int // of the used variables
	objective float64
	horizon   int // how many tests of the order matter to the objective
}

// improve is the improver that improves the order.
func (m *model) improve(run family.Run) {
	size := len(m.tree.nodes)
	s := &improver{
		model: m, run: run, depths: make([]int32, size), noisy: make([]float64, size),
		sweeper: interleaver{
			run: run, tree: m.tree, places: make([]int32, m.info.Items), start: make([]outcome, m.info.Items), timelines: make([][]event, size),
		},
	}
	for id, node := range slices.Backward(m.tree.nodes) {
		if node.parent != none {
			s.depths[id] = s.depths[node.parent] + 1
		}
	}
	for perturb := false; ; perturb = true {
		best, _ := run.Best()
		s.order = slices.DeleteFunc(append(s.order[:0], best...), func(v int) bool { return !m.uses(v) })
		if !s.measure() || perturb && !s.sweep(true) || !s.descend() {
			return
		}
	}
}

// descend sweeps until that gains little, and reports whether the run goes on.
func (s *improver) descend() bool {
	for {
		before, enough := s.objective, leastGain
		going := s.sweep(false)
		if going && s.objective < s.run.Cutoff() || !going && len(s.order) <= quicklyTraced {
			s.run.Offer(s.Complete(s.order))
			enough = leastGainOnRecord
		}
		if !going || before-s.objective <= enough*before {
			return going
		}
	}
}

// measure sets the objective and the horizon of the order, and reports whether the run goes on.
func (s *improver) measure() bool {
	s.objective, s.horizon = 0, 0
	return s.charge(s.run, s.order, func(place int, charge float64) {
		if s.objective += charge; charge > tie*s.objective {
			s.horizon = place + 1
		}
	})
}

// sweep interleaves a window of the order, with the costs distorted if asked. It
// reports whether the run goes on.
func (s *improver) sweep(distorted bool) bool {
	w, t := &s.sweeper, s.tree
	reach := min(len(s.order), 2*s.horizon+8)
	from, to := 0, s.windowEnd(0, reach)
	if to < s.horizon {
		from = max(0, s.run.Rand().IntN(s.horizon)-to/2)
		to = s.windowEnd(from, reach)
	}
	for v := range t.variables {
		w.start[v] = untested
	}
	for _, v := range s.order[:from] {
		w.start[v] = s.tested[v]
	}
	if w.costs = s.costs; distorted {
		w.costs = s.distort(s.order[from:to])
	}
	return s.run.Spend(20*len(t.nodes)) && w.sweep(s.order[from:to], s.tested) && s.measure()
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
	t, rng := s.tree, s.run.Rand()
	for id := range s.noisy {
		s.noisy[id] = 1
	}
	for range 1 + rng.IntN(mostDistorted) {
		id := int32(window[int(float64(len(window))*rng.Float64()*rng.Float64())])
		for range rng.IntN(int(s.depths[id])) {
			id = t.nodes[id].parent
		}
		s.noisy[id] *= math.Exp(distortion * rng.NormFloat64())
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
