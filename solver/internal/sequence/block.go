package sequence

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
)

// A block is a Sidney block as a problem of its own, with an order. Its jobs are
// numbered from 0, each after its predecessors.
type block struct {
	jobs                     []int32 // their numbers in the whole problem
	durations, weights       []float64
	successors, predecessors lists.Lists
	order                    []int32

	tied  []int64 // the stamp of the last move that had to carry each job
	stamp int64
	held  []int32
}

// A blockBuilder keeps the scratch space for building blocks.
type blockBuilder struct{ local []int32 } // each job's number in the block, from 1

// build returns the block of some jobs, which are listed in a feasible order.
func (bb *blockBuilder) build(j *Jobs, jobs []int32) *block {
	if bb.local == nil {
		bb.local = make([]int32, j.Graph.Len())
	}
	n := len(jobs)
	b := &block{
		jobs: jobs, durations: make([]float64, n), weights: make([]float64, n), order: make([]int32, n), tied: make([]int64, n),
	}
	for i, job := range jobs {
		b.durations[i], b.weights[i], b.order[i], bb.local[job] = j.Durations[job], j.Weights[job], int32(i), int32(i+1)
	}
	b.successors = lists.Group(n, func(add func(list, value int)) {
		for i, job := range jobs {
			for _, next := range j.Graph.Successors.Of(int(job)) {
				if bb.local[next] > 0 {
					add(i, int(bb.local[next]-1))
				}
			}
		}
	})
	b.predecessors = b.successors.Transpose(n)
	for _, job := range jobs {
		bb.local[job] = 0
	}
	return b
}

// ordered returns the order in the whole problem's numbers.
func (b *block) ordered() []int32 {
	jobs := make([]int32, len(b.order))
	for i, local := range b.order {
		jobs[i] = b.jobs[local]
	}
	return jobs
}

// cost returns the objective of some jobs that start at time 0.
func (b *block) cost(order []int32) float64 {
	cost, time := 0.0, 0.0
	for _, job := range order {
		time += b.durations[job]
		cost += b.weights[job] * time
	}
	return cost
}

// consider takes a feasible order if it is better.
func (b *block) consider(order []int32) {
	if b.cost(order) < b.cost(b.order)*(1-family.Rounding) {
		copy(b.order, order)
	}
}

// arrange finds a good order in near-linear time, by list scheduling. It always takes
// the free job that is densest together with a share of its denser successors, and
// then mends the order locally.
func (b *block) arrange(spend family.Meter) {
	durations, weights := slices.Clone(b.durations), slices.Clone(b.weights)
	urgency := make([]float64, len(b.jobs))
	for job := len(b.jobs) - 1; job >= 0; job-- {
		for _, next := range b.successors.Of(job) {
			if urgency[next] > family.Density(weights[job], durations[job]) {
				share := 1 / float64(len(b.predecessors.Of(int(next))))
				durations[job] += share * durations[next]
				weights[job] += share * weights[next]
			}
		}
		urgency[job] = family.Density(weights[job], durations[job])
	}
	var free queue.Heap
	waiting := make([]int, len(b.jobs))
	for job := range waiting {
		if waiting[job] = len(b.predecessors.Of(job)); waiting[job] == 0 {
			free.Push(queue.Entry{Key: urgency[job], Index: int32(job)})
		}
	}
	for i := range b.order {
		b.order[i] = free.Pop().Index
		for _, next := range b.successors.Of(int(b.order[i])) {
			if waiting[next]--; waiting[next] == 0 {
				free.Push(queue.Entry{Key: urgency[next], Index: next})
			}
		}
	}
	for range greedySweeps {
		if !b.sweep(b.order, greedyWindow, spend) {
			break
		}
	}
}
