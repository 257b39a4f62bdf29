package team

import (
	"math"
	"slices"
)

var never = math.Inf(1)

// A clock knows when the items placed so far finish, and so when others may begin.
type clock struct {
	*Model
	finish  []float64 // of each item; never, until it is placed
	reached []float64 // in a network, the same for each vertex
}

func (m *Model) newClock() *clock {
	c := &clock{Model: m, finish: slices.Repeat([]float64{never}, len(m.items))}
	if m.Network != nil {
		c.reached = slices.Repeat([]float64{never}, len(m.Elements.Weights))
		c.reached[m.Network.Root] = 0
	}
	return c
}

// ready returns the soonest start that the placed items allow, which may be never.
func (c *clock) ready(item int) float64 {
	if c.Network != nil {
		link := &c.Network.Links[item]
		return min(c.reached[link.U], c.reached[link.V])
	}
	ready := c.items[item].release
	if c.waits == nil || len(c.waits[item]) == 0 {
		return ready
	}
	if c.Precedence.Any {
		first := never
		for _, w := range c.waits[item] {
			first = sooner(first, c.finish[w.before]+w.lag)
		}
		return later(ready, first)
	}
	for _, w := range c.waits[item] {
		ready = later(ready, c.finish[w.before]+w.lag)
	}
	return ready
}

// place notes when an item finishes.
func (c *clock) place(item int, finish float64) {
	if c.finish[item] = finish; c.Network != nil {
		link := &c.Network.Links[item]
		c.reached[link.U], c.reached[link.V] = min(c.reached[link.U], finish), min(c.reached[link.V], finish)
	}
}

// sooner and later are min and max for times, which are never negative and so are
// in the order of their bits. They compile to no branch and no test for NaN.
func sooner(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

func later(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// A tally says what items gain, as they finish one after another.
type tally struct {
	*Elements
	short []int32 // how many more items each element needs
	open  int     // how many elements with weight need more
}

// reset forgets all items. The elements may be nil.
func (t *tally) reset(e *Elements) {
	if t.Elements = e; e != nil {
		t.short, t.open = append(t.short[:0], e.Needs...), e.weighty
	}
}

func (t *tally) take(item int) (gain float64) {
	if t.open == 0 {
		return 0
	}
	for _, e := range t.Serves.Of(item) {
		if t.short[e]--; t.short[e] == 0 && t.Weights[e] > 0 {
			gain += t.Weights[e]
			t.open--
		}
	}
	return gain
}

// A freeTree is a tournament tree of the times at which the lanes are free.
type freeTree []float64

func newFreeTree(available []float64) freeTree {
	leaves := 1
	for leaves < len(available) {
		leaves *= 2
	}
	t := freeTree(slices.Repeat([]float64{never}, 2*leaves))
	copy(t[leaves:], available)
	for i := leaves - 1; i > 0; i-- {
		t[i] = min(t[2*i], t[2*i+1])
	}
	return t
}

func (t freeTree) at(lane int32) float64 { return t[len(t)/2+int(lane)] }

func (t freeTree) set(lane int32, free float64) {
	i := len(t)/2 + int(lane)
	for t[i] = free; i > 1; i /= 2 {
		t[i/2] = min(t[i], t[i^1])
	}
}

// first returns the lowest of the lanes on which an item that is ready at a time starts soonest.
func (t freeTree) first(ready float64) int32 {
	i, start := 1, max(ready, t[1])
	for i < len(t)/2 {
		if i *= 2; t[i] > start {
			i++
		}
	}
	return int32(i - len(t)/2)
}
