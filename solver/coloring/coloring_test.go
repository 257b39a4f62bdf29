package coloring_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func build(t testing.TB, g solver.Graph) *solver.Problem {
	t.Helper()
	problem, err := coloring.New(t.Context(), coloring.Input{Graph: g})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func link(u, v int) solver.Link { return solver.Link{U: uint32(u), V: uint32(v), Cost: 1} }

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func randomGraph(rng *rand.Rand, weights []float64, density float64) solver.Graph {
	g := solver.Graph{Weights: weights}
	for v := range weights {
		for u := range v {
			if rng.Float64() < density {
				g.Links = append(g.Links, link(u, v))
			}
		}
	}
	return g
}

// bruteForce returns the least sum, and for each set of vertices the weight of
// its heaviest independent subset, by trying every subset as the first colour.
func bruteForce(g solver.Graph) (optimum float64, heaviest []float64) {
	sets, weigh := uint(1)<<len(g.Weights), solvertest.Sum(g.Weights)
	best, heaviest, independent := make([]float64, sets), make([]float64, sets), make([]bool, sets)
	for set := uint(1); set < sets; set++ {
		independent[set] = !slices.ContainsFunc(g.Links, func(l solver.Link) bool { return set>>l.U&(set>>l.V)&1 != 0 })
		best[set] = math.Inf(1)
		for first := set; first != 0; first = (first - 1) & set {
			if independent[first] {
				best[set], heaviest[set] = min(best[set], best[set&^first]), max(heaviest[set], weigh(first))
			}
		}
		best[set] += weigh(set)
	}
	return best[sets-1], heaviest
}

// checkColouring checks that a result is a proper colouring with the stated sum.
func checkColouring(t testing.TB, g solver.Graph, result solver.Result) {
	t.Helper()
	colours, sum := make([]float64, len(g.Weights)), 0.0
	for i, v := range result.Order {
		colours[v] = result.Spent[i]
		sum += colours[v] * g.Weights[v]
	}
	if slices.Contains(colours, 0) || !slices.IsSorted(result.Spent) || !solvertest.Near(sum, result.Objective) {
		t.Fatalf("the colours sum to %v; the result is %+v", sum, result)
	}
	for _, l := range g.Links {
		if l.U != l.V && colours[l.U] == colours[l.V] {
			t.Fatalf("both ends of %v have colour %v", l, colours[l.U])
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		g := randomGraph(rng, solvertest.Quantities(rng, rng.IntN(12)), rng.Float64())
		optimum, heaviest := bruteForce(g)
		problem := build(t, g)
		greedy := solvertest.Solve(t, problem, solver.Options{GreedyOnly: true})
		greedy.CheckAgainst(t, optimum)
		checkColouring(t, g, greedy.Result)
		left, listed := uint(len(heaviest)-1), []int{}
		for _, step := range greedy.Steps {
			if step.AddedCost != 1 || !solvertest.Near(step.AddedWeight, heaviest[left]) || step.Spent != greedy.Spent[len(listed)] {
				t.Fatalf("step %+v is not a colour of the weight %v", step, heaviest[left])
			}
			left, listed = left&^solvertest.Mask(step.Items), append(listed, step.Items...)
		}
		if greedy.Guarantee != 4 || !slices.Equal(listed, greedy.Order) {
			t.Fatalf("the steps list %v; the result is %+v", listed, greedy.Result)
		}
		improved := solvertest.Solve(t, problem, solver.Options{})
		improved.CheckAgainst(t, optimum)
		checkColouring(t, g, improved.Result)
		if !improved.Optimal {
			t.Fatalf("a small problem was not proven optimal: %+v", improved.Result)
		}
	})
}

func TestReasonsNameANeighbourInTheColourBefore(t *testing.T) {
	solvertest.Seeds(t, 50, func(rng *rand.Rand) {
		g := randomGraph(rng, solvertest.Quantities(rng, 12), 0.4)
		s := solvertest.Solve(t, build(t, g), solver.Options{GreedyOnly: true, Explain: true})
		for i, v := range s.Order {
			r := s.Reasons[i]
			holds := r.Kind == solver.ReasonNoConflict && s.Spent[i] == 1
			if r.Kind == solver.ReasonConflict {
				u := r.Items[0]
				holds = s.Spent[slices.Index(s.Order, u)] == s.Spent[i]-1 && (slices.Contains(g.Links, link(u, v)) || slices.Contains(g.Links, link(v, u)))
			}
			if !holds {
				t.Fatalf("%+v: the reason for position %d is false: %+v", g, i, s.Result)
			}
		}
	})
}
