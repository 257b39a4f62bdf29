package general

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A model is a valid general problem.
type model struct {
	info     family.Info
	problem  setfunc.Problem
	graph    *dag.Graph
	density  *Density       // the caller's, if any
	jobs     *sequence.Jobs // if the problem is a schedule
	hasTable bool
}

func (m *model) Info() family.Info { return m.info }

func (m *model) Complete(prefix []int) []int { return m.graph.Complete(prefix) }

func (m *model) Trace(order []int) (family.Trace, error) {
	if err := m.graph.CheckOrder(order, m.info); err != nil {
		return family.Trace{}, err
	}
	trace := m.problem.Trace(order)
	return trace, m.problem.Err()
}

// A method plans the forward greedy chain of a problem, or of a dual, if it applies.
type method func(setfunc.Problem) (plan family.Plan, applies bool)

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	plan, err := m.plan(ctx, direction)
	if plan.Theorem == family.NoTheorem && plan.Bound == nil {
		plan.Prove = m.proveBriefly
	}
	return plan, err
}

// plan takes the method with the best guarantee, and runs forward on a tie.
func (m *model) plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if m.density != nil {
		return m.callersPlan(ctx, direction)
	}
	sides := m.sides(direction)
	if m.jobs != nil {
		return m.bySchedule(ctx, sides[0])
	}
	methods := []method{m.byIndex, m.byRatio, m.byMinimisation, m.bySingles}
	small := m.info.Items <= setfunc.MaxTabulated
	if m.hasTable || m.problem.Feasible.Listed() {
		methods = nil // the terms do not tell what these are like
	}
	for _, method := range methods {
		for _, side := range sides {
			// Without a theorem, enumeration may find one and the heuristic has two sides to try.
			if plan, applies := method(side); applies && (plan.Theorem != family.NoTheorem || !small && len(sides) == 1) {
				return plan, nil
			}
		}
	}
	if small {
		return m.byEnumeration(ctx, sides)
	}
	return m.byHeuristic(ctx, sides)
}

// sides returns the problem, its dual or both, as a direction allows.
func (m *model) sides(direction family.Direction) []setfunc.Problem {
	var sides []setfunc.Problem
	if direction != family.Backward {
		sides = append(sides, m.problem)
	}
	if direction != family.Forward {
		sides = append(sides, m.problem.Dual())
	}
	return sides
}

// idle returns a set of items that can end an order of the problem without
// adding any weight, and that no single item can be added to. They are listed
// last first. The feasible sets must not be listed.
func idle(ctx context.Context, p setfunc.Problem) []int {
	dual := p.Dual()
	loss, feasible := dual.Cost.Cursor(), dual.Feasible.Tracker()
	return slices.DeleteFunc(dual.Feasible.Order(), func(item int) bool {
		if ctx.Err() != nil || loss.Marginal(item) > 0 {
			return true
		}
		if feasible.Flip(item); !feasible.Feasible() {
			feasible.Flip(item)
			return true
		}
		loss.Flip(item)
		return false
	})
}
