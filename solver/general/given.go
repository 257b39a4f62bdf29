package general

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// given returns the problem of the items that are left.
func (m *model) given(ctx context.Context, in Input, rest *replan.Rest) (_ *solver.Problem, err error) {
	left := &model{info: rest.Info(family.Info{Items: len(rest.Items)}), hasTable: m.hasTable}
	if left.problem.Cost, err = m.problem.Cost.Given(ctx, rest); err != nil {
		return nil, err
	}
	if left.problem.Weight, err = m.problem.Weight.Given(ctx, rest); err != nil {
		return nil, err
	}
	precedence, _ := rest.Precedence(in.Precedence, nil)
	if left.graph, err = dag.New(ctx, precedence, left.info); err != nil {
		return nil, err
	}
	subsets := supersets(in.Family, rest)
	if in.Family != nil && !slices.ContainsFunc(subsets, func(subset []uint32) bool { return len(subset) == 0 }) {
		if rest.Prefixed {
			return nil, family.Invalid("state.first", "the first items, with those done or running, are not a set of the family; list more or fewer")
		}
		subsets = append(subsets, nil)
	}
	if left.problem.Feasible, err = left.feasible(ctx, subsets); err != nil {
		return nil, err
	}
	if m.density != nil {
		if m.density.Backward {
			return nil, family.Invalid("state", "a backward density oracle cannot be told what is done; leave those items out of the problem")
		}
		left.density = &Density{Alpha: m.density.Alpha, Next: m.density.given(rest)}
	}
	return left.finish(precedence), m.problem.Err()
}

// supersets returns what is left of those subsets that hold all the items that are gone.
func supersets(subsets [][]uint32, rest *replan.Rest) (kept [][]uint32) {
	for _, subset := range subsets {
		var left []uint32
		missing := rest.Whole.Items - len(rest.Items)
		for _, item := range slices.Compact(slices.Sorted(slices.Values(subset))) {
			if rest.Gone(int(item)) {
				missing--
			} else {
				left = append(left, uint32(rest.Position(int(item))))
			}
		}
		if missing == 0 {
			kept = append(kept, left)
		}
	}
	return kept
}

// given returns Next for the rest. The caller's oracle sees the items that are gone as chosen.
func (d *Density) given(rest *replan.Rest) func(context.Context, Set) ([]int, error) {
	return func(ctx context.Context, set Set) ([]int, error) {
		chosen := bitset.Full(rest.Whole.Items)
		for i, item := range rest.Items {
			if !set.Has(i) {
				chosen.Remove(item)
			}
		}
		block, err := d.Next(ctx, setfunc.View(chosen))
		items := make([]int, len(block))
		for i, item := range block {
			if item < 0 || item >= rest.Whole.Items || rest.Gone(item) {
				return nil, family.Invalid("density.next", "the oracle returned %d, which is not one of the items that are left", item)
			}
			items[i] = rest.Position(item)
		}
		return items, err
	}
}
