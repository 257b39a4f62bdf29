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
// subadditive too, and the chain is within a factor of 4. The oracle is Minoux's lazy greedy.
func (m *model) bySingles(p setfunc.Problem) (family.Plan, bool) {
	if !p.Feasible.All() || !p.Cost.Shape.Is(setfunc.Supermodular) || !p.Weight.Shape.Is(setfunc.Submodular) {
		return family.Plan{}, false
	}
	c := m.newChain(p)
	c.pick = (&singles{chain: c}).next
	theorem := family.NoTheorem
	if p.Cost.Shape.Is(setfunc.Subadditive) {
		theorem = family.Subadditive
	}
	return c.plan(c.wording("densest single item", "least dense single item"), theorem), true
}

type singles struct {
	*chain
	ctx   context.Context // of the call that is running
	twins *twins
	queue *queue.Lazy // of the twins' leaders
	moved bool        // the last refresh found a new leader
}

func (s *singles) next(ctx context.Context) (family.Block, error) {
	if s.ctx = ctx; s.queue == nil {
		s.start()
	}
	for {
		best, ok := s.queue.Pop(ctx)
		if !ok || ctx.Err() != nil {
			return family.Block{}, ctx.Err()
		}
		if s.moved {
			s.queue.Push(best) // a lower item may tie with it
			continue
		}
		block := s.take(int(best.Index))
		s.twins.follow(block.Items)
		if leader := s.twins.leader(s.chain, int(best.Index)); leader >= 0 {
			s.queue.Push(queue.Entry{Key: best.Key, Index: int32(leader)})
		}
		return block, nil
	}
}

func (s *singles) start() {
	s.twins = newTwins(s.Problem)
	s.twins.follow(s.chosen)
	entries := make([]queue.Entry, 0, s.Len())
	for item := range s.Len() {
		if s.ctx.Err() == nil && s.twins.leader(s.chain, item) == item {
			entries = append(entries, queue.Entry{Index: int32(item)})
		}
	}
	s.refresh(entries)
	least := math.MaxFloat64
	for _, entry := range entries {
		if entry.Key > 0 {
			least = min(least, entry.Key)
		}
	}
	s.queue = queue.NewLazy(entries, least/keyFall, s.refresh)
}

func (s *singles) refresh(entries []queue.Entry) {
	for i, entry := range entries {
		if s.ctx.Err() != nil {
			return
		}
		item := s.twins.leader(s.chain, int(entry.Index))
		s.moved = item != int(entry.Index)
		entries[i] = queue.Entry{Key: family.Density(s.weight.Marginal(item), s.cost.Marginal(item)), Index: int32(item)}
	}
}
