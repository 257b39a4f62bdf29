package coloring_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// sideBySide adds a copy of h to g.
func sideBySide(g, h solver.Graph) solver.Graph {
	for _, l := range h.Links {
		g.Links = append(g.Links, link(len(g.Weights)+int(l.U), len(g.Weights)+int(l.V)))
	}
	g.Weights = append(g.Weights, h.Weights...)
	return g
}

func TestComponentsAreProvenApart(t *testing.T) {
	solvertest.Seeds(t, 10, func(rng *rand.Rand) {
		var g solver.Graph
		optimum, first := 0.0, 0.0
		for range 40 {
			h := randomGraph(rng, solvertest.Quantities(rng, 1+rng.IntN(9)), rng.Float64())
			sum, heaviest := bruteForce(h)
			g, optimum, first = sideBySide(g, h), optimum+sum, first+heaviest[len(heaviest)-1]
		}
		s := solvertest.Solve(t, build(t, g), solver.Options{})
		s.CheckAgainst(t, optimum)
		checkColouring(t, g, s.Result)
		if !s.Optimal || s.Guarantee != 4 || !solvertest.Near(s.Steps[0].AddedWeight, first) {
			t.Fatalf("optimal %v, guarantee %v, first step %v; want true, 4, %v", s.Optimal, s.Guarantee, s.Steps[0].AddedWeight, first)
		}
	})
}

// Graphs joined by all edges share no colour. Copies of one graph can take turns with
// their optimal classes, which gives a sum to match on a graph too large for a proof.
func TestImprovementMatchesAConstruction(t *testing.T) {
	const copies = 10
	solvertest.Seeds(t, 3, func(rng *rand.Rand) {
		h := randomGraph(rng, make([]float64, 8), 0.5)
		for v := range h.Weights {
			h.Weights[v] = 0.5 + rng.Float64()
		}
		var g solver.Graph
		for range copies {
			for u := range g.Weights {
				for v := range h.Weights {
					g.Links = append(g.Links, link(u, len(g.Weights)+v))
				}
			}
			g = sideBySide(g, h)
		}
		sum, _ := bruteForce(h)
		total := solvertest.Sum(h.Weights)(1<<len(h.Weights) - 1)
		inTurns := copies*copies*sum - total*copies*(copies-1)/2
		s := solvertest.Solve(t, build(t, g), solver.Options{})
		checkColouring(t, g, s.Result)
		if !solvertest.AtMost(s.Objective, inTurns) {
			t.Fatalf("the sum is %v, and taking turns gives %v", s.Objective, inTurns)
		}
	})
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	if testing.Short() {
		t.Skip("it does the whole fixed work twice")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	g := randomGraph(rng, ones(150), 0.5)
	problem := build(t, g)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solvertest.Solve(t, problem, solver.Options{})
	runtime.GOMAXPROCS(8)
	many := solvertest.Solve(t, problem, solver.Options{})
	checkColouring(t, g, one.Result)
	if !slices.Equal(one.Order, many.Order) || one.LowerBound != many.LowerBound || one.Objective >= one.GreedyObjective {
		t.Errorf("got %+v and %+v, want the same improvement", one.Result, many.Result)
	}
}

func sparseGraph(rng *rand.Rand, n, linksEach int) solver.Graph {
	g := solver.Graph{Weights: ones(n)}
	for v := 1; v < n; v++ {
		for range linksEach {
			g.Links = append(g.Links, link(rng.IntN(v), v))
		}
	}
	return g
}

// These graphs are beyond brute force, and sparse enough for the search with a fractional cover.
func TestBoundsHoldUnderRenumbering(t *testing.T) {
	solvertest.Seeds(t, 4, func(rng *rand.Rand) {
		g := sparseGraph(rng, 45+rng.IntN(30), 3+rng.IntN(2))
		g.Weights = solvertest.Quantities(rng, len(g.Weights))
		bound, objective := 0.0, math.Inf(1)
		for range 3 {
			number, h := rng.Perm(len(g.Weights)), solver.Graph{Weights: make([]float64, len(g.Weights))}
			for v, weight := range g.Weights {
				h.Weights[number[v]] = weight
			}
			for _, l := range g.Links {
				h.Links = append(h.Links, link(number[l.U], number[l.V]))
			}
			s := solvertest.Solve(t, build(t, h), solver.Options{})
			checkColouring(t, h, s.Result)
			bound, objective = max(bound, s.LowerBound), min(objective, s.Objective)
		}
		if !solvertest.AtMost(bound, objective) || bound < 0.97*objective {
			t.Fatalf("one numbering proves %v, and another reaches %v", bound, objective)
		}
	})
}

func TestLargeTreeKeepsItsGuarantee(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := sparseGraph(rng, 100_000, 1)
	with, without := make([]float64, len(g.Weights)), make([]float64, len(g.Weights))
	for v := range g.Weights {
		g.Weights[v] = rng.Float64()
		with[v] = g.Weights[v]
	}
	for _, l := range slices.Backward(g.Links) {
		with[l.U] += without[l.V]
		without[l.U] += max(with[l.V], without[l.V])
	}
	s := solvertest.Solve(t, build(t, g), solver.Options{GreedyOnly: true})
	checkColouring(t, g, s.Result)
	if want := max(with[0], without[0]); s.Guarantee != 4 || !solvertest.Near(s.Steps[0].AddedWeight, want) {
		t.Errorf("guarantee %v, first step %v; want 4, %v", s.Guarantee, s.Steps[0].AddedWeight, want)
	}
}

// The clique makes a table of all vertices and colours too large.
func TestLargeGraphWithManyColours(t *testing.T) {
	if testing.Short() {
		t.Skip("the graph is large")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	g := sideBySide(sparseGraph(rng, 60_000, 4), randomGraph(rng, ones(300), 1))
	s := solvertest.Solve(t, build(t, g), solver.Options{})
	checkColouring(t, g, s.Result)
	if s.Objective >= s.GreedyObjective || s.LowerBound < 300*301/2+60_000 {
		t.Errorf("greedy %v, objective %v, bound %v", s.GreedyObjective, s.Objective, s.LowerBound)
	}
}

func TestHeuristicStepsCarryNoGuarantee(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(1, 1)), ones(3000), 0.005)
	if s := solvertest.Solve(t, build(t, g), solver.Options{GreedyOnly: true}); s.Guarantee != 0 || s.LowerBound <= 3000 {
		t.Errorf("guarantee %v and bound %v, want none and that of cliques", s.Guarantee, s.LowerBound)
	}
}

func TestStopsEarly(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(1, 1)), ones(100), 0.5)
	problem, interrupt := build(t, g), make(chan struct{})
	result, err := solver.Solve(t.Context(), problem, solver.Options{Interrupt: interrupt}, solver.Events{
		Started: func(solver.Started) error { close(interrupt); runtime.Gosched(); return nil },
	})
	if err != nil || result.StopReason != solver.StopInterrupted {
		t.Fatalf("an interrupt gives %v, %v", result.StopReason, err)
	}
	checkColouring(t, g, result)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = solver.Solve(ctx, problem, solver.Options{}, solver.Events{Progress: func(solver.Progress) error { cancel(); return nil }})
	if _, atStart := coloring.New(ctx, coloring.Input{Graph: g}); !errors.Is(err, context.Canceled) || !errors.Is(atStart, context.Canceled) {
		t.Errorf("a cancel gives %v and %v", err, atStart)
	}
}

func TestOddInput(t *testing.T) {
	g := solver.Graph{Weights: ones(3), Links: []solver.Link{link(0, 1), link(1, 0), link(2, 2), {U: 1, V: 2, Cost: 3}, link(0, 2)}}
	problem := build(t, g)
	s := solvertest.Solve(t, problem, solver.Options{})
	if !slices.Equal(s.Order, []int{0, 1, 2}) || s.Objective != 6 || len(s.Warnings) != 2 ||
		!strings.Contains(s.Warnings[0], "edges[2] joins item 2 to itself") || !strings.Contains(s.Warnings[1], "edges[3] has the cost 3") {
		t.Errorf("got %+v", s.Result)
	}
	_, err := solver.Evaluate(problem, []int{0, 1})
	solvertest.Refused(t, err, "order", "item 2 is missing")
	_, err = solver.Solve(t.Context(), problem, solver.Options{Direction: solver.Backward}, solver.Events{})
	solvertest.Refused(t, err, "options.direction", "backward")
	_, err = coloring.New(t.Context(), coloring.Input{Graph: solver.Graph{Weights: []float64{1, -1}}})
	solvertest.Refused(t, err, "graph.vertices[1].weight", "not allowed")
}
