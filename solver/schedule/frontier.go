package schedule

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// candidates finds the densest block that starts with a given free job, where one
// predecessor is enough. A job that is free needs no other, so it is in no block
// but its own, and the density of a job's block can only fall.
type candidates interface {
	// free records that a job has become free.
	free(job int32)
	// densest returns the density of a free job's block.
	densest(job int32) float64
	// appendBlock appends the block that densest has just found.
	appendBlock(order []int) []int
}

// A frontier holds the free jobs by the last known density of their blocks.
type frontier struct {
	*sequence.Jobs
	candidates
	keys   queue.Keyed
	freed  []bool
	useful []bool
	left   int // jobs with weight that are not yet in the order
}

func newFrontier(jobs *sequence.Jobs, c candidates) *frontier {
	f := &frontier{Jobs: jobs, candidates: c, keys: queue.NewKeyed(jobs.Graph.Len()), freed: make([]bool, jobs.Graph.Len())}
	f.useful = jobs.Graph.Useful(func(job int) bool { return jobs.Weights[job] > 0 })
	for job, weight := range jobs.Weights {
		if weight > 0 {
			f.left++
		}
		if len(jobs.Graph.Predecessors.Of(job)) == 0 {
			f.release(int32(job))
		}
	}
	return f
}

// release frees a job. Its true density is found when it first comes to the top.
func (f *frontier) release(job int32) {
	f.freed[job] = true
	if f.free(job); f.useful[job] {
		f.keys.Set(int(job), math.Inf(1))
	}
}

// next implements [sequence.NextJobs]. A look-ahead may see no weight at all, and
// then takes a job with none rather than stall.
func (f *frontier) next(ctx context.Context, order []int) []int {
	if f.left == 0 {
		return order
	}
	if _, ok := f.keys.PopBest(ctx, func(job int) float64 { return f.densest(int32(job)) }); !ok {
		return order
	}
	start := len(order)
	order = f.appendBlock(order)
	for _, job := range order[start:] {
		f.freed[job] = true
		if f.free(int32(job)); f.Weights[job] > 0 {
			f.left--
		}
	}
	for _, job := range order[start:] {
		for _, next := range f.Graph.Successors.Of(job) {
			if !f.freed[next] {
				f.release(next)
			}
		}
	}
	return order
}
