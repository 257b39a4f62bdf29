package general

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// twins groups the items that have the same modular cost and the same values in
// the weight's powers and failures. Those terms lower every density at every step,
// so a lazy queue would refresh all tied items each time. Twins are ranked by the
// other terms alone, and only their leader need be in the queue.
//
// A nil *twins has each item in a group of its own.
type twins struct {
	others *setfunc.Cursor
	group  []int32
	heaps  []queue.Heap // keys may be too high
}

// newTwins returns nil if groups would not help.
func newTwins(p setfunc.Problem) *twins {
	others, traits := p.Weight.WithoutCurves()
	if len(traits) == 0 || !p.Cost.Shape.Is(setfunc.Modular) {
		return nil
	}
	traits = append(traits, p.Cost.Singletons())
	compare := func(a, b int) int {
		for _, values := range traits {
			if order := cmp.Compare(values[a], values[b]); order != 0 {
				return order
			}
		}
		return 0
	}
	items := family.AppendRest(nil, p.Len())
	slices.SortFunc(items, compare)
	t := &twins{others: others.Cursor(), group: make([]int32, len(items))}
	for i, item := range items {
		if i == 0 || compare(items[i-1], item) != 0 {
			t.heaps = append(t.heaps, nil)
		}
		t.group[item] = int32(len(t.heaps) - 1)
		t.heaps[len(t.heaps)-1].Push(queue.Entry{Key: t.others.Marginal(item), Index: int32(item)})
	}
	return t
}

// leader returns the densest unchosen twin of an item, or −1 if none is left.
func (t *twins) leader(c *chain, item int) int {
	if t == nil {
		if c.cost.Has(item) {
			return -1
		}
		return item
	}
	for heap := &t.heaps[t.group[item]]; len(*heap) > 0; {
		top := (*heap)[0]
		if c.cost.Has(int(top.Index)) {
			heap.Pop()
		} else if key := t.others.Marginal(int(top.Index)); key < top.Key {
			heap.Pop()
			heap.Push(queue.Entry{Key: key, Index: top.Index})
		} else {
			return int(top.Index)
		}
	}
	return -1
}

// follow takes note of items that the chain has taken.
func (t *twins) follow(items []int) {
	if t == nil {
		return
	}
	for _, item := range items {
		t.others.Flip(item)
	}
}
