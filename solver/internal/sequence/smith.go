package sequence

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// SmithBound returns a lower bound for items of which none can gain more than its
// own share: the objective of running them in order of density, as if they had no
// precedence. If the shares overlap, total is the weight that must be gained, and
// otherwise it is +Inf. If ctx ends, the bound is weaker.
//
// See Smith (1956), "Various optimizers for single-stage production".
func SmithBound(ctx context.Context, costs, shares []float64, total float64) float64 {
	entries, floor := make([]queue.Entry, len(costs)), math.MaxFloat64
	refresh := func(entries []queue.Entry) {
		for i, e := range entries {
			entries[i].Key = family.Density(shares[e.Index], costs[e.Index])
		}
	}
	for i := range entries {
		entries[i] = queue.Entry{Key: family.Density(shares[i], costs[i]), Index: int32(i)}
		if shares[i] > 0 {
			floor = min(floor, entries[i].Key)
		}
	}
	// Where the shares overlap, an item may be cut short, so each gains as it runs.
	overlap := !math.IsInf(total, 1)
	bound, spent := 0.0, 0.0
	total *= 1 - 1e-9 // what is left is a difference, and must not be rounding error
	for q := queue.NewLazy(entries, floor, refresh); total > 0; {
		e, ok := q.Pop(ctx)
		if !ok {
			break
		}
		if gain := shares[e.Index]; overlap {
			gain = min(gain, total)
			bound, total = bound+gain*(spent+gain/e.Key/2), total-gain
		} else {
			bound += gain * (spent + costs[e.Index])
		}
		spent += costs[e.Index]
	}
	return bound
}
