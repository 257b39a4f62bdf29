package formula

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// unlimited returns a run that starts from the input order and does not end.
func unlimited(t *testing.T, m *model) *solvertest.Run { return solvertest.NewRun(t, m, math.MaxInt) }

// withOptimum calls check with formulas of several gates and their optima. Some
// have costs and chances of wildly different sizes.
func withOptimum(t *testing.T, seeds int, check func(rng *rand.Rand, m *model, optimum float64)) {
	solvertest.Seeds(t, seeds, func(rng *rand.Rand) {
		in := randomInput(rng, 4+rng.IntN(11))
		if rng.IntN(3) == 0 {
			for v := range in.Costs {
				in.Costs[v] *= math.Pow(10, float64(rng.IntN(20)))
				in.Probabilities[v] *= math.Pow(10, -float64(rng.IntN(12)))
			}
		}
		m := buildModel(t, in)
		exact := unlimited(t, m)
		if m.enumerate(exact); len(m.gates) > 1 && exact.Objective > 0 {
			check(rng, m, exact.Objective)
		}
	})
}

func TestEnumerationAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(8))
		m := buildModel(t, in)
		run := unlimited(t, m)
		if want := reference(in).Optimum(); !m.enumerate(run) || !solvertest.Near(run.Objective, want) {
			t.Fatalf("got %v, want %v", run.Objective, want)
		}
	})
}

func TestBoundsHoldAtAnyResolution(t *testing.T) {
	withOptimum(t, 1000, func(rng *rand.Rand, m *model, optimum float64) {
		run := unlimited(t, m)
		b, top := newFloorBuilder(m), newSummit(m, run)
		f := b.build(run, 2<<rng.IntN(7), top)
		if bound := f.areaFrom(0); !(bound <= optimum*(1+1e-12)) {
			t.Fatalf("the floor gives %v, above the optimum %v", bound, optimum)
		}
		if l := b.newLattice(run, top, 1+rng.IntN(len(top.gates)), math.Ldexp(1, 4+rng.IntN(12))); l != nil {
			if bound, _ := l.shortestPath(run); !(bound <= optimum*(1+1e-12)) {
				t.Fatalf("a lattice gives %v, above the optimum %v", bound, optimum)
			}
		}
		if !m.search(run, f) || !relativelyNear(run.Objective, optimum) {
			t.Fatalf("the search ends at %v, want %v", run.Objective, optimum)
		}
	})
}

func TestLatticeOfSingleVariablesIsExact(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		in := randomInput(rng, 3+rng.IntN(6))
		m := buildModel(t, in)
		run := unlimited(t, m)
		b, top := newFloorBuilder(m), newSummit(m, run)
		b.build(run, fewestLevels, top)
		got, _ := b.newLattice(run, top, len(top.gates), 1<<10).shortestPath(run)
		if want := reference(in).Optimum(); !solvertest.Near(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestInterleavingAloneNearlyAlwaysFindsTheOptimum(t *testing.T) {
	tried, missed := 0, 0
	withOptimum(t, 200, func(_ *rand.Rand, m *model, optimum float64) {
		run := solvertest.NewRun(t, m, 2e6)
		m.improve(run)
		if tried++; run.Objective > optimum*(1+1e-6) {
			missed++
		}
	})
	if missed > 1+tried/50 {
		t.Errorf("missed %d optima of %d", missed, tried)
	}
}

func TestLargerFormulaEndsTightAndAlikeOnAnyCores(t *testing.T) {
	if testing.Short() {
		t.Skip("two solves of full length")
	}
	problem := build(t, randomInput(rand.New(rand.NewPCG(4, 1)), 200))
	first := solvertest.Solve(t, problem, solver.Options{})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second := solvertest.Solve(t, problem, solver.Options{})
	if !slices.Equal(first.Order, second.Order) || first.LowerBound != second.LowerBound || first.Gap > 0.1 {
		t.Errorf("got bounds %v and %v, with gaps %v and %v", first.LowerBound, second.LowerBound, first.Gap, second.Gap)
	}
}
