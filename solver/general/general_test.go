package general_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func expectGuarantee(t *testing.T, s solvertest.Solved, most float64) {
	t.Helper()
	if s.Guarantee == 0 || s.Guarantee > most || s.Started.Guarantee != s.Guarantee {
		t.Fatalf("started %+v and ended with the guarantee %v, want at most %v", s.Started, s.Guarantee, most)
	}
}

// Whatever the problem, the steps are densest, the bounds hold, and the guarantee
// is the one that the theorems give.
func TestAnyProblemAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 2000, func(rng *rand.Rand) {
		in := constrain(rng, randomInput(rng, rng.IntN(7), anything, anything))
		r, problem := referenceOf(in), build(t, in)
		for _, direction := range directions {
			s := r.check(t, problem, direction, 1)
			factor := r.factor(direction)
			if !math.IsInf(factor, 1) {
				expectGuarantee(t, s, 4)
			}
			if strings.HasSuffix(s.Method, "of all blocks") && s.Guarantee != factor && (s.Guarantee != 0 || !math.IsInf(factor, 1)) {
				t.Fatalf("direction %v: the guarantee is %v, want %v", direction, s.Guarantee, factor)
			}
		}
	})
}

func TestModularCostRunsForwardBySingleItems(t *testing.T) {
	checkSingles(t, modulars, submodulars, solver.Forward)
}

func TestSupermodularCostRunsBackwardBySingleItems(t *testing.T) {
	checkSingles(t, supermodulars, modulars, solver.Backward)
}

func checkSingles(t *testing.T, costs, weights []maker, direction solver.Direction) {
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(8), costs, weights)
		s := referenceOf(in).check(t, build(t, in), solver.Auto, 1)
		expectGuarantee(t, s, 4)
		if s.Guarantee == 4 && (s.Started.Direction != direction || !strings.HasSuffix(s.Method, "single item")) {
			t.Fatalf("started %+v", s.Started)
		}
	})
}

func TestSubmodularSearch(t *testing.T) {
	solvertest.Seeds(t, 600, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(9), submodulars, supermodulars)
		if rng.IntN(2) == 0 {
			in.Precedence.Arcs = solvertest.RandomArcs(rng, in.Items)
		}
		r, problem := referenceOf(in), build(t, in)
		for _, direction := range directions[1:] {
			expectGuarantee(t, r.check(t, problem, direction, 1), 2)
		}
	})
}

func TestIndexRulesAreOptimal(t *testing.T) {
	failures := func(rng *rand.Rand, n int) []general.Term { return []general.Term{failure(rng, n)} }
	solvertest.Seeds(t, 600, func(rng *rand.Rand) {
		in, allowed := randomInput(rng, 1+rng.IntN(8), modulars, modulars), directions
		switch rng.IntN(3) {
		case 0:
			in.Cost = failures(rng, in.Items)
		case 1:
			in.Weight, allowed = failures(rng, in.Items), directions[:2]
		}
		r, problem := referenceOf(in), build(t, in)
		for _, direction := range allowed {
			expectGuarantee(t, r.check(t, problem, direction, 1), 1)
		}
	})
}

// Whole values make ties exact, and a square makes twins of many items.
func TestTiesGoToTheLowestItem(t *testing.T) {
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		n := 2 + rng.IntN(30)
		square, pairs := general.Power{Values: make([]float64, n), Exponent: 2}, needAll(rng, n).(general.Hypergraph)
		for i := range square.Values {
			square.Values[i] = float64(1 + rng.IntN(2))
		}
		for i := range pairs {
			pairs[i].Weight = float64(rng.IntN(3) * n)
		}
		in := general.Input{Items: n, Cost: []general.Term{square, pairs}, Weight: []general.Term{general.Modular{}}}
		set := uint(1)<<n - 1
		for _, step := range solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true}).Steps {
			left := func(item int) float64 { return valueOf(square, set&^(1<<item)) + valueOf(pairs, set&^(1<<item)) }
			want := slices.MinFunc(itemsOf[int](set), func(a, b int) int { return cmp.Compare(left(a), left(b)) })
			if !slices.Equal(step.Items, []int{want}) {
				t.Fatalf("step %+v: want item %d", step, want)
			}
			set &^= 1 << want
		}
	})
}
