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
		skeleton = withoutLongArcs(j.Graph)
	}
	var (
		g      *groups
		method string
	)
	switch {
	case ctx.Err() != nil:
	case skeleton.Arcs() == 0:
		method, g = "Smith's rule", j.forest(ctx, skeleton.Predecessors, order, false)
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
		return family.Plan{Method: method, Oracle: j.blockwise(g.densestFirst()), Theorem: family.Exact}, nil
	}
	s := newSidney(j)
	return family.Plan{
		Method: "Sidney decomposition by minimum cuts", Oracle: j.blockwise(s.next), Theorem: family.Sidney,
		Bound: func() float64 { return j.sidneyBound(s.found) },
	}, ctx.Err()
}

func (j *Jobs) blockwise(next NextJobs) family.Oracle {
	return &Blockwise{Durations: j.Durations, Weights: j.Weights, Graph: j.Graph, NextJobs: next}
}

// NextJobs appends some jobs that can come next to an order, or none once the
// rest have no weight.
type NextJobs func(ctx context.Context, order []int) []int

// Blockwise makes a density oracle of a method that yields jobs. Jobs without
// weight join the block after them, and those that are left form the last block.
type Blockwise struct {
	Durations, Weights []float64
	Graph              *dag.Graph
	NextJobs           NextJobs

	order []int
}

// Next implements [family.Oracle].
func (b *Blockwise) Next(ctx context.Context) (family.Block, error) {
	if b.order == nil {
		b.order = make([]int, 0, len(b.Durations))
	}
	var block family.Block
	start := len(b.order)
	for block.Weight == 0 && len(b.order) < len(b.Durations) {
		before := len(b.order)
		if b.order = b.NextJobs(ctx, b.order); ctx.Err() != nil {
			return block, ctx.Err()
		}
		if len(b.order) == before {
			b.order, before, block.Cost = b.Graph.Complete(b.order[:start]), start, 0
		}
		for _, job := range b.order[before:] {
			block.Cost += b.Durations[job]
			block.Weight += b.Weights[job]
		}
	}
	block.Items = b.order[start:]
	return block, nil
}

// Useful reports for each item whether it, or any item after it, has weight.
func Useful(g *dag.Graph, weighted func(item int) bool) []bool {
	useful := make([]bool, g.Len())
	for i := g.Len() - 1; i >= 0; i-- {
		item := int(g.Topological[i])
		if useful[item] = useful[item] || weighted(item); useful[item] {
			for _, before := range g.Predecessors.Of(item) {
				useful[before] = true
			}
		}
	}
	return useful
}
