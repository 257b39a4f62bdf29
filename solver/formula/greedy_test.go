package formula

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

var greedyOnly = solver.Options{GreedyOnly: true}

func TestAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 1500, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(9))
		ref := reference(in)
		if rng.IntN(2) == 0 {
			in = asExpression(rng, in)
		}
		greedy := ref.Check(t, build(t, in), solver.Auto)
		switch greedy.Guarantee {
		case 1:
			ref.CheckSteps(t, greedy.Steps, 0)
		case 8:
			ref.CheckSteps(t, greedy.Steps, 2)
		default:
			t.Fatalf("the guarantee is %v", greedy.Guarantee)
		}
	})
}

func TestSingleGateIsExactAndBreaksTiesByIndex(t *testing.T) {
	s := solvertest.Solve(t, build(t, over("!(d | (c or !b)) & e & a", 0.5, 0.5, 0.5, 0.5, 0.1)), greedyOnly)
	if s.Guarantee != 1 || !s.Optimal || !slices.Equal(s.Order, []int{4, 0, 1, 2, 3}) {
		t.Errorf("got %+v", s.Result)
	}
}

func TestTiesGoToTheLowestIndex(t *testing.T) {
	s := solvertest.Solve(t, build(t, over("f & e | d & c | b & a", slices.Repeat([]float64{0.9}, 6)...)), greedyOnly)
	if !slices.Equal(s.Order, []int{0, 1, 2, 3, 4, 5}) {
		t.Errorf("got %v", s.Order)
	}
}

// The densest set for each side must be found exactly, or within the recorded loss.
func TestTablesFindTheDensestSetOfEachSide(t *testing.T) {
	thinned := 0
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		in := randomInput(rng, 13)
		for v := range in.Costs {
			in.Costs[v] += 0.25
		}
		m := buildModel(t, in)
		tables := buildTables(t, m, [...]int{5, 1000}[rng.IntN(2)])
		outcomes, open := slices.Repeat([]outcome{untested}, len(m.tree.nodes)), []int{}
		for i, v := range m.used {
			if i == 0 || rng.IntN(3) > 0 {
				open = append(open, v)
			} else {
				outcomes[v] = m.tested[v]
				tables.test(v)
			}
			if err := tables.refresh(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		var want [2]float64
		before := m.tree.evaluate(outcomes)
		for set := 1; set < 1<<len(open); set++ {
			cost := 0.0
			for i, v := range open {
				if outcomes[v] = untested; set>>i&1 != 0 {
					outcomes[v], cost = m.tested[v], cost+m.costs[v]
				}
			}
			for side := range unknown {
				want[side] = max(want[side], (m.tree.evaluate(outcomes).is(side)-before.is(side))/cost)
			}
		}
		for side := range unknown {
			got, byLoss, byExcess := tables.density(side)
			if !solvertest.AtMost(got, want[side]) || !solvertest.AtMost(want[side], min(byLoss, byExcess)) {
				t.Fatalf("side %d: density %v with ceilings %v and %v, want %v", side, got, byLoss, byExcess, want[side])
			}
		}
		if tables.thinned() {
			thinned++
		}
	})
	if thinned == 0 {
		t.Error("no table was thinned")
	}
}

func TestCeilingsCoverWhatThinningLoses(t *testing.T) {
	lost := 0
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		in := chainInput(200, rng.Float64()/20)
		for range in.Probabilities {
			in.Costs = append(in.Costs, 1+rng.Float64())
		}
		in.Costs[0], in.Costs[1] = 100*rng.Float64(), 100*rng.Float64() // so that the densest sets reach deep
		m := buildModel(t, in)
		thinned, exact := buildTables(t, m, 6), buildTables(t, m, math.MaxInt)
		if err := errors.Join(thinned.refresh(t.Context()), exact.refresh(t.Context())); err != nil {
			t.Fatal(err)
		}
		for side := range unknown {
			got, byLoss, byExcess := thinned.density(side)
			want, _, _ := exact.density(side)
			if !solvertest.AtMost(want, min(byLoss, byExcess)) {
				t.Fatalf("the ceilings %v and %v are below %v", byLoss, byExcess, want)
			}
			if got < want {
				lost++
			}
		}
	})
	if lost == 0 {
		t.Error("thinning never lost anything")
	}
}

func TestThinningIsCountedInTheGuarantee(t *testing.T) {
	m := buildModel(t, chainInput(400, 0.005))
	for limit, exact := range map[int]bool{24: false, hullLimit(400): true} {
		plan, err := planDensest(t.Context(), m, limit)
		if err != nil || (plan.Alpha == 2) != exact || plan.Alpha < 2 || plan.Alpha > 3 {
			t.Fatalf("limit %d: factor %v, %v", limit, plan.Alpha, err)
		}
		for tested := 0; tested < len(m.used); {
			block, err := plan.Oracle.Next(t.Context())
			if tested += len(block.Items); err != nil || block.Unproven || len(block.Items) == 0 {
				t.Fatalf("limit %d: %+v, %v", limit, block, err)
			}
		}
	}
}

func TestLongChain(t *testing.T) {
	const n = 100_000
	problem := build(t, chainInput(n, 0.5))
	s := solvertest.Solve(t, problem, greedyOnly)
	if !solvertest.Near(s.Objective, 2) || s.Guarantee != 8 {
		t.Errorf("objective %v, guarantee %v", s.Objective, s.Guarantee)
	}
	// From the bottom up only the last test can be saved, when the rest is false: one time in three.
	slices.Sort(s.Order)
	slices.Reverse(s.Order)
	if got, err := solver.Evaluate(problem, s.Order); err != nil || !solvertest.Near(got, n-1.0/3) {
		t.Errorf("got %v, %v", got, err)
	}
}

// A long step must be as dense as the factor asks, by the exact tables, and gain what it says.
func TestLongStepsKeepTheFactor(t *testing.T) {
	long := 0
	solvertest.Seeds(t, 10, func(rng *rand.Rand) {
		in := chainInput(300, rng.Float64()/50)
		for range in.Probabilities {
			in.Costs = append(in.Costs, 1+9*rng.Float64())
		}
		m := buildModel(t, in)
		plan, err := planDensest(t.Context(), m, 12)
		exact, reading := buildTables(t, m, math.MaxInt), m.circuit.read()
		for tested := 0; err == nil && tested < len(m.used); {
			var block family.Block
			block, err = plan.Oracle.Next(t.Context())
			err = errors.Join(err, exact.refresh(t.Context()))
			forNo, _, _ := exact.density(no)
			forYes, _, _ := exact.density(yes)
			densest, before := max(len(exact.candidate(t.Context(), no, 1, math.MaxInt).Items), len(exact.candidate(t.Context(), yes, 1, math.MaxInt).Items)), reading.result().unknown
			for _, v := range block.Items {
				exact.test(v)
				reading.set(v, m.tested[v])
			}
			if math.Abs(before-reading.result().unknown-block.Weight) > 1e-9 || !block.Unproven && !solvertest.AtMost(forNo+forYes, plan.Alpha*block.Weight/block.Cost) {
				t.Fatalf("%+v, with densities of %v and %v and a factor of %v", block, forNo, forYes, plan.Alpha)
			}
			if tested += len(block.Items); len(block.Items) > densest {
				long++
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	})
	if long == 0 {
		t.Error("no step went beyond the densest set")
	}
}
