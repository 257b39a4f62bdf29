package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/envelope"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func build(t *testing.T, in Input) *solver.Problem {
	t.Helper()
	problem, err := New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// randomNetwork returns a tree with some further edges, which may be loops or parallel.
func randomNetwork(rng *rand.Rand, n, extra int) Input {
	in := Input{Graph: solver.Graph{Weights: solvertest.Quantities(rng, n)}, Root: rng.IntN(n)}
	for i, cost := range solvertest.Quantities(rng, n-1+extra) {
		link := solver.Link{U: uint32(rng.IntN(n)), V: uint32(rng.IntN(n)), Cost: cost}
		if i < n-1 {
			link.U, link.V = uint32(i+1), uint32(rng.IntN(i+1))
		}
		in.Graph.Links = append(in.Graph.Links, link)
	}
	rng.Shuffle(len(in.Graph.Links), func(i, j int) { in.Graph.Links[i], in.Graph.Links[j] = in.Graph.Links[j], in.Graph.Links[i] })
	return in
}

// reference works on sets of edges, which are feasible if they hang together with the root.
func reference(in Input) solvertest.Reference {
	links := in.Graph.Links
	reach := func(set uint) (vertices, edges uint) {
		vertices = 1 << in.Root
		for before := ^uint(0); before != edges; {
			before = edges
			for e, link := range links {
				if ends := uint(1)<<link.U | 1<<link.V; set>>e&1 != 0 && vertices&ends != 0 {
					vertices, edges = vertices|ends, edges|1<<e
				}
			}
		}
		return vertices &^ (1 << in.Root), edges
	}
	var costs []float64
	for _, link := range links {
		costs = append(costs, link.Cost)
	}
	return solvertest.Reference{
		Items: len(links), Cost: solvertest.Sum(costs),
		Weight:   func(set uint) float64 { vertices, _ := reach(set); return solvertest.Sum(in.Graph.Weights)(vertices) },
		Feasible: func(set uint) bool { _, edges := reach(set); return edges == set },
	}
}

func TestTreesAreOptimal(t *testing.T) {
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in := randomNetwork(rng, 1+rng.IntN(9), 0)
		if len(in.Graph.Links) > 0 {
			in.Graph.Links = append(in.Graph.Links, in.Graph.Links[0])
			in.Graph.Links[0].Cost = float64(rng.IntN(3))
		}
		r := reference(in)
		s := r.Check(t, build(t, in), solver.Auto)
		if r.CheckSteps(t, s.Steps, 1); s.Guarantee != 1 {
			t.Fatalf("the guarantee is %v", s.Guarantee)
		}
	})
}

func TestGraphsAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		in := randomNetwork(rng, 2+rng.IntN(6), 1+rng.IntN(5))
		r := reference(in)
		s := r.Check(t, build(t, in), solver.Auto)
		if r.CheckSteps(t, s.Steps, 2); s.Guarantee != 1 && s.Guarantee != 8 {
			t.Fatalf("the guarantee is %v", s.Guarantee)
		}
	})
}

// withNetwork calls check with graphs that have cycles, and their optima by the
// enumeration, which the test above holds to the brute force.
func withNetwork(t *testing.T, seeds int, check func(net *network, optimum float64)) {
	t.Helper()
	solvertest.Seeds(t, seeds, func(rng *rand.Rand) {
		problem := build(t, randomNetwork(rng, 4+rng.IntN(10), 3+rng.IntN(25)))
		if m := family.Unwrap(problem).(*model); m.cyclic && m.targets > 0 {
			net, err := m.newNetwork(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			run := solvertest.NewRun(t, m, family.FixedWork)
			net.enumerate(run)
			solvertest.Solve(t, problem, solver.Options{GreedyOnly: true}).CheckAgainst(t, run.Objective)
			check(net, run.Objective)
		}
	})
}

// The moats must call a price unbeatable only if it is, and else find half of it.
func TestMoats(t *testing.T) {
	solvertest.Seeds(t, 2000, func(rng *rand.Rand) {
		in := randomNetwork(rng, 3+rng.IntN(5), 1+rng.IntN(4))
		net, err := family.Unwrap(build(t, in)).(*model).newNetwork(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		densest := reference(in).Densest(0)
		price, m := min(densest+0.01, 50)*(0.5+2*rng.Float64()), newMoats(newGuide(net))
		spanned, unspent := m.grow(t.Context(), net.byCost, price)
		found := m.tourOf(t.Context(), m.span(spanned, net.byCost)).density()
		if !unspent && !solvertest.AtMost(densest, price) || unspent && !solvertest.AtMost(price/2, found) {
			t.Fatalf("at the price %v: unspent %v, found %v, densest %v", price, unspent, found, densest)
		}
	})
}

// On large networks one proof serves many steps, and must hold for each of them.
func TestSharedCeilings(t *testing.T) {
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in := randomNetwork(rng, 4+rng.IntN(5), 1+rng.IntN(3))
		net, _ := family.Unwrap(build(t, in)).(*model).newNetwork(t.Context())
		r, o, done := reference(in), newOracle(net), uint(0)
		o.provesEach = false
		for block, _ := o.Next(t.Context()); len(block.Items) > 0; block, _ = o.Next(t.Context()) {
			for tree := range uint(1) << r.Items {
				if gain := r.Weight(done|tree) - r.Weight(done); r.Allows(tree) && gain > 0 && !solvertest.AtMost(gain/r.Cost(tree), block.Ceiling) {
					t.Fatalf("the tree %b beats the ceiling of %+v", tree, block)
				}
			}
			if done |= solvertest.Mask(block.Items); !solvertest.AtMost(block.Ceiling, 2*block.Weight/block.Cost) {
				t.Fatalf("%+v is less than half as dense as its ceiling", block)
			}
		}
	})
}

func TestBoundsByThemselves(t *testing.T) {
	share, total := 0.0, 0.0
	withNetwork(t, 300, func(net *network, optimum float64) {
		run := solvertest.NewRun(t, net.model, family.FixedWork/400)
		a, tour := newAscent(newGuide(net), run.Spend), newOracle(net).firstTour(t.Context())
		a.boundByLevels(tour, func(lines []envelope.Line) { run.Raise(envelope.Area(lines, net.info.WholeCosts)) })
		if a.boundByPairs(run, tour, nil); !solvertest.AtMost(run.Bound, optimum) {
			t.Fatalf("the bound %v exceeds the optimum %v", run.Bound, optimum)
		}
		if optimum > 0 {
			share, total = share+run.Bound/optimum, total+1
		}
	})
	if share < 0.9*total {
		t.Errorf("the bounds average %v of the optimum", share/total)
	}
}

func TestProofByItself(t *testing.T) {
	withNetwork(t, 600, func(net *network, optimum float64) {
		run := solvertest.NewRun(t, net.model, family.FixedWork)
		a, tour := newAscent(newGuide(net), run.Spend), newOracle(net).firstTour(t.Context())
		if a.boundByPairs(run, tour, nil) || !solvertest.Near(run.Objective, optimum) || !solvertest.Near(run.Bound, optimum) {
			t.Fatalf("got %v with a bound of %v, want %v", run.Objective, run.Bound, optimum)
		}
	})
}

// Beyond enumeration, and beyond one word of vertices, no run's bound may exceed another's objective.
func TestRenumberedNetworksAgree(t *testing.T) {
	proven := 0
	solvertest.Seeds(t, 4, func(rng *rand.Rand) {
		in, bound, objective := randomNetwork(rng, 66+rng.IntN(20), 40), 0.0, math.Inf(1)
		for range 3 {
			numbers, g := rng.Perm(len(in.Graph.Weights)), solver.Graph{Weights: slices.Clone(in.Graph.Weights)}
			for v, number := range numbers {
				g.Weights[number] = in.Graph.Weights[v]
			}
			for _, link := range in.Graph.Links {
				g.Links = append(g.Links, solver.Link{U: uint32(numbers[link.U]), V: uint32(numbers[link.V]), Cost: link.Cost})
			}
			s := solvertest.Solve(t, build(t, Input{Graph: g, Root: numbers[in.Root]}), solver.Options{})
			if bound, objective = max(bound, s.LowerBound), min(objective, s.Objective); s.Optimal {
				proven++
			}
		}
		if !solvertest.AtMost(bound, objective) {
			t.Fatalf("the bound %v exceeds the objective %v", bound, objective)
		}
	})
	if proven == 0 {
		t.Error("nothing was proven")
	}
}

func TestAnnealingByItself(t *testing.T) {
	withNetwork(t, 100, func(net *network, optimum float64) {
		run := solvertest.NewRun(t, net.model, 10_000_000)
		if net.anneal(run); !solvertest.Near(run.Objective, optimum) {
			t.Errorf("got %v, want %v", run.Objective, optimum)
		}
	})
}

func TestNamesAndFaults(t *testing.T) {
	g := solver.Graph{
		Names: []string{"home", "a", "b", "island"}, Weights: []float64{9, 1, 1, 0},
		Links: []solver.Link{{U: 0, V: 1, Cost: 2}, {U: 1, V: 2}, {U: 0, V: 1, Cost: 1}},
	}
	problem := build(t, Input{Graph: g})
	s := solvertest.Solve(t, problem, solver.Options{})
	if got := problem.Names([]int{0, 1, 2}); !slices.Equal(got, []string{"home-a#0", "a-b", "home-a"}) ||
		!slices.Equal(s.Order, []int{2, 1}) || s.Objective != 2 {
		t.Errorf("got the names %v and %+v", got, s.Result)
	}
	_, err := solver.Evaluate(problem, []int{1, 0})
	solvertest.Refused(t, err, "order[0]", `"a-b" does not touch`)
	_, err = solver.Evaluate(problem, []int{0})
	solvertest.Refused(t, err, "order", `"b" has weight and is never reached`)
	_, err = New(t.Context(), Input{Graph: g, Root: 4})
	solvertest.Refused(t, err, "root", "no vertex 4")
	g.Weights = []float64{0, 0, 0, 1}
	_, err = New(t.Context(), Input{Graph: g})
	solvertest.Refused(t, err, "graph.vertices[3]", `"island" has weight but cannot be reached`)

	hyphens := solver.Graph{Names: []string{"a", "a-b", "b-c", "c"}, Weights: make([]float64, 4), Links: []solver.Link{{U: 0, V: 2}, {U: 1, V: 3}}}
	if got := build(t, Input{Graph: hyphens}).Names([]int{0, 1}); !slices.Equal(got, []string{"a-b-c", "a-b-c#1"}) {
		t.Errorf("got the names %v", got)
	}
}
