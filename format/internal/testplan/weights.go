package testplan

import (
	"slices"

	"github.com/minsum/minsum/format/internal/history"
)

// The model of where the next failure is. These were chosen by replaying the public
// histories of IOF/ROL and dune, where halving or doubling any of them moved the time to
// the first failure by a few hundredths of itself.
const (
	// fading is the share of its weight that a failed run loses to each later one.
	fading = 0.05
	// flakyWeight is what a failure counts for if a retry passed.
	flakyWeight = 0.4
	// ownShare of a risk stays with its tests, each on its own, once one of them has run:
	// the next failure may be like a past one, and yet miss the test that was chosen.
	ownShare = 0.3
	// unseenShare is the weight of failures unlike any so far, beside 1 for past ones.
	unseenShare = 0.1
	// newFactor is how many times its part of that a new test has. New tests also share as much again.
	newFactor = 10
)

// The weights of a change, beside 1 for past failures. No public history comes with
// changes, so these are not fitted: they put each tier well ahead of the next.
var tierShares = [...]float64{untouched: unseenShare, inChangedFile: 0.3, changed: 3}

// forgotten is the weight below which a run is left out, some 270 failed runs back.
const forgotten = 1e-6

// A weighing is the elements of the cover. The first are the suite's pieces of code.
type weighing struct {
	sets    [][]uint32
	weights []float64
	own     []float64 // for each test, the weight of an element that only it covers
}

// add makes an element that some tests cover.
func (w *weighing) add(weight float64, lists ...[]uint32) {
	for _, test := range slices.Concat(lists...) {
		w.sets[test] = append(w.sets[test], uint32(len(w.weights)))
	}
	w.weights = append(w.weights, weight)
}

// weigh returns the elements. If they are to be chances, they sum to 1, so that the
// objective is the expected time to the first failure. Else the code keeps its weights.
//
// Each product is converted, which keeps a machine from fusing it with a sum: all shards must agree.
func (s *suite) weigh(chances bool) *weighing {
	w := &weighing{sets: s.sets, weights: make([]float64, len(s.code)), own: make([]float64, len(s.names))}
	unseen := 0.0
	if chances {
		scale := 1.0
		if s.past != nil {
			scale = max(1, w.addFailures(s.past.Failures))
		}
		unseen = scale * unseenShare
		for t := range tier(len(tierShares)) {
			w.spread(s, t, scale*tierShares[t])
		}
	} else {
		for e, p := range s.code {
			w.weights[e], unseen = p.size, unseen+p.size
		}
	}
	fresh := float64(len(slices.DeleteFunc(slices.Clone(s.fresh), func(is bool) bool { return !is })))
	for test, own := range w.own {
		if s.fresh[test] {
			own += float64(unseen * (newFactor/float64(len(s.names)) + 1/fresh))
		}
		if own > 0 {
			w.add(own, []uint32{uint32(test)})
		}
	}
	if chances {
		w.normalize()
	}
	return w
}

// addFailures makes an element of each failed run, and returns their total weight.
// A run weighs less the more of it failed, since it then says less about any one test.
// A test keeps for itself a part of just one run, the weightiest, so that tests which
// always fail together do not add up to more than one that seldom fails, but alone.
func (w *weighing) addFailures(failures []history.Failure) (total float64) {
	age := 1.0
	for _, f := range slices.Backward(failures) {
		telling, count := 1-f.Breadth, float64(len(f.Failed)+len(f.Flaky))
		weight := age * telling
		for _, test := range f.Failed {
			w.own[test] = max(w.own[test], weight*ownShare/count)
		}
		for _, test := range f.Flaky {
			w.own[test] = max(w.own[test], weight*ownShare/count*flakyWeight)
		}
		shared := weight * (1 - ownShare)
		if len(f.Flaky) > 0 {
			w.add(shared*flakyWeight, f.Failed, f.Flaky)
			shared *= 1 - flakyWeight
		}
		if len(f.Failed) > 0 {
			w.add(shared, f.Failed)
		} else {
			telling *= flakyWeight
		}
		if total, age = total+float64(age*telling), age*(1-float64(fading*telling)); age < forgotten {
			break
		}
	}
	return total
}

// spread gives a weight to the code of a tier and of those above it, and a share of it
// to the tests that run such code. All tests have a part in the lowest tier.
func (w *weighing) spread(s *suite, t tier, weight float64) {
	counts := func(p piece) bool { return p.tier >= t && (t > untouched || !p.byName) }
	size := 0.0
	for _, p := range s.code {
		if counts(p) {
			size += p.size
		}
	}
	if size > 0 {
		for e, p := range s.code {
			if counts(p) {
				w.weights[e] += float64(weight * (1 - ownShare) * (p.size / size))
			}
		}
		weight *= ownShare
	}
	var tests []int
	for test, set := range w.sets {
		if t == untouched || slices.ContainsFunc(set, func(e uint32) bool { return int(e) < len(s.code) && counts(s.code[e]) }) {
			tests = append(tests, test)
		}
	}
	for _, test := range tests {
		w.own[test] += weight / float64(len(tests))
	}
}

// leastWeight is the smallest that the solver takes, apart from 0.
const leastWeight = 1e-100

func (w *weighing) normalize() {
	total := 0.0
	for _, weight := range w.weights {
		total += weight
	}
	for e, weight := range w.weights {
		if weight > 0 {
			w.weights[e] = max(weight/total, leastWeight)
		}
	}
}
