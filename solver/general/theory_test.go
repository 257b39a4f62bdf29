package general_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/setfunc"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// randomOrder returns any order that the precedence allows.
func randomOrder(rng *rand.Rand, in general.Input) (order []int) {
	allows, set := solvertest.Respects(in.Precedence, in.Items), uint(0)
	for len(order) < in.Items {
		if item := rng.IntN(in.Items); set>>item&1 == 0 && allows(set|1<<item) {
			order, set = append(order, item), set|1<<item
		}
	}
	return order
}

func evaluate(t *testing.T, in general.Input, order []int) float64 {
	t.Helper()
	objective, err := solver.Evaluate(build(t, in), order)
	if err != nil {
		t.Fatal(err)
	}
	return objective
}

func TestAChainAndItsDualHaveTheSameObjective(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		in := constrain(rng, randomInput(rng, rng.IntN(8), anything, anything))
		order, r := randomOrder(rng, in), referenceOf(in)
		primal, dual := general.Sides(build(t, in))
		want, reversed := r.objective(order), setfunc.Reversed(order)
		got := []float64{evaluate(t, in, order), dual.Trace(reversed).Objective, dual.Dual().Trace(order).Objective, r.dual().objective(reversed)}
		if slices.ContainsFunc(got, func(objective float64) bool { return !solvertest.Near(objective, want) }) {
			t.Fatalf("order %v: got %v, want %v", order, got, want)
		}
		for side, r := range map[*setfunc.Problem]reference{&primal: r, &dual: r.dual()} {
			costs, members := side.Cost.Tabulate(func(int) bool { return true }), side.Feasible.Tabulate()
			for set, cost := range costs {
				if !solvertest.Near(cost, r.Cost(uint(set))) || members.Has(set) != r.Feasible(uint(set)) {
					t.Fatalf("dual %v: the set %b costs %v and is feasible: %v", side.IsDual(), set, cost, members.Has(set))
				}
			}
		}
	})
}

func TestRefiningAChainNeverRaisesIt(t *testing.T) {
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(7), anything, anything)
		order := rng.Perm(in.Items)
		in.Family = [][]uint32{nil, itemsOf[uint32](solvertest.Mask(order))}
		last := math.Inf(1)
		for _, size := range rng.Perm(in.Items) {
			in.Family = append(in.Family, itemsOf[uint32](solvertest.Mask(order[:size])))
			objective := evaluate(t, in, order)
			if !solvertest.AtMost(objective, last) {
				t.Fatalf("the chain %v has the objective %v, and had %v without its last set", in.Family, objective, last)
			}
			last = objective
		}
	})
}

// The paper asks for subadditivity on disjoint feasible sets, but its proof needs
// it on overlapping ones too. Here no two sets are disjoint, and the densest
// blocks are far from the best.
func TestSubadditivityIsCheckedOnOverlappingSets(t *testing.T) {
	in := general.Input{
		Items: 3, Family: [][]uint32{{}, {0, 1}, {0, 2}, {0, 1, 2}},
		Cost:   []general.Term{general.Table{0, 0, 0, 1, 0, 20, 0, 1e6}},
		Weight: []general.Term{general.Table{0, 0, 0, 1, 0, 19, 0, 19}},
	}
	s := referenceOf(in).check(t, build(t, in), solver.Forward, 1)
	if optimum := referenceOf(in).optimum(); s.Guarantee != 0 || s.GreedyObjective < 100*optimum {
		t.Errorf("got %+v against the optimum %v; want a poor greedy order with no guarantee", s.Result, optimum)
	}
}

func TestHeuristicAndRelaxationAgainstBruteForce(t *testing.T) {
	gaps, solves := 0.0, 0.0
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(8), untabulated, untabulated)
		if rng.IntN(2) == 0 {
			in.Precedence = solver.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, in.Items)}
		}
		r := referenceOf(in)
		s := solvertest.Solve(t, general.AsLarge(build(t, in)), solver.Options{Direction: directions[rng.IntN(3)]})
		s.CheckAgainst(t, r.optimum())
		r.checkSteps(t, s, 0)
		gaps, solves = gaps+s.Gap, solves+1
	})
	if gaps/solves > 0.6 {
		t.Errorf("the mean gap is %v", gaps/solves)
	}
}

// With costs and weights of very different sizes, totals hide the small ones.
func TestWideRanges(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		n, span := 1+rng.IntN(7), []float64{6, 18, 90}[rng.IntN(3)]
		wide := func() (parts general.Hypergraph) {
			parts = draw(rng, n, []maker{needOne, needAll})[0].(general.Hypergraph)
			parts = parts[:len(parts)*rng.IntN(2)]
			for item := range uint32(n) {
				parts = append(parts, solver.Edge{Items: []uint32{item}})
			}
			for i := range parts {
				parts[i].Weight = math.Pow(10, span*(2*rng.Float64()-1))
			}
			return parts
		}
		cost, weight := wide(), wide()
		in := constrain(rng, general.Input{Items: n, Cost: []general.Term{cost}, Weight: []general.Term{weight}})
		r := referenceOf(in)
		r.gain = func(from, to uint) (sum float64) {
			for i := range weight {
				sum += valueOf(weight[i:i+1], to) - valueOf(weight[i:i+1], from)
			}
			return sum
		}
		optimum := r.optimum()
		for _, direction := range directions {
			for _, greedyOnly := range []bool{true, false} {
				s := solvertest.Solve(t, build(t, in), solver.Options{Direction: direction, GreedyOnly: greedyOnly})
				if s.LowerBound > optimum*(1+1e-11) || s.Optimal && s.Objective > optimum*(1+1e-11) || !greedyOnly && !s.Optimal ||
					s.Guarantee != s.Started.Guarantee || s.Guarantee > 0 && s.GreedyObjective > s.Guarantee*optimum*(1+1e-11) {
					t.Fatalf("got %+v against the optimum %v", s.Result, optimum)
				}
			}
		}
	})
}
