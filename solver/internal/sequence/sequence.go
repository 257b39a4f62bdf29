// Package sequence orders jobs on one machine, each after all its predecessors,
// for the least sum of weight times completion time. Schedules, covers whose
// edges need all their items, and searches on trees all come down to this.
package sequence

import (
	"context"
	"sync/atomic"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Jobs is a valid problem.
type Jobs struct {
	Durations, Weights []float64
	Graph              *dag.Graph

	// blocks is the Sidney decomposition, once an oracle has finished it.
	blocks atomic.Pointer[lists.Lists]
}

// Plan recognises the structure of the precedence and picks the strongest method.
func (j *Jobs) Plan(ctx context.Context) (family.Plan, error) {
	order := j.Graph.Complete(nil)
	if err := ctx.Err(); err != nil {
		return family.Plan{}, err
	}
	skeleton := j.Graph
	if !dag.AtMostOne(skeleton.Predecessors) && !dag.AtMostOne(skeleton.Successors) {
		skeleton = withoutLongArcs(ctx, j.Graph)
	}
	var (
		g      *groups
		method string
	)
	switch {
	case ctx.Err() != nil:
	case skeleton.Arcs() == 0:
		method, g = "Smith's rule", &groups{}
		g.reset(j.Durations, j.Weights, order, 0)
	case dag.AtMostOne(skeleton.Predecessors):
		method, g = "Horn's rule on an out-forest", j.forest(ctx, skeleton.Predecessors, order, false)
	case dag.AtMostOne(skeleton.Successors):
		method, g = "Horn's rule on an in-forest", j.forest(ctx, skeleton.Successors, order, true)
	default:
		method, g = "Lawler's rule on a series-parallel order", j.lawler(ctx, skeleton, order)
	}
	if err := ctx.Err(); err != nil {
		return family.Plan{}, err
	}
	// The skeleton is a relaxation, so its optimum is ours if it respects every arc.
	if g != nil && (skeleton.Arcs() == j.Graph.Arcs() || g.respects(j.Graph)) {
		return family.Plan{Method: method, Oracle: j.Blockwise(g.densestFirst(ctx)), Theorem: family.Exact}, ctx.Err()
	}
	s := newSidney(j, order)
	return family.Plan{
		Method: "Sidney decomposition by minimum cuts", Oracle: j.Blockwise(s.next), Theorem: family.Sidney,
		Bound: func() float64 { return j.sidneyBound(s.found) },
	}, ctx.Err()
}
