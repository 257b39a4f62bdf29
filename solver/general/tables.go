package general

import (
	"cmp"
	"context"
	"sync"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// tables holds every set of a small problem. Keeping the weight as its dual, what
// a set misses, leaves the objective free of cancellation.
type tables struct {
	problem     setfunc.Problem
	spent, lost setfunc.Table // the cost, and the dual of the weight
	feasible    bitset.Set
	full        int
}

// tabulate returns the tables of a problem, or nil if the meter stops it.
func tabulate(p setfunc.Problem, meter family.Meter) *tables {
	t := &tables{problem: p, full: 1<<p.Len() - 1}
	if t.spent = p.Cost.Tabulate(meter); t.spent == nil {
		return nil
	}
	if t.lost = p.Weight.Dual().Tabulate(meter); t.lost == nil {
		return nil
	}
	t.feasible = p.Feasible.Tabulate()
	return t
}

// tabulateWithin is like tabulate, but ends with ctx.
func tabulateWithin(ctx context.Context, p setfunc.Problem) (*tables, error) {
	t := tabulate(p, func(int) bool { return ctx.Err() == nil && p.Err() == nil })
	return t, cmp.Or(p.Err(), ctx.Err())
}

// missing returns the weight that a set has yet to gain.
func (t *tables) missing(set int) float64 { return t.lost[t.full^set] }

// A survey tells what the theorems need to know about one side of a problem.
type survey struct {
	*tables
	unions                  bool // the feasible sets are closed under union
	submodular, subadditive func() bool
}

// surveyBoth returns the surveys of a problem and of its dual. It extends the
// tables, so that the cost is judged on the feasible sets alone.
func (t *tables) surveyBoth(ctx context.Context) [2]survey {
	dual := t.problem.Dual()
	sides := [2]survey{{tables: t}, {tables: &tables{dual, t.lost, t.spent, dual.Feasible.Tabulate(), t.full}}}
	for i := range sides {
		s := &sides[i]
		s.spent.Extend(s.feasible)
		s.unions = ctx.Err() == nil && s.problem.Feasible.ClosedUnderUnion()
		known := s.problem.Cost.Shape
		s.submodular = sync.OnceValue(func() bool { return known.Is(setfunc.Submodular) || s.spent.IsSubmodular(ctx) })
		s.subadditive = func() bool { return known.Is(setfunc.Subadditive) || s.submodular() || s.spent.IsSubadditive(ctx) }
	}
	return sides
}

// bestTheorem returns the first of the allowed sides with the best guarantee for
// densest blocks. They are the problem, its dual or both, in that order.
func bestTheorem(ctx context.Context, allowed []setfunc.Problem) (*tables, family.Theorem, error) {
	t, err := tabulateWithin(ctx, allowed[0])
	if err != nil {
		return nil, 0, err
	}
	sides := t.surveyBoth(ctx)
	if sides[0].unions && sides[1].unions && sides[0].submodular() && sides[1].submodular() {
		return t, family.Sidney, nil
	}
	for _, side := range sides[:len(allowed)] {
		if side.unions && side.subadditive() {
			return side.tables, family.Subadditive, nil
		}
	}
	return t, family.NoTheorem, ctx.Err()
}
