package solver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A run implements family.Run, where its methods are documented. The board reads
// it only while its improver is waiting there or has returned.
type run struct {
	standing
	board         *board
	ctx           context.Context // the board's, with claims on memory that end with the improver
	rand          *rand.Rand
	work, horizon int64
	done          bool
}

func (r *run) Spend(work int) bool {
	if r.work += int64(work); r.work >= r.horizon {
		r.board.visit(r)
		runtime.Gosched() // so that short calls need not wait out the time slices of long solves
	}
	return r.board.ctx.Err() == nil
}

func (r *run) Offer(order []int) { r.OfferSchedule(order, nil) }

func (r *run) OfferSchedule(order, workers []int) {
	trace, err := family.Settled(r.board.model, slices.Clone(order), workers)
	if err != nil {
		// Not wrapped: the fault is the solver's, and must not pass for bad input.
		r.board.fail(fmt.Errorf("an improved order is not feasible: %s", err.Error()))
		return
	}
	r.offer(trace)
}

func (r *run) Timed() bool              { return r.board.timed }
func (r *run) Best() ([]int, float64)   { return r.best.Order, r.best.Objective }
func (r *run) Schedule() family.Trace   { return r.best }
func (r *run) Cutoff() float64          { return r.cutoff() }
func (r *run) Raise(bound float64)      { r.raise(bound) }
func (r *run) ProveOptimal()            { r.raiseExactly(r.best.Objective) }
func (r *run) Rand() *rand.Rand         { return r.rand }
func (r *run) Context() context.Context { return r.ctx }
