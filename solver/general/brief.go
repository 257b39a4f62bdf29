package general

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// proveBriefly gives the greedy steps a bound.
func (m *model) proveBriefly(run family.Run) {
	if m.info.Items <= brieflyPriced {
		m.price(&family.Allowance{Run: run, Work: prices.BriefWork})
	}
	relax(run, m.problem, briefWork)
	run.Raise(singletonBound(run.Context(), m.problem))
}

// singletonBound holds for any monotone functions: a set costs no less than its dearest
// item alone, so what a budget gains is at most the weight of all the items within it.
func singletonBound(ctx context.Context, p setfunc.Problem) (bound float64) {
	cost, weight, alone := p.Cost.Cursor(), p.Weight.Cursor(), make([]float64, p.Len())
	for item := 0; item < len(alone) && ctx.Err() == nil; item++ {
		alone[item] = cost.Marginal(item)
	}
	for _, item := range slices.Backward(queue.Ranked(ctx, len(alone), func(item int32) float64 { return alone[item] })) {
		if ctx.Err() != nil {
			return 0
		}
		bound += alone[item] * weight.Move(int(item))
	}
	if p.Err() != nil {
		return 0
	}
	return bound
}
