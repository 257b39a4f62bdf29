package cover

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

const (
	// lookAhead is how many items beyond a free one are tried where no theorem asks for all.
	lookAhead = 64
	// provingWork is what a method may spend, beyond linear time, on keeping its
	// guarantee. After that it looks ahead a little way, so that no input takes for ever.
	provingWork = 10_000_000_000
	// widestRevisit is the most items of an element that are looked at again each
	// time it comes nearer. For wider ones that happens only near the end.
	widestRevisit = 64
)

// stems chooses the densest stem: a free item, and then items that each become
// free through the one before. In an in-forest where one predecessor is enough, a
// stem is a densest block. Elsewhere this is a heuristic, which counts a share of
// every element that an item brings nearer and so does not stall.
type stems struct {
	*constrained
	budget int // the work left for searching without a limit
	useful []bool
	keys   queue.Keyed
	path   []stemStep
	best   []int
}

// A stemStep is an item on the stem being tried.
type stemStep struct {
	item       int
	next       int // the first successor not yet tried
	cost, gain float64
}

func newStems(c *constrained, exact bool) *stems {
	s := &stems{constrained: c}
	if exact {
		s.budget = provingWork + 1000*c.incidences
	}
	return s
}

func (s *stems) choose(ctx context.Context, p *progress, take func(int) float64) bool {
	if s.useful == nil {
		s.useful = s.graph.Useful(func(item int) bool { return len(s.serves.Of(item)) > 0 })
		s.keys = queue.NewKeyed(s.info.Items)
		for item := range s.info.Items {
			s.revisit(p, item)
		}
	}
	if _, ok := s.keys.PopBest(ctx, func(item int) float64 { return s.densest(p, item) }); !ok {
		return false
	}
	for _, item := range s.best {
		s.keys.Drop(item)
		take(item)
	}
	for _, item := range s.best {
		for _, next := range s.graph.Successors.Of(item) {
			s.revisit(p, int(next))
		}
		for _, e := range s.serves.Of(item) {
			if members := s.members.Of(int(e)); p.short[e] > 0 && (len(members) <= widestRevisit || p.short[e] <= 2) {
				for _, member := range members {
					s.revisit(p, int(member))
				}
			}
		}
	}
	return s.budget > 0
}

// revisit has a free item rated afresh, since its density may have risen.
func (s *stems) revisit(p *progress, item int) {
	if s.useful[item] && p.Free(item) && !p.Has(item) {
		s.keys.Set(item, math.Inf(1))
	}
}

// densest finds the best stem from a free item, depth first, and returns its density.
func (s *stems) densest(p *progress, root int) float64 {
	best, saved, tried := -1.0, 0, 0 // the first saved items of the path are in s.best
	enter := func(item int, from stemStep) {
		step := stemStep{item: item, cost: from.cost + s.costs[item], gain: from.gain + p.promise(item)}
		s.path = append(s.path, step)
		s.budget -= 3 * p.Add(item)
		if density := family.Density(step.gain, step.cost); density > best {
			for best, s.best = density, s.best[:saved]; saved < len(s.path); saved++ {
				s.best = append(s.best, s.path[saved].item)
			}
		}
	}
	for enter(root, stemStep{}); len(s.path) > 0; {
		top := &s.path[len(s.path)-1]
		if successors := s.graph.Successors.Of(top.item); top.next < len(successors) && (s.budget > 0 || tried < lookAhead) {
			next := int(successors[top.next])
			if top.next, tried = top.next+1, tried+1; s.useful[next] && p.JustFree(next) {
				enter(next, *top)
			}
			continue
		}
		p.Remove(top.item)
		s.path = s.path[:len(s.path)-1]
		saved = min(saved, len(s.path))
	}
	return best
}
