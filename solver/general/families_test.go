package general_test

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/schedule"
)

// checkRestated compares a problem with its general form on random orders and, if
// it is small, on the optimum.
func checkRestated(t *testing.T, rng *rand.Rand, original *solver.Problem, in general.Input) {
	t.Helper()
	for range 3 {
		order := randomOrder(rng, in)
		want, err := solver.Evaluate(original, order)
		if got := evaluate(t, in, order); err != nil || !solvertest.Near(got, want) {
			t.Fatalf("order %v: the objective is %v, and %v (%v) in the original", order, got, want, err)
		}
	}
	options := solver.Options{GreedyOnly: in.Items > 10}
	want := solvertest.Solve(t, original, options)
	options.Direction = directions[rng.IntN(3)]
	got := solvertest.Solve(t, build(t, in), options)
	if !solvertest.AtMost(got.LowerBound, want.Objective) || !solvertest.AtMost(want.LowerBound, got.Objective) ||
		!options.GreedyOnly && !solvertest.Near(got.Objective, want.Objective) {
		t.Fatalf("got %+v, and %+v for the original", got.Result, want.Result)
	}
}

func randomPrecedence(rng *rand.Rand, n int) solver.Precedence {
	if rng.IntN(3) == 0 {
		return solver.Precedence{}
	}
	return solver.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, n)}
}

func smallOrLarge(rng *rand.Rand) int { return 1 + rng.IntN(10) + 30*rng.IntN(2) }

func TestACoverRestatedHasTheSameObjective(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		n := smallOrLarge(rng)
		costs, weight := solvertest.Quantities(rng, n), draw(rng, n, []maker{needOne, needAll, needSome})[:1]
		in := general.Input{Items: n, Cost: []general.Term{general.Modular(costs)}, Weight: weight, Precedence: randomPrecedence(rng, n)}
		original, err := cover.New(t.Context(), cover.Input{
			Costs: costs, Edges: append([]solver.Edge{}, weight[0].(general.Hypergraph)...), Precedence: in.Precedence,
		})
		if err != nil {
			t.Fatal(err)
		}
		checkRestated(t, rng, original, in)
	})
}

func TestAScheduleRestatedHasTheSameObjective(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		n := smallOrLarge(rng)
		jobs := schedule.Input{Durations: solvertest.Quantities(rng, n), Weights: solvertest.Quantities(rng, n), Precedence: randomPrecedence(rng, n)}
		original, err := schedule.New(t.Context(), jobs)
		if err != nil {
			t.Fatal(err)
		}
		checkRestated(t, rng, original, general.Input{
			Items: n, Precedence: jobs.Precedence,
			Cost: []general.Term{general.Modular(jobs.Durations)}, Weight: []general.Term{general.Modular(jobs.Weights)},
		})
	})
}
