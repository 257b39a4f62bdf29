package sequence

import (
	"context"

	"github.com/minsum/minsum/solver/internal/lists"
)

// Horn finds optimal orders for jobs whose precedence is a forest, in O(n log n).
// From the leaves up, each job takes in the groups below it for as long as they
// are denser than it is. The zero value is ready, and reuses its memory.
//
// See Horn (1972), "Single-machine job sequencing with treelike precedence
// ordering and linear delay penalties".
type Horn struct {
	groups
	heaps pairing
	below []int32 // the heap of the groups under each job
}

// merge forms the groups. The order is a feasible one. In an inward forest a job
// comes before its parent, and everything is mirrored.
func (h *Horn) merge(ctx context.Context, durations, weights []float64, parent func(job int) int32, order []int, inward bool) {
	n := len(durations)
	h.reset(durations, weights, order, 0)
	if len(h.below) < n {
		h.heaps, h.below = make([]pairingNode, n), make([]int32, n)
	}
	for job := range n {
		h.below[job] = none
	}
	for i := range order {
		if i%8192 == 8191 && ctx.Err() != nil {
			return
		}
		job := int32(order[len(order)-1-i])
		if inward {
			job = int32(order[i])
		}
		top := h.below[job]
		h.heaps.place(job, &h.list[job], inward)
		for top != none && h.heaps[top].entry.Key > h.heaps[job].entry.Key {
			h.absorb(job, top, inward)
			h.heaps.place(job, &h.list[job], inward)
			top = h.heaps.pop(top)
		}
		if up := parent(int(job)); up != none {
			h.below[up] = h.heaps.meld(h.below[up], h.heaps.meld(job, top))
		}
	}
}

// Order appends the best order of an out-forest. Each job comes after its parent,
// which is negative for a root. Feasible lists all the jobs in any such order. If
// ctx ends, the result is of no use.
func (h *Horn) Order(ctx context.Context, order []int, durations, weights []float64, parents []int32, feasible []int) []int {
	h.merge(ctx, durations, weights, func(job int) int32 { return max(parents[job], none) }, feasible, false)
	if ctx.Err() != nil {
		return order
	}
	for _, g := range h.sorted(ctx) {
		order = h.appendJobs(order, g)
	}
	return order
}

// forest forms the groups of a forest in which each job's list holds its parent, if any.
func (j *Jobs) forest(ctx context.Context, parents lists.Lists, order []int, inward bool) *groups {
	var h Horn
	h.merge(ctx, j.Durations, j.Weights, func(job int) int32 {
		if parent := parents.Of(job); len(parent) > 0 {
			return parent[0]
		}
		return none
	}, order, inward)
	return &h.groups
}
