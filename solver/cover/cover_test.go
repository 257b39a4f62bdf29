package cover_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func build(t *testing.T, in cover.Input) *solver.Problem {
	t.Helper()
	problem, err := cover.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func greedy(t *testing.T, in cover.Input) solvertest.Solved {
	t.Helper()
	return solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true})
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// randomEdges returns a cover whose edges may be empty and may repeat items.
func randomEdges(rng *rand.Rand, n, edges int) cover.Input {
	in := cover.Input{Costs: solvertest.Quantities(rng, n), Edges: []solver.Edge{}}
	for _, weight := range solvertest.Quantities(rng, edges) {
		edge := solver.Edge{Weight: weight}
		for range rng.IntN(5) {
			edge.Items = append(edge.Items, uint32(rng.IntN(n)))
		}
		in.Edges = append(in.Edges, edge)
	}
	return in
}

func asSets(in cover.Input) cover.Input {
	out := cover.Input{Costs: in.Costs, Sets: make([][]uint32, len(in.Costs))}
	for e, edge := range in.Edges {
		out.Weights = append(out.Weights, edge.Weight)
		for _, item := range edge.Items {
			out.Sets[item] = append(out.Sets[item], uint32(e))
		}
	}
	return out
}

func reference(in cover.Input) solvertest.Reference {
	n := len(in.Costs)
	return solvertest.Reference{Items: n, Feasible: solvertest.Respects(in.Precedence, n), Cost: solvertest.Sum(in.Costs), Weight: func(set uint) float64 {
		weight := 0.0
		for _, edge := range in.Edges {
			if bits.OnesCount(set&solvertest.Mask(edge.Items)) >= max(edge.Requirement, 1) {
				weight += edge.Weight
			}
		}
		return weight
	}}
}

func TestAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 3000, func(rng *rand.Rand) {
		in := randomEdges(rng, 1+rng.IntN(8), rng.IntN(14))
		r := reference(in)
		if rng.IntN(2) == 0 {
			in = asSets(in)
		}
		s := r.Check(t, build(t, in), solver.Auto)
		r.CheckSteps(t, s.Steps, 1)
		if s.Guarantee != 4 {
			t.Fatalf("the guarantee is %v", s.Guarantee)
		}
	})
}

// These are large enough for the prices, the annealing and the exact search to work together.
func TestImprovementAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		in := randomEdges(rng, 11+rng.IntN(3), 20+rng.IntN(30))
		reference(in).Check(t, build(t, in), solver.Auto)
	})
}

// The lazy queue and its parallel refresh must agree with the plain definition.
func TestLargerCoversMatchAPlainGreedy(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	solvertest.Seeds(t, 6, func(rng *rand.Rand) {
		const n = 500
		in := cover.Input{Costs: solvertest.Quantities(rng, n), Weights: solvertest.Quantities(rng, 4000), Sets: make([][]uint32, n)}
		for item := range in.Sets {
			for range 100 + rng.IntN(3) {
				in.Sets[item] = append(in.Sets[item], uint32(rng.IntN(len(in.Weights))))
			}
		}
		open := slices.Clone(in.Weights)
		distinct := make([][]uint32, n)
		for item, set := range in.Sets {
			distinct[item] = slices.Compact(slices.Sorted(slices.Values(set)))
		}
		for _, step := range greedy(t, in).Steps {
			best, densest := step.Items[0], 0.0
			for item, set := range distinct {
				gain := 0.0
				for _, e := range set {
					gain += open[e]
				}
				if density := gain / in.Costs[item]; gain > 0 && density > densest*(1+1e-12) {
					best, densest = item, density
				}
			}
			if step.Items[0] != best || !solvertest.Near(step.Density, densest) {
				t.Fatalf("step %+v, want item %d at %v", step, best, densest)
			}
			for _, e := range in.Sets[best] {
				open[e] = 0
			}
		}
	})
}

func TestKnownCases(t *testing.T) {
	for name, c := range map[string]struct {
		in        cover.Input
		order     []int
		objective float64
	}{
		"overlap":  {cover.Input{Costs: ones(3), Sets: [][]uint32{{1, 2, 3, 4}, {1, 2, 3}, {5, 6}}}, []int{0, 2, 1}, 8},
		"tie rule": {cover.Input{Costs: []float64{16, 24, 32}, Sets: [][]uint32{{0}, {1}, {0, 1}}}, []int{0, 1, 2}, 56},
		"twins and a free empty set": {
			cover.Input{Costs: []float64{0, 1, 1, 1}, Sets: [][]uint32{{}, {0, 1}, {0, 1}, {0, 1}}}, []int{1, 0, 2, 3}, 2,
		},
		"one covers all": {cover.Input{Costs: ones(6), Sets: [][]uint32{{0}, {1}, {0, 1, 2}, {2}, {}, {0}}}, []int{2, 0, 1, 3, 4, 5}, 3},
		"repeats":        {cover.Input{Costs: ones(2), Sets: [][]uint32{{7, 7, 7}, {1, 2}}}, []int{1, 0}, 4},
		"huge numbers":   {cover.Input{Costs: ones(2), Sets: [][]uint32{{math.MaxUint32}, {1 << 31, 5}}}, []int{1, 0}, 4},
		"large costs":    {cover.Input{Costs: []float64{1<<53 + 2, 1 << 31}, Sets: [][]uint32{{0}, {1}}}, []int{1, 0}, 1<<53 + 2 + 1<<32},
		"one item":       {cover.Input{Costs: ones(1), Sets: [][]uint32{{0}}}, []int{0}, 1},
		"no items":       {cover.Input{}, nil, 0},
	} {
		if s := greedy(t, c.in); !slices.Equal(s.Order, c.order) || s.Objective != c.objective {
			t.Errorf("%s: got %v at %v, want %v at %v", name, s.Order, s.Objective, c.order, c.objective)
		}
	}
}

func TestWordBoundaries(t *testing.T) {
	for _, n := range []int{63, 64, 65} {
		in := cover.Input{Costs: ones(n)}
		for e := range n {
			in.Sets = append(in.Sets, []uint32{uint32(e)})
		}
		if s := greedy(t, in); s.Gained[n-1] != float64(n) || s.Objective != float64(n*(n+1)/2) {
			t.Errorf("%d elements: got %+v", n, s.Result)
		}
	}
}

func TestTiesDoNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	in := cover.Input{Costs: ones(100)}
	for e := range uint32(100) {
		in.Sets = append(in.Sets, []uint32{e, (e + 1) % 100})
	}
	one := solvertest.Solve(t, build(t, in), solver.Options{})
	runtime.GOMAXPROCS(8)
	eight := solvertest.Solve(t, build(t, in), solver.Options{})
	if !reflect.DeepEqual(one.Steps, eight.Steps) || !reflect.DeepEqual(one.Result, eight.Result) || one.Order[0] != 0 {
		t.Errorf("got %v and %v", one.Order, eight.Order)
	}
}

func TestUncoverableWeightIsLeftOut(t *testing.T) {
	s := greedy(t, cover.Input{Costs: ones(1), Sets: [][]uint32{{0}}, Weights: []float64{2, 5, 0}})
	if s.Started.TotalWeight != 2 || len(s.Warnings) != 1 || !s.Optimal {
		t.Errorf("got %+v", s)
	}
}

func TestBadInput(t *testing.T) {
	two := [][]uint32{{0}, {1}}
	for _, c := range []struct {
		in          cover.Input
		field, text string
	}{
		{cover.Input{Costs: []float64{1, -1}, Names: []string{"a", "b"}, Sets: two}, "items[1].cost", `"b"`},
		{cover.Input{Costs: []float64{math.NaN(), 1}, Sets: two}, "items[0].cost", "NaN"},
		{cover.Input{Costs: []float64{1e308, 1e308}, Sets: two}, "items[0].cost", "1e+100"},
		{cover.Input{Costs: []float64{1, 5e-324}, Sets: two}, "items[1].cost", "1e-100"},
		{cover.Input{Costs: ones(2), Names: []string{"a", "a"}, Sets: two}, "items[1].name", "items[0]"},
		{cover.Input{Costs: ones(3), Sets: two}, "set_system.sets", "2 sets for 3 items"},
		{cover.Input{Costs: ones(2), Sets: two, Weights: ones(1)}, "set_system.sets[1].elements[0]", "no element 1"},
		{cover.Input{Costs: ones(2), Sets: two, Weights: []float64{1, math.Inf(1)}}, "set_system.weights[1]", "Inf"},
		{cover.Input{Costs: ones(2), Edges: []solver.Edge{{Items: []uint32{0, 2}}}}, "hypergraph.edges[0].items[1]", "no item 2"},
		{cover.Input{Costs: ones(2), Edges: []solver.Edge{{Weight: -1}}}, "hypergraph.edges[0].weight", "-1"},
	} {
		_, err := cover.New(t.Context(), c.in)
		solvertest.Refused(t, err, c.field, c.text)
	}
	problem := build(t, cover.Input{Costs: ones(2), Names: []string{"a", "b"}, Sets: two})
	_, err := solver.Evaluate(problem, []int{1})
	solvertest.Refused(t, err, "order", `"a" is missing`)
	_, err = solver.Solve(t.Context(), problem, solver.Options{Direction: solver.Backward}, solver.Events{})
	solvertest.Refused(t, err, "options.direction", "backward")
}
