package sequence

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

// NextJobs appends some jobs that can come next to an order, or none once the
// rest have no weight.
type NextJobs func(ctx context.Context, order []int) []int

// Blockwise makes a density oracle of a method that yields jobs. Jobs without
// weight join the block after them, and those that are left form the last block.
func (j *Jobs) Blockwise(next NextJobs) family.Oracle { return &blockwise{Jobs: j, next: next} }

type blockwise struct {
	*Jobs
	next  NextJobs
	order []int
}

func (b *blockwise) Next(ctx context.Context) (family.Block, error) {
	if b.order == nil {
		b.order = make([]int, 0, len(b.Durations))
	}
	var block family.Block
	start := len(b.order)
	for block.Weight == 0 && len(b.order) < len(b.Durations) {
		before := len(b.order)
		if b.order = b.next(ctx, b.order); ctx.Err() != nil {
			return block, ctx.Err()
		}
		if len(b.order) == before {
			b.order, before, block.Cost = b.Graph.Complete(b.order[:start]), start, 0
		}
		for _, job := range b.order[before:] {
			block.Cost += b.Durations[job]
			block.Weight += b.Weights[job]
		}
	}
	block.Items = b.order[start:]
	return block, nil
}
