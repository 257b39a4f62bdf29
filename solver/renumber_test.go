package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/schedule"
	"github.com/minsum/minsum/solver/search"
)

// A numbering draws the parts of a problem. For one seed they are the same whatever
// the numbers that the items get.
type numbering struct {
	*rand.Rand
	number []int
}

func (m numbering) quantities() []float64 {
	values := make([]float64, len(m.number))
	for item, value := range solvertest.Quantities(m.Rand, len(values)) {
		values[m.number[item]] = value
	}
	return values
}

func (m numbering) edges(mostNeeded int) (edges []solver.Edge) {
	for _, weight := range solvertest.Quantities(m.Rand, 2*len(m.number)) {
		edge := solver.Edge{Weight: weight, Requirement: 1 + m.IntN(mostNeeded)}
		for _, item := range m.Perm(len(m.number))[:3+m.IntN(3)] {
			edge.Items = append(edge.Items, uint32(m.number[item]))
		}
		edges = append(edges, edge)
	}
	return edges
}

func (m numbering) precedence(anyOne bool) solver.Precedence {
	p := solver.Precedence{Any: anyOne}
	for item := 1; item < len(m.number); item++ {
		for range m.IntN(4) {
			p.Arcs = append(p.Arcs, solver.Arc{Before: uint32(m.number[m.IntN(item)]), After: uint32(m.number[item])})
		}
	}
	return p
}

func (m numbering) graph() solver.Graph {
	g := solver.Graph{Weights: m.quantities()}
	for i, cost := range solvertest.Quantities(m.Rand, 4*(len(m.number)-1)) {
		v := 1 + i/4
		g.Links = append(g.Links, solver.Link{U: uint32(m.number[m.IntN(v)]), V: uint32(m.number[v]), Cost: cost})
	}
	return g
}

// Beyond the reach of brute force, no bound may exceed an objective of the same problem under other numbers.
func TestBoundsHoldUnderRenumbering(t *testing.T) {
	const items, work = 32, 6_000_000
	ctx := t.Context()
	covering := func(m numbering) cover.Input {
		return cover.Input{Costs: m.quantities(), Edges: m.edges(1 + m.IntN(3)), Precedence: m.precedence(m.IntN(2) == 0)}
	}
	for name, build := range map[string]func(m numbering) (*solver.Problem, error){
		"cover": func(m numbering) (*solver.Problem, error) {
			return cover.New(ctx, cover.Input{Costs: m.quantities(), Edges: m.edges(1 + m.IntN(2))})
		},
		"precedence": func(m numbering) (*solver.Problem, error) { return cover.New(ctx, covering(m)) },
		"team": func(m numbering) (*solver.Problem, error) {
			in := covering(m)
			in.Team = &solver.Team{Size: 3}
			return cover.New(ctx, in)
		},
		"schedule": func(m numbering) (*solver.Problem, error) {
			return schedule.New(ctx, schedule.Input{Durations: m.quantities(), Weights: m.quantities(), Precedence: m.precedence(true)})
		},
		"general": func(m numbering) (*solver.Problem, error) {
			return general.New(ctx, general.Input{
				Items: items, Cost: []general.Term{general.Power{Values: m.quantities(), Exponent: float64(1+m.IntN(4)) / 2}},
				Weight: []general.Term{general.Hypergraph(m.edges(2))}, State: &solver.State{Done: m.number[:m.IntN(3)]},
			})
		},
		"coloring": func(m numbering) (*solver.Problem, error) { return coloring.New(ctx, coloring.Input{Graph: m.graph()}) },
		"search": func(m numbering) (*solver.Problem, error) {
			return search.New(ctx, search.Input{Graph: m.graph(), Root: m.number[0]})
		},
	} {
		t.Run(name, func(t *testing.T) {
			solvertest.Seeds(t, 5, func(rng *rand.Rand) {
				seed, bound, objective := rng.Uint64(), 0.0, math.Inf(1)
				for range 3 {
					problem, err := build(numbering{rand.New(rand.NewPCG(seed, 0)), rng.Perm(items)})
					if err != nil {
						t.Fatal(err)
					}
					greedy := solvertest.Solve(t, problem, solver.Options{GreedyOnly: true})
					if greedy.LowerBound == 0 && greedy.Objective > 0 {
						t.Errorf("%s proves nothing", greedy.Method)
					}
					bound, objective = max(bound, greedy.LowerBound), min(objective, greedy.Objective)
					model := family.Unwrap(problem)
					for _, improver := range model.Improvers(2) {
						run := solvertest.NewRun(t, model, work)
						improver(run)
						bound, objective = max(bound, run.Bound), min(objective, run.Objective)
					}
				}
				if !solvertest.AtMost(bound, objective) {
					t.Fatalf("one numbering proves %v, and another reaches %v", bound, objective)
				}
			})
		})
	}
}
