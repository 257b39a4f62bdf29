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
// otherwise it is +Inf. If ctx ends, the bound is 0.
//
// See Smith (1956), "Various optimizers for single-stage production".
func SmithBound(ctx context.Context, costs, shares []float64, total float64) float64 {
	density := func(item int32) float64 { return family.Density(shares[item], costs[item]) }
	order := queue.Ranked(ctx, len(costs), density)
	if ctx.Err() != nil {
		return 0
	}
	// Where the shares overlap, an item may be cut short, so each gains as it runs.
	overlap := !math.IsInf(total, 1)
	bound, spent := 0.0, 0.0
	total *= 1 - 1e-9 // what is left is a difference, and must not be rounding error
	for _, item := range order {
		if total <= 0 || shares[item] == 0 {
			break
		}
		if gain := shares[item]; overlap {
			gain = min(gain, total)
			bound, total = bound+gain*(spent+gain/density(item)/2), total-gain
		} else {
			bound += gain * (spent + costs[item])
		}
		spent += costs[item]
	}
	return bound
}
