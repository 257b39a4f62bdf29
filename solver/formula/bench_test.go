package formula

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/internal/diagram"
)

// This benchmark stands here, and not with the others, since it follows a policy through
// hundreds of scenarios, and so must have the advice without an estimate at every step.

func araliaInput(b *testing.B, tree published.FaultTree, mostChance float64) (in Input) {
	f := published.Problem(b, tree.File).GetFormula()
	published.Redraw(f, mostChance)
	for _, v := range f.GetVariables() {
		in.Costs, in.Probabilities = append(in.Costs, v.GetCost()), append(in.Probabilities, v.GetProbability())
	}
	for _, g := range f.GetTree().GetGates() {
		in.Gates = append(in.Gates, Gate{Op(g.GetOp()), g.GetVariables(), g.GetGates(), g.GetNegated(), int(g.GetMinimum())})
	}
	return in
}

// A way of testing picks among the variables that still matter.
type way func(values []diagram.Value, left *compiled.Formula) int

func inOrder(order []int) way {
	return func(_ []diagram.Value, left *compiled.Formula) int {
		return order[slices.IndexFunc(order, func(v int) bool { _, used := slices.BinarySearch(left.Used, v); return used })]
	}
}

// likeliestFirst picks the part that is likeliest to have failed, given all that is known, per cost.
func likeliestFirst(_ []diagram.Value, left *compiled.Formula) (best int) {
	evidence, most := left.Evidence(), -1.0
	for _, v := range left.Used {
		score := 0.0
		for _, e := range evidence {
			score += e.Joint(v, true) / left.Costs[v]
		}
		if score > most*(1+1e-9) {
			best, most = v, score
		}
	}
	return best
}

// costsOf returns what a way of testing pays in each of some scenarios.
func (a *Advisor) costsOf(pick way, scenarios [][]bool) []float64 {
	costs := make([]float64, len(scenarios))
	var play func(left *compiled.Formula, values []diagram.Value, group []int)
	play = func(left *compiled.Formula, values []diagram.Value, group []int) {
		v := pick(values, left)
		parts := map[bool][]int{}
		for _, s := range group {
			costs[s], parts[scenarios[s][v]] = costs[s]+left.Costs[v], append(parts[scenarios[s][v]], s)
		}
		for holds, part := range parts {
			after := slices.Clone(values)
			after[v] = diagram.ValueOf(holds)
			if d := left.Given(after); !d.Root.Constant() {
				play(compiled.New(d, left.Probabilities, left.Costs, a.input.known()), after, part)
			}
		}
	}
	play(a.whole, make([]diagram.Value, len(a.whole.Costs)), indices(len(scenarios)))
	return costs
}

func meanAndError(values []float64) (mean, standardError float64) {
	n := float64(len(values))
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		standardError += (v - mean) * (v - mean) / (n - 1) / n
	}
	return mean, math.Sqrt(standardError)
}

// The policy's cost over that of three rivals, on the same 300 scenarios, and its own estimate over its cost.
// "excess-se" is how much dearer it is than the greedy order with skipping, in standard errors.
func BenchmarkFaultTreePolicy(b *testing.B) {
	for _, setting := range []struct {
		name       string
		known      *bool
		mostChance float64
	}{{"failed", new(true), 0.1}, {"open", nil, 0.1}, {"failed-often", new(true), 0.5}, {"open-often", nil, 0.5}} {
		for _, tree := range published.FaultTrees(b) {
			b.Run(setting.name+"/"+tree.Name, func(b *testing.B) {
				in := araliaInput(b, tree, setting.mostChance)
				in.KnownValue, in.MaxNodes = setting.known, DefaultMaxNodes/8
				problem, err := New(b.Context(), in)
				if errors.Is(err, ErrTooLarge) {
					b.Skip(err)
				}
				a := advisor(b, in)
				greedy, err := solver.Solve(b.Context(), problem, solver.Options{GreedyOnly: true}, solver.Events{})
				advice, adviceErr := a.NextTest(b.Context(), nil)
				if err := errors.Join(err, adviceErr); err != nil {
					b.Fatal(err)
				}
				rng, scenarios := rand.New(rand.NewPCG(3, 4)), make([][]bool, 300)
				for s := range scenarios {
					for _, p := range in.Probabilities {
						scenarios[s] = append(scenarios[s], rng.Float64() < p)
					}
					if setting.known != nil {
						a.whole.Draw(a.whole.Full, a.whole.Root, rng, scenarios[s])
					}
				}
				own := a.costsOf(func(values []diagram.Value, left *compiled.Formula) int {
					return a.policy.Choose(b.Context(), values, left)
				}, scenarios)
				skipping := a.costsOf(inOrder(greedy.Order), scenarios)
				cost, _ := meanAndError(own)
				skipped, _ := meanAndError(skipping)
				likeliest, _ := meanAndError(a.costsOf(likeliestFirst, scenarios))
				for s := range own {
					own[s] -= skipping[s]
				}
				excess, standardError := meanAndError(own)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(cost/skipped, "to-skipping")
				b.ReportMetric(excess/max(standardError, 1e-9), "excess-se")
				b.ReportMetric(cost/likeliest, "to-likeliest")
				b.ReportMetric(cost/advice.LowerBound, "to-bound")
				b.ReportMetric(advice.ExpectedCost/cost, "estimate-to-cost")
				b.ReportMetric(100*advice.StandardError/cost, "error-%")
			})
		}
	}
}
