package diagram

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/minsum/minsum/internal/memory"
)

// The numbers here are empirical, from the benchmark FaultTreeProbability.
const (
	collectFrom   = 1 << 20 // nodes, below which garbage is left alone
	collectGrowth = 3       // of the nodes since the last collection, at which the next is due
	leastFreed    = 8       // a build that is out of room goes on if a collection frees one part in so many

	unrivalled   = pollEvery // steps within which the first order needs no rival
	roundGrowth  = 1.6       // of the steps that each build has had, from round to round
	weedingFrom  = 30_000    // steps, from which each round drops the build that is furthest behind
	lastRivalTo  = 1 << 20   // steps, up to which two builds stay in the race
	stepsPerNode = 3         // of room, after which a build that keeps freeing its nodes is given up
	mostWeighing = 1 << 24   // variables times nodes, for the order by weights
)

// depthFirst returns the variables as a walk meets them that takes the inputs of each
// gate by rising key.
func (c *Circuit) depthFirst(key func(node int) float64) []int {
	var order []int
	seen := make([]bool, len(c.Nodes))
	walk(c.Root.Node(), func(id int) []Edge {
		if seen[id] {
			return nil
		}
		if seen[id] = true; id <= c.Variables {
			order = append(order, id-1)
		}
		inputs := slices.Clone(c.Nodes[id].Inputs)
		slices.SortStableFunc(inputs, func(a, b Edge) int { return cmp.Compare(key(a.Node()), key(b.Node())) })
		return inputs
	}, func(int) {})
	return order
}

// weighted returns the variables by dynamic weight assignment: the root's weight is
// shared out down the gates, and the variable that gets most is taken out, again and again.
//
// See Minato, Ishiura and Yajima (1990), "Shared binary decision diagram with
// attributed edges for efficient Boolean function manipulation".
func (c *Circuit) weighted() []int {
	var order []int
	open, weights := make([]int, len(c.Nodes)), make([]float64, len(c.Nodes))
	for v := range c.Variables {
		open[v+1] = 1
	}
	for range c.Variables {
		for id := c.Variables + 1; id < len(c.Nodes); id++ {
			open[id] = 0
			for _, e := range c.Nodes[id].Inputs {
				open[id] += min(1, open[e.Node()])
			}
		}
		clear(weights)
		weights[c.Root.Node()] = 1
		for id := len(c.Nodes) - 1; id > c.Variables; id-- {
			for _, e := range c.Nodes[id].Inputs {
				if open[e.Node()] > 0 {
					weights[e.Node()] += weights[id] / float64(open[id])
				}
			}
		}
		best := -1
		for v := range c.Variables {
			if open[v+1] > 0 && (best < 0 || weights[v+1] > weights[best+1]) {
				best = v
			}
		}
		order, open[best+1] = append(order, best), 0
	}
	return order
}

// orders returns ways to order the variables. None suits every formula, and the sizes
// of their diagrams differ tenfold.
func (c *Circuit) orders() []func() []int {
	size, uses := make([]float64, len(c.Nodes)), c.Uses()
	for id, gate := range c.Nodes {
		size[id] = 1
		for _, e := range gate.Inputs {
			size[id] += size[e.Node()]
		}
	}
	by := func(key func(int) float64) func() []int { return func() []int { return c.depthFirst(key) } }
	orders := []func() []int{
		by(func(id int) float64 { return -size[id] }),
		by(func(id int) float64 { return -float64(uses[id]) + 1/(1+size[id]) }),
		by(func(id int) float64 { return -float64(uses[id]) - 1/(1+size[id]) }),
		by(func(int) float64 { return 0 }),
	}
	if c.Variables*len(c.Nodes) <= mostWeighing {
		orders = append(orders, c.weighted)
	}
	return orders
}

// race builds a part in several orders side by side, within the given room in all, and
// returns the smallest of the diagrams that are done first. It counts steps, not time.
func race(ctx context.Context, p part, room int) (*build, error) {
	orders := p.orders()
	ctx, release := memory.Scope(ctx, false)
	defer release()
	start := func(rival int) *build {
		b := newBuild(ctx, p.Circuit, orders[rival](), room)
		b.claim = memory.For(ctx, strconv.Itoa(rival))
		return b
	}
	builds := []*build{start(0)}
	steps := unrivalled + 2*p.Variables
	if first := builds[0]; first.advance(steps) && first.done() {
		return first, nil
	}
	for rival := 1; rival < len(orders); rival++ {
		builds = append(builds, start(rival))
	}
	for most, last := max(stepsPerNode*room, weedingFrom), false; len(builds) > 0 && !last; steps = int(float64(steps) * roundGrowth) {
		if last = steps >= most; last {
			steps = most
		}
		var winner *build
		for i := 0; i < len(builds); i++ {
			b := builds[i]
			b.room = room + len(b.nodes)
			for _, other := range builds {
				b.room -= len(other.nodes)
			}
			switch fits := b.advance(steps); {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case !fits:
				builds, i = slices.Delete(builds, i, i+1), i-1
			case b.done():
				if b.sweep(); winner == nil || b.kept < winner.kept {
					winner = b
				}
			}
		}
		if winner != nil {
			return winner, nil
		}
		slices.SortStableFunc(builds, func(a, b *build) int { return cmp.Compare(b.next, a.next) })
		if n := len(builds); n > 2 && steps > weedingFrom || n == 2 && steps > lastRivalTo {
			builds = slices.Delete(builds, n-1, n)
		}
	}
	return nil, ErrTooLarge
}
