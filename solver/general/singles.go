package general

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// bySingles is for a supermodular cost and a submodular weight, where a single
// item is a densest block and densities only fall. If the cost is modular, it is
// subadditive too, and the chain is within a factor of 4.
func (m *model) bySingles(p setfunc.Problem) (family.Plan, bool) {
	if !p.Feasible.All() || !p.Cost.Shape.Is(setfunc.Supermodular) || !p.Weight.Shape.Is(setfunc.Submodular) {
		return family.Plan{}, false
	}
	c := m.newChain(p)
	var (
		lazy    *queue.Lazy
		current context.Context // of the call that is running
	)
	refresh := func(entries []queue.Entry) {
		for i, entry := range entries {
			if item := int(entry.Index); current.Err() == nil && !c.cost.Has(item) {
				entries[i].Key = family.Density(c.weight.Marginal(item), c.cost.Marginal(item))
			}
		}
	}
	c.pick = func(ctx context.Context) (family.Block, error) {
		if current = ctx; lazy == nil {
			lazy = newLazy(p.Len(), refresh)
		}
		best, ok := lazy.Pop(ctx)
		if !ok {
			return family.Block{}, nil
		}
		return c.take(int(best.Index)), nil
	}
	theorem := family.NoTheorem
	if p.Cost.Shape.Is(setfunc.Subadditive) {
		theorem = family.Subadditive
	}
	return c.plan(c.wording("densest single item", "least dense single item"), theorem), true
}

// newLazy returns a queue of n items at their true keys.
func newLazy(n int, refresh func([]queue.Entry)) *queue.Lazy {
	entries := make([]queue.Entry, n)
	for item := range entries {
		entries[item].Index = int32(item)
	}
	refresh(entries)
	least := math.MaxFloat64
	for _, entry := range entries {
		if entry.Key > 0 {
			least = min(least, entry.Key)
		}
	}
	const room = 64 // for the keys to fall
	return queue.NewLazy(entries, least/room, refresh)
}
