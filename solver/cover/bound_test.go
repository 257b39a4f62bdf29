package cover

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A solve hides a wrong bound behind a right order, and enumerates small problems.
// So the prices and the annealing are each held to the optimum directly here.
func TestPricesAndAnnealingByThemselves(t *testing.T) {
	tight, solved, total := 0, 0, 0
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		n := 2 + rng.IntN(8)
		in := Input{Costs: solvertest.Quantities(rng, n)}
		for _, weight := range solvertest.Quantities(rng, 1+rng.IntN(12)) {
			edge := solver.Edge{Weight: weight}
			for _, item := range rng.Perm(n)[:1+rng.IntN(min(n, 3))] {
				edge.Items = append(edge.Items, uint32(item))
			}
			edge.Requirement = rng.IntN(len(edge.Items) + 1)
			in.Edges = append(in.Edges, edge)
		}
		in.Precedence = solver.Precedence{Any: rng.IntN(2) == 0, Arcs: []solver.Arc{{After: 1}}}
		if arcs := solvertest.RandomArcs(rng, n); len(arcs) > 0 {
			in.Precedence.Arcs = arcs
		}
		problem, err := New(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		optimum := solvertest.Solve(t, problem, solver.Options{}).Objective
		c := family.Unwrap(problem).(*constrained)

		if alone := c.eachAlone(t.Context()); !solvertest.AtMost(alone, optimum) || (alone == 0) != (optimum == 0) {
			t.Fatalf("the elements alone prove %v, and the optimum is %v", alone, optimum)
		}
		run := solvertest.NewRun(t, c, 1_000_000)
		prices.Raise(run, c.relaxation(), run.Trace)
		if !solvertest.AtMost(run.Bound, optimum) {
			t.Fatalf("the prices prove %v, above the optimum %v", run.Bound, optimum)
		}
		if total++; run.Bound >= optimum/2 {
			tight++
		}
		run = solvertest.NewRun(t, c, 1_000_000)
		if subsets.Anneal(run, c.newProgress()); solvertest.Near(run.Objective, optimum) {
			solved++
		}
	})
	if tight < total*6/10 || solved < total*8/10 {
		t.Errorf("of %d problems, %d have a bound of half the optimum and %d were annealed to the optimum", total, tight, solved)
	}
}
