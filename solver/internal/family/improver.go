package family

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/memory"
)

// An Improver improves the order, the bound or both, until [Run.Spend] returns
// false or it has nothing left to try. It never reads the clock and starts no
// goroutine, so that a run without a time limit can be repeated exactly.
type Improver func(Run)

// FixedWork is how much each improver may spend when there is no time limit.
const FixedWork = 400_000_000

// Rounding is the relative difference below which two objectives count as equal.
const Rounding = 1e-13

// Slack is the relative rounding error that a computed bound may carry.
const Slack = 1e-9

// Cutoff returns the least computed bound that rules out an objective below the given one.
func Cutoff(objective float64, whole bool) float64 {
	if whole {
		return objective - max(0, 1-1e-6-objective*Slack)
	}
	return objective * (1 - Rounding)
}

// A Run is one improver's view of the improvement loop.
type Run interface {
	// Spend records work done and reports whether to go on. A unit is about a
	// nanosecond: one pass through a simple inner loop. Call it at least every
	// few milliseconds, set-up included. It is cheap, and it is where news from
	// the other improvers arrives. What is offered or raised after it has returned
	// false still counts.
	Spend(work int) bool

	// Timed reports whether the run ends by the clock rather than after [FixedWork].
	Timed() bool

	// Best returns the best order known to this improver. It must not be changed.
	Best() (order []int, objective float64)

	// Schedule returns the trace of that order, which must not be changed either.
	Schedule() Trace

	// Cutoff returns the value at which a lower bound, computed with ordinary
	// rounding errors, shows that no order beats Best.
	Cutoff() float64

	// Offer evaluates a feasible order and keeps a copy if it beats Best. It
	// costs a call of [Model.Trace], which the improver should Spend.
	Offer(order []int)

	// OfferSchedule is Offer for a [Staffed] model, with the workers of the first items.
	OfferSchedule(order, workers []int)

	// Raise reports a lower bound on the optimum. The loop allows for relative
	// rounding errors of [Slack], and rounds up where objectives are whole.
	Raise(bound float64)

	// ProveOptimal reports that no order beats Best.
	ProveOptimal()

	// Rand returns this improver's source of randomness.
	Rand() *rand.Rand

	// Context ends when the run does. It is for long calls that take no Run.
	Context() context.Context
}

// Claim returns an improver's claim on memory for a purpose. Whatever may grow to many times
// the size of the problem must hold its memory first, and give up as at its cap if that fails.
func Claim(run Run, purpose string) *memory.Claim { return memory.For(run.Context(), purpose) }

// Sharing returns improvers that all need one costly value, which is made once and
// which they only read. Each is charged the work of making it. If the run ends
// meanwhile, prepare may return anything.
func Sharing[T any](work int, prepare func(context.Context) T, searches []func(T, Run)) []Improver {
	var (
		once      sync.Once
		shared    T
		ready     bool
		improvers []Improver
	)
	for _, search := range searches {
		improvers = append(improvers, func(run Run) {
			if !run.Spend(work) {
				return
			}
			once.Do(func() {
				shared = prepare(run.Context())
				ready = run.Context().Err() == nil
			})
			if ready {
				search(shared, run)
			}
		})
	}
	return improvers
}

// ProveAndImprove returns one search that proves, and enough that improve to fill the cores.
func ProveAndImprove[S any](cores int, prove, improve S) []S {
	return append([]S{prove}, slices.Repeat([]S{improve}, max(cores-1, 1))...)
}
