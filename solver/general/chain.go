package general

import (
	"cmp"
	"context"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A chain is the forward greedy chain of a problem, which may be a dual. It is
// the part that all the density oracles share.
type chain struct {
	model *model
	setfunc.Problem
	cost, weight *setfunc.Cursor // at the items chosen
	chosen       []int

	// pick takes the next block. It takes none if no block has weight.
	pick func(context.Context) (family.Block, error)
	// idleFirst says that the next block is the items that end the order and add nothing.
	idleFirst bool
}

func (m *model) newChain(p setfunc.Problem) *chain {
	return &chain{
		model: m, Problem: p, cost: p.Cost.Cursor(), weight: p.Weight.Cursor(),
		chosen: make([]int, 0, p.Len()), idleFirst: p.IsDual() && !p.Feasible.Listed(),
	}
}

func (c *chain) plan(method string, theorem family.Theorem) family.Plan {
	return family.Plan{
		Method: method, Oracle: c, Theorem: theorem,
		Backward: c.IsDual(), TotalCost: c.model.problem.Cost.Total, Arrange: c.Feasible.Arrange,
	}
}

// wording returns the words for a forward or a backward chain.
func (c *chain) wording(forward, backward string) string {
	if c.IsDual() {
		return backward
	}
	return forward
}

func (c *chain) Next(ctx context.Context) (family.Block, error) {
	start := len(c.chosen)
	if c.idleFirst {
		c.idleFirst = false
		// Idle items that are free as well have no density, and join the next block.
		if block := c.take(idle(ctx, c.Dual())...); block.Weight > 0 {
			return block, cmp.Or(ctx.Err(), c.Err())
		}
	}
	block, err := c.pick(ctx)
	if err = cmp.Or(c.Err(), err, ctx.Err()); err != nil {
		return family.Block{}, err
	}
	if len(block.Items) == 0 {
		rest := c.take(c.rest()...)
		block.Cost, block.Weight = rest.Cost, rest.Weight
	}
	block.Items = c.chosen[start:]
	return block, c.Err()
}

// take adds items to the chain, and returns them as a block.
func (c *chain) take(items ...int) family.Block {
	start := len(c.chosen)
	c.chosen = append(c.chosen, items...)
	block := family.Block{Items: c.chosen[start:]}
	for _, item := range items {
		block.Cost += c.cost.Move(item)
		block.Weight += c.weight.Move(item)
	}
	return block
}

// rest returns the items that are not chosen, so that the final order has them
// in input order as far as precedence allows.
func (c *chain) rest() []int {
	if !c.IsDual() {
		return c.model.Complete(c.chosen)[len(c.chosen):]
	}
	rest := family.AppendRest(c.chosen, c.Len())[len(c.chosen):]
	c.Feasible.Arrange(rest)
	return rest
}

// Remaining returns the cost and the weight that the chain has yet to add, summed
// afresh from the other end.
func (c *chain) Remaining() (cost, weight float64) {
	costs, weights := c.Cost.Dual().Cursor(), c.Weight.Dual().Cursor()
	for item := range c.Len() {
		if !c.cost.Has(item) {
			cost += costs.Move(item)
			weight += weights.Move(item)
		}
	}
	return cost, weight
}
