package general_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// permutations calls visit with every order of the items that follows the prefix.
func permutations(prefix, items []int, visit func([]int)) {
	if len(items) == 0 {
		visit(prefix)
	}
	for i, item := range items {
		permutations(append(slices.Clip(prefix), item), slices.Delete(slices.Clone(items), i, i+1), visit)
	}
}

// replanned is the objective of an order of the items that are not done, or +Inf.
func replanned(in general.Input, r reference, order []int) (objective float64) {
	done, saved := solvertest.Mask(in.State.Done), 0.0
	set, last := done, done
	for i, item := range order {
		var waits, met int
		for _, arc := range in.Precedence.Arcs {
			if int(arc.After) == item {
				waits, met = waits+1, met+int(set>>arc.Before&1)
			}
		}
		if set |= 1 << item; i < len(in.State.Running) {
			saved = r.Cost(set) - r.Cost(done) - in.State.Running[0].Remaining
		} else if met < waits && (met == 0 || !in.Precedence.Any) {
			return math.Inf(1)
		}
		if in.Family == nil || r.Feasible(set) {
			objective, last = objective+(r.Cost(set)-r.Cost(done)-saved)*r.gained(last, set), set
		}
	}
	return objective
}

func TestReplanningAgreesWithBruteForce(t *testing.T) {
	solvertest.Seeds(t, 1500, func(rng *rand.Rand) {
		kinds := [][]maker{anything, submodulars, supermodulars, {modular}, {failure}, {power(0.5)}}
		in := constrain(rng, randomInput(rng, 1+rng.IntN(7), kinds[rng.IntN(len(kinds))], kinds[rng.IntN(len(kinds))]))
		items := rng.Perm(in.Items)
		take := func(most int) (taken []int) {
			n := rng.IntN(min(most, len(items)) + 1)
			taken, items = items[:n], items[n:]
			return taken
		}
		in.State = &solver.State{Done: take(3)}
		var lead []int
		if rng.IntN(2) == 0 {
			for _, item := range take(1) {
				lead, in.State.Running = []int{item}, []solver.Running{{Item: item, Remaining: float64(rng.IntN(3))}}
			}
			in.State.First = take(2)
			lead = append(lead, in.State.First...)
		}
		r, optimum := referenceOf(in), math.Inf(1)
		permutations(lead, items, func(order []int) { optimum = min(optimum, replanned(in, r, order)) })
		problem, err := general.New(t.Context(), in)
		switch {
		case in.Family != nil && len(lead) > 0 && !r.Feasible(solvertest.Mask(slices.Concat(in.State.Done, lead))):
			solvertest.Refused(t, err, "state.first", "not a set of the family")
			return
		case math.IsInf(optimum, 1) != (err != nil):
			t.Fatalf("%+v with %+v: the optimum is %v, and the error %v", in, in.State, optimum, err)
		case err != nil:
			return
		}
		// The reference takes differences of values, so it is only right to a share of the largest.
		blur := 1e-12 * (1 + r.Cost(r.full)) * r.Weight(r.full)
		for _, options := range []solver.Options{{GreedyOnly: true, Direction: directions[rng.IntN(3)]}, {}} {
			s := solvertest.Solve(t, problem, options)
			if math.Abs(s.Objective-replanned(in, r, s.Order)) > blur || !slices.Equal(s.Order[:len(lead)], lead) || s.LowerBound > optimum+blur ||
				s.Guarantee > 0 && s.GreedyObjective > s.Guarantee*(optimum+blur) || !options.GreedyOnly && !s.Optimal {
				t.Fatalf("%+v with %+v: the optimum is %v, got %+v", in, in.State, optimum, s.Result)
			}
		}
	})
}

// A subadditive cost need not be so once an item is done, so the factor is no longer claimed.
func TestACallersOracleLosesItsGuaranteeWithSubadditivity(t *testing.T) {
	pairs := general.Oracle{Properties: general.Subadditive, Value: func(set general.Set) float64 { return float64((set.Len() + 1) / 2) }}
	in := general.Input{Items: 4, Cost: []general.Term{pairs}, Weight: []general.Term{general.Modular{1, 1, 1, 1}}, Density: &general.Density{
		Alpha: 2,
		Next: func(_ context.Context, chosen general.Set) ([]int, error) {
			return slices.DeleteFunc([]int{0, 1, 2, 3}, chosen.Has)[:1], nil
		},
	}}
	if s := solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true}); s.Guarantee != 8 {
		t.Errorf("at the outset: %+v", s.Result)
	}
	in.State = &solver.State{Done: []int{1}}
	if s := solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true}); s.Guarantee != 0 || !slices.Equal(s.Order, []int{0, 2, 3}) || s.Objective != 2 {
		t.Errorf("with one done: %+v", s.Result)
	}
}
