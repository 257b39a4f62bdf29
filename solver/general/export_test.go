package general

import (
	"context"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// large is a model that treats a small problem as it would a large one.
type large struct{ *model }

// AsLarge returns a problem that gets the heuristic and the relaxation, whatever it is.
func AsLarge(problem *solver.Problem) *solver.Problem {
	return family.Wrap(large{family.Unwrap(problem).(*model)})
}

func (m large) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	return m.byHeuristic(ctx, m.sides(direction))
}

func (m large) Improvers(int) []family.Improver {
	return []family.Improver{func(run family.Run) { relax(run, m.problem, family.FixedWork) }}
}

// Sides returns a problem's parts and their dual.
func Sides(problem *solver.Problem) (primal, dual setfunc.Problem) {
	p := family.Unwrap(problem).(*model).problem
	return p, p.Dual()
}

// Price runs the priced bound alone, and reports whether the problem has one.
func Price(run family.Run, problem *solver.Problem) bool {
	return family.Unwrap(problem).(*model).price(run)
}

// SingletonBound is the bound from the costs of the single items.
var SingletonBound = singletonBound
