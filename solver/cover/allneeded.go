package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// asSchedule returns nil unless every element needs all its items. The cover is
// then a schedule: an item is a job without weight, and an element is a job that
// takes no time and waits for its items. The items keep their positions.
func (c *constrained) asSchedule() *sequence.Jobs {
	for e, need := range c.needs {
		if len(c.members.Of(e)) > int(need) {
			return nil
		}
	}
	if c.graph.Any || c.requirements == nil {
		return nil
	}
	n := c.info.Items
	successors := lists.Group(n+len(c.worth), func(add func(list, value int)) {
		for item := range n {
			for _, next := range c.graph.Successors.Of(item) {
				add(item, int(next))
			}
			for _, e := range c.serves.Of(item) {
				add(item, n+int(e))
			}
		}
	})
	return &sequence.Jobs{
		Durations: slices.Concat(c.costs, make([]float64, len(c.worth))),
		Weights:   slices.Concat(make([]float64, n), c.worth),
		Graph:     dag.FromSuccessors(successors),
	}
}

func (c *constrained) schedulePlan(ctx context.Context) (family.Plan, error) {
	plan, err := c.jobs.Plan(ctx)
	plan.Method, plan.Oracle = "as a schedule, by "+plan.Method, c.newOracle(scheduled{plan.Oracle})
	plan.Bound = nil // the jobs of the last block may never be asked for
	return plan, err
}

// scheduled chooses the items of a schedule's blocks.
type scheduled struct{ jobs family.Oracle }

func (s scheduled) choose(ctx context.Context, p *progress, take func(int) float64) bool {
	block, _ := s.jobs.Next(ctx) // its only error is that of ctx
	for _, job := range block.Items {
		if job < p.info.Items {
			take(job)
		}
	}
	return true
}

func (c *constrained) scheduleImprovers(cores int) []family.Improver {
	improvers := c.jobs.Improvers(cores)
	for i, improver := range improvers {
		improvers[i] = func(run family.Run) { improver(scheduleRun{run, c}) }
	}
	return improvers
}

// A scheduleRun translates between orders of the items and orders of the jobs.
type scheduleRun struct {
	family.Run
	cover *constrained
}

func (r scheduleRun) Offer(jobs []int) {
	r.Run.Offer(slices.DeleteFunc(slices.Clone(jobs), func(job int) bool { return job >= r.cover.info.Items }))
}

func (r scheduleRun) Best() ([]int, float64) {
	items, objective := r.Run.Best()
	short, jobs := slices.Clone(r.cover.needs), make([]int, 0, r.cover.jobs.Graph.Len())
	for _, item := range items {
		jobs = append(jobs, item)
		for _, e := range r.cover.serves.Of(item) {
			if short[e]--; short[e] == 0 {
				jobs = append(jobs, len(items)+int(e))
			}
		}
	}
	return r.cover.jobs.Graph.Complete(jobs), objective
}
