package cover

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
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
