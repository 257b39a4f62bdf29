package cover

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// closures chooses the densest closure, which is an item with all the predecessors
// that it still waits for, or all that is left if that is denser. The densest block
// has at most n items, so the best closure is within a factor of n. With equal
// costs, a block of more than √n items is within √n of all that is left, and a
// smaller one within √n of one of its closures.
//
// A closure's gain only falls and its cost is kept up to date, so their quotient
// is an upper bound and few closures have to be walked in a step.
//
// See McClintock, Mestre and Wirth (2017), "Precedence-constrained min sum set cover".
type closures struct {
	*constrained
	budget   int // the work left before the look-ahead takes over
	fallback *stems
	keys     queue.Keyed
	known    []closureValue
	seen     []int // the number of the last walk that met each item
	walks    int
	block    []int // the closure that was last rated, in a feasible order
	stack    []stemStep

	left, summed closureValue // all that is left: now, and when it was last summed
}

// A closureValue is a closure's gain and cost when it was last walked, and its cost now.
type closureValue struct{ gain, cost, costNow float64 }

func newClosures(c *constrained) *closures {
	n := c.info.Items
	o := &closures{
		constrained: c, budget: provingWork + 1000*c.incidences, fallback: newStems(c, false),
		keys: queue.NewKeyed(n), known: make([]closureValue, n), seen: make([]int, n),
	}
	for item := range n {
		if len(c.serves.Of(item)) > 0 {
			o.keys.Set(item, math.Inf(1))
		}
	}
	return o
}

func (o *closures) choose(ctx context.Context, p *progress, take func(int) float64) bool {
	// To match all that is left, it is enough to take closures until they are as dense.
	target := o.densityLeft(p)
	for cost, gain := 0.0, 0.0; p.open > 0 && (gain == 0 || family.Density(gain, cost) < target); {
		_, ok := o.keys.PopBest(ctx, func(item int) float64 { return o.rate(p, item) })
		if o.budget <= 0 {
			return o.fallback.choose(ctx, p, take)
		}
		if !ok {
			return false
		}
		for _, item := range o.block {
			o.keys.Drop(item)
			gained := take(item)
			cost, gain = cost+o.costs[item], gain+gained
			o.left.cost, o.left.gain = o.left.cost-o.costs[item], o.left.gain-gained
		}
		for _, item := range o.block {
			if ctx.Err() == nil && o.budget > 0 {
				o.discount(p, item)
			}
		}
	}
	return true
}

// densityLeft returns the density of all that is left. Its sums are kept by
// subtraction, and taken afresh when they have shrunk enough for rounding to matter.
func (o *closures) densityLeft(p *progress) float64 {
	if o.left.cost < o.summed.cost/1000 || o.left.gain <= o.summed.gain/1000 {
		o.summed.cost = 0
		for item, cost := range o.costs {
			if !p.Has(item) {
				o.summed.cost += cost
			}
		}
		_, o.summed.gain, _ = recounted{p}.Value()
		o.left = o.summed
		o.budget -= len(o.costs) + len(o.worth)
	}
	return family.Density(o.left.gain, o.left.cost)
}

// rate walks an item's closure and returns its density.
func (o *closures) rate(p *progress, root int) float64 {
	if o.budget <= 0 {
		return math.Inf(1) // ends the search
	}
	var value closureValue
	o.walks++
	o.block, o.stack = o.block[:0], append(o.stack, stemStep{item: root})
	for len(o.stack) > 0 {
		top := &o.stack[len(o.stack)-1]
		if before := o.graph.Predecessors.Of(top.item); top.next < len(before) {
			item := int(before[top.next])
			if top.next++; !p.Has(item) && o.seen[item] != o.walks {
				o.seen[item], o.stack = o.walks, append(o.stack, stemStep{item: item})
			}
			continue
		}
		value.cost, value.gain = value.cost+o.costs[top.item], value.gain+p.take(top.item)
		o.budget -= 3*p.work(top.item) + 4*top.next
		o.block, o.stack = append(o.block, top.item), o.stack[:len(o.stack)-1]
	}
	for _, item := range o.block {
		p.Remove(item)
	}
	value.costNow = value.cost
	o.known[root] = value
	return family.Density(value.gain, value.cost)
}

// discount takes the cost of an item that is done out of the closures after it.
func (o *closures) discount(p *progress, done int) {
	o.walks++
	for pending := []int32{int32(done)}; len(pending) > 0 && o.costs[done] > 0; pending = pending[1:] {
		successors := o.graph.Successors.Of(int(pending[0]))
		o.budget -= 40 + 4*len(successors)
		for _, next := range successors {
			if o.seen[next] == o.walks {
				continue
			}
			o.seen[next], pending = o.walks, append(pending, next)
			if v := &o.known[next]; v.gain > 0 && !p.Has(int(next)) {
				v.costNow -= o.costs[done]
				o.keys.Set(int(next), family.Density(v.gain, v.costNow-1e-9*v.cost))
			}
		}
	}
}
