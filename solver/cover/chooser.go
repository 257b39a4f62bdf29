package cover

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

// A chooser is a greedy method for a constrained cover.
type chooser interface {
	// choose calls take for the items of the next block, in a feasible order, and
	// reports whether the block is as dense as the method's theorem asks. It takes
	// nothing only if ctx has ended.
	choose(ctx context.Context, p *progress, take func(item int) (gain float64)) (proven bool)
}

// An oracle makes steps of a chooser's blocks. A block without weight joins the next.
type oracle struct {
	*progress
	chooser
	order []int
}

func (c *constrained) newOracle(method chooser) *oracle {
	return &oracle{progress: c.newProgress(), chooser: method}
}

func (o *oracle) Next(ctx context.Context) (family.Block, error) {
	var block family.Block
	start := len(o.order)
	take := func(item int) float64 {
		gain := o.take(item)
		o.order, block.Cost, block.Weight = append(o.order, item), block.Cost+o.costs[item], block.Weight+gain
		return gain
	}
	if o.open == 0 {
		for _, item := range o.graph.Complete(o.order)[start:] {
			take(item)
		}
	}
	for block.Weight == 0 && o.open > 0 && ctx.Err() == nil {
		block.Unproven = !o.choose(ctx, o.progress, take) || block.Unproven
	}
	block.Items = o.order[start:]
	return block, ctx.Err()
}
