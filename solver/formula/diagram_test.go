package formula

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// Small formulas are solved by a table, so the methods for large ones are tried on them here.
func TestTheMethodsForLargeFormulas(t *testing.T) {
	var reached, tried int
	solvertest.Seeds(t, 1200, func(rng *rand.Rand) {
		in := withEvidence(rng, sharedInput(rng, 2+rng.IntN(7)), 0)
		table := newTruthTable(in)
		if root := table.at(0, 0); table.mass(root) == 0 || !root.open() {
			return
		}
		f := advisor(t, in).whole
		r, _ := table.reference()

		prover, chances := f.NewProver(DefaultMaxNodes), f.NewChances()
		for set := range uint(1) << r.Items {
			for v, p := range in.Probabilities {
				chances.Test(v, p, float64(set>>v&1))
			}
			_, err := prover.Prove(t.Context(), chances)
			proven := 0.0
			for _, goal := range f.Goals {
				proven += chances[goal] / f.Total
			}
			if err != nil || !solvertest.Near(proven, r.Weight(set)) {
				t.Fatalf("%+v: the set %b proves %v, %v; want %v", in, set, proven, err, r.Weight(set))
			}
		}

		if bound, least := compiled.LeastCost(f.Evidence()), table.least(0, 0)/f.Total; !solvertest.AtMost(bound, least) {
			t.Fatalf("%+v: the bound %v exceeds the best policy's %v", in, bound, least)
		}
		checked, _ := check(t.Context(), in)
		run, optimum := solvertest.NewRun(t, f.Model(checked.info, DefaultMaxNodes), 2_000_000), r.Optimum()
		if f.RaiseBound(run); !solvertest.AtMost(run.Bound, optimum) {
			t.Fatalf("%+v: the bound %v exceeds the best order's %v", in, run.Bound, optimum)
		}
		run = solvertest.NewRun(t, f.Model(checked.info, DefaultMaxNodes), 200_000)
		f.Improve(run, func(order []int) bool { run.Offer(order); return true })
		if tried++; solvertest.Near(run.Objective, optimum) {
			reached++
		}

		sketch, values := diagram.Sketch(checked.circuit(r.Items, diagram.Variable), DefaultMaxNodes), make([]diagram.Value, r.Items)
		assignment := rng.UintN(1 << r.Items)
		for v := range values {
			values[v] = diagram.ValueOf(assignment>>v&1 != 0)
		}
		if got := sketch.Given(values).Root; got != diagram.True.NotIf(!table.truths[assignment]) {
			t.Fatalf("%+v: the sketch has the value %v at %b", in, got, assignment)
		}
	})
	if reached < tried*9/10 {
		t.Errorf("the local search reached %d of %d optima", reached, tried)
	}
}
