package formula

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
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
		if m.enumerate(exact); m.gates > 1 && exact.Objective > 0 {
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

// floored returns a bounder with a floor of so many levels, for a run from the input order.
func floored(t *testing.T, m *model, objective float64, levels int) (*bounder, *solvertest.Run) {
	run := unlimited(t, m)
	b := newBounder(m, run, objective, fineGrain)
	b.top = newSummit(m, run)
	b.floor = b.build(run, levels, b.top)
	return b, run
}

// A target just above the optimum is the hardest to keep from being proven: only the best paths may survive.
func TestBoundsHoldAtAnyResolution(t *testing.T) {
	withOptimum(t, 1000, func(rng *rand.Rand, m *model, optimum float64) {
		b, run := floored(t, m, optimum, 2<<rng.IntN(7))
		if bound := b.floor.areaBelow(1); !(bound <= optimum*(1+1e-12)) {
			t.Fatalf("the floor gives %v, above the optimum %v", bound, optimum)
		}
		cells := math.Ldexp(1, rng.IntN(9))
		for _, excess := range []float64{1e-9, 0.01, 0.3} {
			if b.sublimate(run, min(run.Cutoff(), optimum*(1+excess)), cells); !(run.Bound <= optimum*(1+1e-12)) {
				t.Fatalf("a lattice gives %v, above the optimum %v", run.Bound, optimum)
			}
		}
		if b.sublimate(run, run.Cutoff(), cells); !relativelyNear(run.Bound, optimum) || !relativelyNear(run.Objective, optimum) {
			t.Fatalf("the lattices end between %v and %v, want %v", run.Bound, run.Objective, optimum)
		}
	})
}

func TestLatticeOfSingleVariablesIsExact(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		in := randomInput(rng, 3+rng.IntN(6))
		b, run := floored(t, buildModel(t, in), 0, fewestLevels)
		if run.Objective > 0 {
			b.sublimate(run, run.Cutoff(), 1)
		}
		if want := reference(in).Optimum(); !solvertest.Near(run.Bound, want) || !solvertest.Near(run.Objective, want) {
			t.Fatalf("got %v and %v, want %v", run.Bound, run.Objective, want)
		}
	})
}

// Beyond brute force, a good order is the witness: no lattice may rule it out, whatever its numbers, cut and cells.
func TestBoundsHoldUnderRenumbering(t *testing.T) {
	solvertest.Seeds(t, 30, func(rng *rand.Rand) {
		in, bound, objective := randomInput(rng, 20+rng.IntN(40)), 0.0, math.Inf(1)
		for range 3 {
			m := buildModel(t, renumbered(in, rng.Perm(len(in.Costs))))
			search := solvertest.NewRun(t, m, 3e6)
			m.improve(search)
			objective = min(objective, search.Objective)
			b, run := floored(t, m, objective, 8<<rng.IntN(5))
			if target := objective * (1 + 1e-9); objective > 0 && target < run.Cutoff() {
				b.sublimate(&family.Allowance{Run: run, Work: 5e6}, target, math.Ldexp(1, 3+rng.IntN(7)))
			}
			proof := solvertest.NewRunFrom(t, m, search.Trace, 5e6)
			m.bound(proof, fineGrain)
			bound = max(bound, run.Bound, proof.Bound)
		}
		if !(bound <= objective*(1+1e-12)) {
			t.Fatalf("one numbering proves %v, and another reaches %v", bound, objective)
		}
	})
}

func renumbered(in Input, number []int) Input {
	out := Input{Costs: make([]float64, len(number)), Probabilities: make([]float64, len(number))}
	for v, to := range number {
		out.Costs[to], out.Probabilities[to] = in.Costs[v], in.Probabilities[v]
	}
	for _, gate := range in.Gates {
		gate.Variables = slices.Clone(gate.Variables)
		for i, v := range gate.Variables {
			gate.Variables[i] = uint32(number[v])
		}
		out.Gates = append(out.Gates, gate)
	}
	return out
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
