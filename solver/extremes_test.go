package solver_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/formula"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/schedule"
	"github.com/minsum/minsum/solver/search"
)

// extreme returns quantities from all over the allowed range.
func extreme(rng *rand.Rand, n int) []float64 {
	values, reach := make([]float64, n), []float64{4, 12, 30, 100}[rng.IntN(4)]
	for i := range values {
		values[i] = []float64{0, 1, 1 << 53, 1e100, math.Pow(10, reach*(2*rng.Float64()-1))}[min(rng.IntN(16), 4)]
	}
	return values
}

func randomEdges(rng *rand.Rand, n int, requirements bool) []solver.Edge {
	var edges []solver.Edge
	for _, weight := range extreme(rng, 1+rng.IntN(7)) {
		edge := solver.Edge{Weight: weight}
		for _, item := range rng.Perm(n)[:1+rng.IntN(3)] {
			edge.Items = append(edge.Items, uint32(item))
		}
		if requirements {
			edge.Requirement = len(edge.Items) - rng.IntN(2)
		}
		edges = append(edges, edge)
	}
	return edges
}

// leastByEvaluate returns the least objective of the orders that start with order[:fixed].
func leastByEvaluate(problem *solver.Problem, order []int, fixed int) float64 {
	least := math.Inf(1)
	if fixed == len(order) {
		if objective, err := solver.Evaluate(problem, order); err == nil {
			least = objective
		}
	}
	for i := fixed; i < len(order); i++ {
		order[fixed], order[i] = order[i], order[fixed]
		least = min(least, leastByEvaluate(problem, order, fixed+1))
		order[fixed], order[i] = order[i], order[fixed]
	}
	return least
}

// A brute force that subtracts weights is lost among such numbers, so this one
// tries every order through Evaluate, which each family's own tests vouch for.
func TestProofsHoldAtExtremeScales(t *testing.T) {
	const n = 6
	precedence := func(rng *rand.Rand) solver.Precedence {
		return solver.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, n)}
	}
	graph := func(rng *rand.Rand, vertices int) solver.Graph {
		g := solver.Graph{Weights: extreme(rng, vertices)}
		for i, cost := range extreme(rng, n) {
			g.Links = append(g.Links, solver.Link{U: uint32(1 + i%(vertices-1)), V: uint32(rng.IntN(1 + i%(vertices-1))), Cost: cost})
		}
		return g
	}
	for name, generate := range map[string]func(context.Context, *rand.Rand) (*solver.Problem, error){
		"cover": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			return cover.New(ctx, cover.Input{Costs: extreme(rng, n), Edges: randomEdges(rng, n, false)})
		},
		"constrained cover": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			return cover.New(ctx, cover.Input{Costs: extreme(rng, n), Edges: randomEdges(rng, n, rng.IntN(2) == 0), Precedence: precedence(rng)})
		},
		"schedule": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			return schedule.New(ctx, schedule.Input{Durations: extreme(rng, n), Weights: extreme(rng, n), Precedence: precedence(rng)})
		},
		"search": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			return search.New(ctx, search.Input{Graph: graph(rng, 4+rng.IntN(2))})
		},
		"coloring": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			return coloring.New(ctx, coloring.Input{Graph: graph(rng, n)})
		},
		"formula": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			in := formula.Input{Costs: extreme(rng, n), Names: []string{"a", "b", "c", "d", "e", "f"}, Expression: "a & (b | c & !d) | e & f"}
			for _, v := range extreme(rng, n) {
				in.Probabilities = append(in.Probabilities, v/(1+v))
			}
			return formula.New(ctx, in)
		},
		"general": func(ctx context.Context, rng *rand.Rand) (*solver.Problem, error) {
			terms := [][]general.Term{{general.Modular(extreme(rng, n))}, {general.Hypergraph(randomEdges(rng, n, rng.IntN(2) == 0))}}
			return general.New(ctx, general.Input{Items: n, Cost: terms[rng.IntN(2)], Weight: terms[rng.IntN(2)]})
		},
	} {
		t.Run(name, func(t *testing.T) {
			solvertest.Seeds(t, 500, func(rng *rand.Rand) {
				problem, err := generate(t.Context(), rng)
				if err != nil {
					t.Fatal(err)
				}
				optimum := leastByEvaluate(problem, rng.Perm(n), 0)
				for _, options := range []solver.Options{{GreedyOnly: true}, {}} {
					r, err := solver.Solve(t.Context(), problem, options, solver.Events{})
					if err != nil || !(r.LowerBound <= optimum*(1+1e-11)) || r.GreedyObjective > r.Guarantee*optimum*(1+1e-11) && r.Guarantee > 0 {
						t.Fatalf("the optimum is %v; got %+v, %v", optimum, r, err)
					}
				}
			})
		})
	}
}

// These have too many items to try every order, and enough for the prices to take
// part. With an arc that changes nothing, the same cover is enumerated instead.
func TestPricesHoldAtExtremeScales(t *testing.T) {
	solvertest.Seeds(t, 150, func(rng *rand.Rand) {
		const n = 13
		in := cover.Input{Costs: append(extreme(rng, n), 0, 0)}
		for range 5 {
			in.Edges = append(in.Edges, randomEdges(rng, n, false)...)
		}
		var results []solver.Result
		for _, arcs := range [][]solver.Arc{nil, {{Before: n, After: n + 1}}} {
			in.Precedence.Arcs = arcs
			problem, err := cover.New(t.Context(), in)
			if err != nil {
				t.Fatal(err)
			}
			results = append(results, solvertest.Solve(t, problem, solver.Options{}).Result)
		}
		if !results[1].Optimal || !(results[0].LowerBound <= results[1].Objective*(1+1e-11)) {
			t.Fatalf("got %+v", results)
		}
	})
}
