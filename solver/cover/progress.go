package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
)

// progress is a set of items of a constrained cover. It implements subsets.State.
type progress struct {
	*constrained
	*dag.Tracker
	short          []int32 // how many more items each element needs
	open           int     // how many elements with weight need more
	spent, missing float64
}

func (c *constrained) newProgress() *progress {
	p := &progress{constrained: c, Tracker: c.graph.NewTracker(), short: slices.Clone(c.needs), missing: c.info.TotalWeight}
	for _, weight := range c.worth {
		if weight > 0 {
			p.open++
		}
	}
	return p
}

// take adds an item and returns the weight that it gains.
func (p *progress) take(item int) (gain float64) {
	for _, e := range p.serves.Of(item) {
		if p.short[e]--; p.short[e] == 0 {
			gain += p.worth[e]
			p.open--
		}
	}
	p.Tracker.Add(item)
	p.spent, p.missing = p.spent+p.costs[item], p.missing-gain
	return gain
}

func (p *progress) work(item int) int {
	return 15 + 2*len(p.serves.Of(item)) + 2*len(p.graph.Successors.Of(item))
}

func (p *progress) Add(item int) int {
	p.take(item)
	return p.work(item)
}

func (p *progress) Remove(item int) int {
	for _, e := range p.serves.Of(item) {
		if p.short[e]++; p.short[e] == 1 {
			p.missing += p.worth[e]
			p.open++
		}
	}
	p.Tracker.Remove(item)
	p.spent -= p.costs[item]
	return p.work(item)
}

func (p *progress) Value() (spent, missing float64, feasible bool) {
	if p.open == 0 {
		p.missing = 0
	}
	return p.spent, p.missing, p.Feasible()
}

// promise returns what an item would gain, counting a share of each element that
// it would only bring nearer.
func (p *progress) promise(item int) (gain float64) {
	for _, e := range p.serves.Of(item) {
		if p.short[e] > 0 {
			gain += p.worth[e] / float64(p.short[e])
		}
	}
	return gain
}

// recounted is progress whose value is summed afresh, and so cannot drift.
type recounted struct{ *progress }

func (r recounted) Add(item int) int { return r.progress.Add(item) + len(r.worth) + r.info.Items }

func (r recounted) Value() (spent, missing float64, feasible bool) {
	if !r.Feasible() {
		return 0, 0, false
	}
	for item, cost := range r.costs {
		if r.Has(item) {
			spent += cost
		}
	}
	for e, short := range r.short {
		if short > 0 {
			missing += r.worth[e]
		}
	}
	return spent, missing, true
}

// A chooser is a greedy method for a constrained cover.
type chooser interface {
	// choose calls take for the items of the next block, in a feasible order, and
	// reports whether the block is as dense as the method's theorem asks. It takes
	// nothing only if ctx has ended.
	choose(ctx context.Context, p *progress, take func(item int) (gain float64)) (proven bool)
}

// An oracle makes steps of a chooser's blocks. A block without weight joins the next.
type oracle struct {
	*progress
	chooser
	order []int
}

func (c *constrained) newOracle(method chooser) *oracle {
	return &oracle{progress: c.newProgress(), chooser: method}
}

func (o *oracle) Next(ctx context.Context) (family.Block, error) {
	var block family.Block
	start := len(o.order)
	take := func(item int) float64 {
		gain := o.take(item)
		o.order, block.Cost, block.Weight = append(o.order, item), block.Cost+o.costs[item], block.Weight+gain
		return gain
	}
	if o.open == 0 {
		for _, item := range o.graph.Complete(o.order)[start:] {
			take(item)
		}
	}
	for block.Weight == 0 && o.open > 0 && ctx.Err() == nil {
		block.Unproven = !o.choose(ctx, o.progress, take) || block.Unproven
	}
	block.Items = o.order[start:]
	return block, ctx.Err()
}
