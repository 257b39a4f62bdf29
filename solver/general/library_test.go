package general_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// sloppiest returns the oracle that takes the worst block that alpha allows.
func sloppiest(r reference, alpha float64, backward bool) *general.Density {
	complement := uint(0)
	if backward {
		r, complement = r.dual(), r.full
	}
	return &general.Density{Alpha: alpha, Backward: backward, Next: func(_ context.Context, view general.Set) ([]int, error) {
		set := maskOf(view) ^ complement
		allowed, worst, least := r.Densest(set)/alpha, set, math.Inf(1)
		for _, larger := range r.members() {
			gain := r.Weight(larger) - r.Weight(set)
			if larger&set != set || gain <= 1e-12*r.Weight(r.full) {
				continue
			}
			if density := gain / (r.Cost(larger) - r.Cost(set)); density >= allowed && density <= least {
				worst, least = larger, density
			}
		}
		return itemsOf[int](worst &^ set), nil
	}}
}

func TestApproximateOracleStaysWithin4Alpha(t *testing.T) {
	solvertest.Seeds(t, 1500, func(rng *rand.Rand) {
		backward, alpha := rng.IntN(2) == 0, []float64{1, 1.5, 3, 10}[rng.IntN(4)]
		// Whole values keep the reference's differences exact.
		whole := func(makers []maker) maker {
			return func(rng *rand.Rand, n int) general.Term {
				values := tableOf(n, draw(rng, n, makers)...)
				for set, value := range values {
					values[set] = math.Ceil(value*8 - 1e-6)
				}
				return values
			}
		}
		in, direction := randomInput(rng, 1+rng.IntN(6), []maker{whole(submodulars)}, []maker{whole(anything)}), solver.Forward
		if backward {
			direction = solver.Backward
			dual := referenceOf(in).dual()
			in.Cost, in.Weight = []general.Term{tableFrom(in.Items, dual.Cost)}, []general.Term{tableFrom(in.Items, dual.Weight)}
		}
		in = constrain(rng, in)
		r := referenceOf(in)
		if rng.IntN(2) == 0 {
			forward, dual := general.Subadditive, general.Properties(0)
			if backward {
				forward, dual = 0, general.DualSubadditive
			}
			in.Cost = []general.Term{oracleOf(tableFrom(in.Items, r.Cost), forward)}
			in.Weight = []general.Term{oracleOf(tableFrom(in.Items, r.Weight), dual)}
		}
		in.Density = sloppiest(r, alpha, backward)
		s := r.check(t, build(t, in), direction, alpha)
		if !math.IsInf(r.factor(direction), 1) {
			expectGuarantee(t, s, 4*alpha)
		} else if s.Guarantee != 0 {
			t.Fatalf("no theorem applies, yet the guarantee is %v", s.Guarantee)
		}
	})
}

func TestValueOraclesGiveTheSameStepsAsTerms(t *testing.T) {
	const modularity = general.Submodular | general.Supermodular
	cases := []struct {
		costs, weights []maker
		cost, weight   general.Properties
	}{
		{modulars, []maker{needOne}, modularity, general.Submodular},
		{[]maker{needAll}, modulars, general.Supermodular, modularity},
		{[]maker{needOne}, []maker{needAll}, general.Submodular, general.Supermodular},
		{[]maker{table}, []maker{table}, 0, 0},
	}
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		c := cases[rng.IntN(len(cases))]
		in := randomInput(rng, 1+rng.IntN(8), c.costs, c.weights)
		r := referenceOf(in)
		want := r.check(t, build(t, in), solver.Auto, 1)
		in.Cost = []general.Term{oracleOf(tableFrom(in.Items, r.Cost), c.cost)}
		in.Weight = []general.Term{oracleOf(tableFrom(in.Items, r.Weight), c.weight)}
		got := r.check(t, build(t, in), solver.Auto, 1)
		if got.Method != want.Method {
			return // the terms happened to be simpler than declared
		}
		last := func(s solvertest.Solved) float64 { return s.Steps[len(s.Steps)-1].RunningCost }
		if got.Guarantee != want.Guarantee || got.Guarantee != 2 && !solvertest.Near(last(got), last(want)) {
			t.Fatalf("oracles give %+v, and terms %+v", got, want)
		}
	})
}

func count(set general.Set) float64 { return float64(set.Len()) }

func TestWrongValuesEndASolve(t *testing.T) {
	const field = "weight.terms[0].oracle"
	for text, odd := range map[string]float64{"falls from": 0.5, "NaN": math.NaN(), "-1": -1} {
		for _, n := range []int{4, 40} {
			weight := general.Oracle{Value: func(set general.Set) float64 {
				if set.Len() == 2 {
					return odd
				}
				return count(set)
			}}
			problem := build(t, general.Input{Items: n, Cost: []general.Term{general.Modular{}}, Weight: []general.Term{weight}})
			_, err := solver.Solve(t.Context(), problem, solver.Options{}, solver.Events{})
			solvertest.Refused(t, err, field, text)
		}
	}
}

func TestDensityOracleIsChecked(t *testing.T) {
	solve := func(direction solver.Direction, items []int, err error) (solver.Result, error) {
		next := func(context.Context, general.Set) ([]int, error) { return items, err }
		terms := []general.Term{general.Modular{}}
		return solver.Solve(t.Context(), build(t, general.Input{
			Items: 3, Cost: terms, Weight: terms, Density: &general.Density{Next: next, Alpha: 2},
			Precedence: solver.Precedence{Arcs: []solver.Arc{{Before: 0, After: 1}}},
		}), solver.Options{Direction: direction, GreedyOnly: true}, solver.Events{})
	}
	for text, items := range map[string][]int{"no item 3": {3}, "item 0 twice": {0}, "{1}, which is not feasible": {1}} {
		_, err := solve(solver.Auto, items, nil)
		solvertest.Refused(t, err, "density.next", text)
	}
	_, err := solve(solver.Backward, nil, nil)
	solvertest.Refused(t, err, "options.direction", "forward only")

	broken := errors.New("broken")
	if _, err := solve(solver.Auto, nil, broken); !errors.Is(err, broken) {
		t.Errorf("got %v, want the oracle's error", err)
	}
	if result, err := solve(solver.Auto, nil, nil); err != nil || result.Guarantee != 0 || len(result.Order) != 3 {
		t.Errorf("an oracle that gives up leads to %+v, %v; want a whole order without a guarantee", result, err)
	}
}

func TestSolverImportsNoGRPC(t *testing.T) {
	imports, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.Lines(string(imports)) {
		if strings.Contains(path, "grpc") || strings.Contains(path, "protobuf") {
			t.Errorf("the solver imports %s", path)
		}
	}
}

func TestSingleItemsBoundAnyProblem(t *testing.T) {
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in := constrain(rng, randomInput(rng, rng.IntN(7), anything, anything))
		primal, _ := general.Sides(build(t, in))
		if bound, optimum := general.SingletonBound(t.Context(), primal), referenceOf(in).optimum(); !solvertest.AtMost(bound, optimum) {
			t.Fatalf("the single items prove %v, above the optimum %v", bound, optimum)
		}
	})
}

func TestGreedyStepsOfUnknownFunctionsHaveABound(t *testing.T) {
	squared := general.Oracle{Value: func(set general.Set) float64 { return count(set) * count(set) }}
	problem := build(t, general.Input{Items: 40, Cost: []general.Term{squared}, Weight: []general.Term{squared}})
	if s := solvertest.Solve(t, problem, solver.Options{GreedyOnly: true}); s.LowerBound < 40*40*(1-1e-8) {
		t.Errorf("the bound is %v, though no weight comes before the first item", s.LowerBound)
	}
}
