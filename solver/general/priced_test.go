package general_test

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// A solve enumerates small problems, so the prices are held to the optimum by themselves.
func TestPricesOfCurvesAndEdges(t *testing.T) {
	var priced, tightness float64
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		n := 3 + rng.IntN(6)
		curve := []maker{modular, power(0.3, 0.5, 2, 3), failure}[rng.IntN(3)](rng, n)
		in := general.Input{Items: n, Cost: []general.Term{curve}, Weight: draw(rng, n, []maker{modular, needOne, needSome})}
		if rng.IntN(4) == 0 {
			in.Cost, in.Weight = in.Weight, in.Cost
		}
		if rng.IntN(2) == 0 {
			in.Precedence = solver.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, n)}
		}
		in.State = &solver.State{Done: rng.Perm(n)[:rng.IntN(3)]}
		problem := build(t, in)
		optimum, run := solvertest.Solve(t, problem, solver.Options{}).Objective, solvertest.NewRun(t, family.Unwrap(problem), 2_000_000)
		if !general.Price(run, problem) || optimum == 0 {
			return
		} else if !solvertest.AtMost(run.Bound, optimum) {
			t.Fatalf("the prices prove %v, above the optimum %v", run.Bound, optimum)
		}
		priced, tightness = priced+1, tightness+run.Bound/optimum
	})
	if !(tightness >= 0.85*priced) || priced == 0 {
		t.Errorf("the bounds of %v problems reach %v of the optimum on average", priced, tightness/priced)
	}
}
