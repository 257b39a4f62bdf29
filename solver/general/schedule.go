package general

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// asSchedule returns the problem as jobs on one machine, or nil if it is not that
// or has no arcs. For those, submodular minimisation comes down to minimum cuts.
func (m *model) asSchedule() *sequence.Jobs {
	p := m.problem
	if !p.Feasible.Ideals() || p.Feasible.All() || !p.Cost.Shape.Is(setfunc.Modular) || !p.Weight.Shape.Is(setfunc.Modular) {
		return nil
	}
	return &sequence.Jobs{Durations: p.Cost.Singletons(), Weights: p.Weight.Singletons(), Graph: m.graph}
}

// bySchedule takes the blocks of the schedule, which are the same from either end.
func (m *model) bySchedule(ctx context.Context, p setfunc.Problem) (family.Plan, error) {
	schedule, err := m.jobs.Plan(ctx)
	if err != nil {
		return family.Plan{}, err
	}
	c := m.newChain(p)
	c.pick = func(ctx context.Context) (family.Block, error) {
		block, err := schedule.Oracle.Next(ctx)
		return c.take(block.Items...), err
	}
	if p.IsDual() {
		c.pick = func(ctx context.Context) (family.Block, error) {
			var order []int
			for len(order) < p.Len() {
				block, err := schedule.Oracle.Next(ctx)
				if err != nil {
					return block, err
				}
				order = append(order, block.Items...)
			}
			return c.along(setfunc.Reversed(order)).pick(ctx)
		}
	}
	plan := c.plan("as a schedule, by "+schedule.Method, schedule.Theorem)
	plan.Bound = schedule.Bound
	return plan, nil
}
