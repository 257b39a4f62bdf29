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

// A soloRun lets one method work alone, from the input order.
type soloRun struct {
	family.Run
	model *model
	best  family.Trace
	rng   *rand.Rand
}

func newSoloRun(m *model, rng *rand.Rand) *soloRun {
	r := &soloRun{model: m, best: family.Trace{Objective: math.Inf(1)}, rng: rng}
	r.Offer(m.Complete(nil))
	return r
}

func (r *soloRun) Offer(order []int) {
	trace, err := r.model.Trace(slices.Clone(order))
	if err != nil {
		panic(err)
	}
	if trace.Objective < r.best.Objective {
		r.best = trace
	}
}

func (r *soloRun) Spend(int) bool         { return true }
func (r *soloRun) Best() ([]int, float64) { return r.best.Order, r.best.Objective }
func (r *soloRun) Cutoff() float64        { return r.best.Objective * (1 - family.Rounding) }
func (r *soloRun) Raise(float64)          {}
func (r *soloRun) ProveOptimal()          {}
func (r *soloRun) Rand() *rand.Rand       { return r.rng }

// withOptimum calls check with formulas of several gates and their optima. Some
// have costs and chances of wildly different sizes.
func withOptimum(t *testing.T, seeds int, check func(run *soloRun, optimum float64)) {
	solvertest.Seeds(t, seeds, func(rng *rand.Rand) {
		in := randomInput(rng, 4+rng.IntN(11))
		if rng.IntN(3) == 0 {
			for v := range in.Costs {
				in.Costs[v] *= math.Pow(10, float64(rng.IntN(20)))
				in.Probabilities[v] *= math.Pow(10, -float64(rng.IntN(12)))
			}
		}
		m := buildModel(t, in)
		exact := newSoloRun(m, rng)
		if m.enumerate(exact); len(m.gates) > 1 && exact.best.Objective > 0 {
			check(newSoloRun(m, rng), exact.best.Objective)
		}
	})
}

func TestEnumerationAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(8))
		run := newSoloRun(buildModel(t, in), rng)
		if want := reference(in).Optimum(); !run.model.enumerate(run) || !solvertest.Near(run.best.Objective, want) {
			t.Fatalf("got %v, want %v", run.best.Objective, want)
		}
	})
}

func TestBoundsHoldAtAnyResolution(t *testing.T) {
	withOptimum(t, 1000, func(run *soloRun, optimum float64) {
		b, top := newFloorBuilder(run.model), newSummit(run.model, run)
		f := b.build(run, 2<<run.rng.IntN(7), top)
		if bound := f.areaFrom(0); !(bound <= optimum*(1+1e-12)) {
			t.Fatalf("the floor gives %v, above the optimum %v", bound, optimum)
		}
		if l := b.newLattice(run, top, 1+run.rng.IntN(len(top.gates)), math.Ldexp(1, 4+run.rng.IntN(12))); l != nil {
			if bound, _ := l.shortestPath(run); !(bound <= optimum*(1+1e-12)) {
				t.Fatalf("a lattice gives %v, above the optimum %v", bound, optimum)
			}
		}
		if !run.model.search(run, f) || !relativelyNear(run.best.Objective, optimum) {
			t.Fatalf("the search ends at %v, want %v", run.best.Objective, optimum)
		}
	})
}

func TestLatticeOfSingleVariablesIsExact(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		in := randomInput(rng, 3+rng.IntN(6))
		run := newSoloRun(buildModel(t, in), rng)
		b, top := newFloorBuilder(run.model), newSummit(run.model, run)
		b.build(run, fewestLevels, top)
		got, _ := b.newLattice(run, top, len(top.gates), 1<<10).shortestPath(run)
		if want := reference(in).Optimum(); !solvertest.Near(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestInterleavingAloneNearlyAlwaysFindsTheOptimum(t *testing.T) {
	tried, missed := 0, 0
	withOptimum(t, 200, func(run *soloRun, optimum float64) {
		run.model.improve(&allowance{Run: run, work: 2e6})
		if tried++; run.best.Objective > optimum*(1+1e-6) {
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
