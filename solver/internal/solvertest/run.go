package solvertest

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver/internal/family"
)

// A Run lets one improver run alone from the input order, and keeps its bound as it
// was reported, so that a test can hold that to the optimum.
type Run struct {
	family.Trace
	Bound float64

	t     testing.TB
	model family.Model
	left  int
	rng   *rand.Rand
}

// NewRun returns a run that ends after the given work.
func NewRun(t testing.TB, model family.Model, work int) *Run {
	t.Helper()
	trace, err := model.Trace(model.Complete(nil))
	if err != nil {
		t.Fatal(err)
	}
	return NewRunFrom(t, model, trace, work)
}

// NewRunFrom is [NewRun] from another order than the input's.
func NewRunFrom(t testing.TB, model family.Model, trace family.Trace, work int) *Run {
	return &Run{Trace: trace, t: t, model: model, left: work, rng: rand.New(rand.NewPCG(1, 2))}
}

// Spend implements [family.Run].
func (r *Run) Spend(work int) bool {
	r.left -= work
	return r.left > 0
}

// Offer implements [family.Run].
func (r *Run) Offer(order []int) { r.OfferSchedule(order, nil) }

// Schedule implements [family.Run].
func (r *Run) Schedule() family.Trace { return r.Trace }

// OfferSchedule implements [family.Run].
func (r *Run) OfferSchedule(order, workers []int) {
	trace, err := family.Settled(r.model, slices.Clone(order), workers)
	if err != nil {
		r.t.Fatal(err)
	}
	if trace.Objective < r.Objective {
		r.Trace = trace
	}
}

// Timed implements [family.Run].
func (r *Run) Timed() bool { return false }

// Best implements [family.Run].
func (r *Run) Best() ([]int, float64) { return r.Order, r.Objective }

// Cutoff implements [family.Run].
func (r *Run) Cutoff() float64 { return r.Objective * (1 - family.Rounding) }

// Raise implements [family.Run].
func (r *Run) Raise(bound float64) { r.Bound = max(r.Bound, bound) }

// ProveOptimal implements [family.Run].
func (r *Run) ProveOptimal() { r.Raise(r.Objective) }

// Rand implements [family.Run].
func (r *Run) Rand() *rand.Rand { return r.rng }

// Context implements [family.Run].
func (r *Run) Context() context.Context { return r.t.Context() }
