package general

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

// cut divides the unchosen items of a feasible order into blocks, each the densest
// start of what is left. The items after the last one with weight are in no block.
// This is the pool-adjacent-violators algorithm. The chain is the same afterwards,
// unless ctx ends.
func (c *chain) cut(ctx context.Context, order []int) []family.Block {
	items := make([]int, 0, len(order))
	var blocks []family.Block
	density := func(b family.Block) float64 { return family.Density(b.Weight, b.Cost) }
	for _, item := range order {
		if ctx.Err() != nil {
			return nil
		}
		if c.cost.Has(item) {
			continue
		}
		items = append(items, item)
		block := family.Block{Items: items[len(items)-1:], Cost: c.cost.Move(item), Weight: c.weight.Move(item)}
		for len(blocks) > 0 && density(block) > density(blocks[len(blocks)-1]) {
			last := blocks[len(blocks)-1]
			blocks = blocks[:len(blocks)-1]
			block = family.Block{
				Items: last.Items[:len(last.Items)+len(block.Items)],
				Cost:  last.Cost + block.Cost, Weight: last.Weight + block.Weight,
			}
		}
		blocks = append(blocks, block)
	}
	for _, item := range items {
		c.cost.Flip(item)
		c.weight.Flip(item)
	}
	for len(blocks) > 0 && blocks[len(blocks)-1].Weight == 0 {
		blocks = blocks[:len(blocks)-1]
	}
	return blocks
}

// follow makes the chain take the given blocks in turn.
func (c *chain) follow(blocks []family.Block) {
	c.pick = func(context.Context) (family.Block, error) {
		if len(blocks) == 0 {
			return family.Block{}, nil
		}
		block := blocks[0]
		blocks = blocks[1:]
		c.take(block.Items...)
		return block, nil
	}
}

// along returns the chain that keeps to a feasible order.
func (c *chain) along(order []int) *chain {
	c.pick = func(ctx context.Context) (family.Block, error) {
		c.follow(c.cut(ctx, order))
		return c.pick(ctx)
	}
	return c
}
