package server_test

import (
	"math/rand/v2"
	"path"
	"strings"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestPublishedSearches(t *testing.T) {
	values := published.Values(t, "data/search")
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	solve := func(problem *minsumv1.Problem, greedyOnly bool) *minsumv1.Result {
		request := &minsumv1.SolveRequest{Problem: problem, Options: &minsumv1.SolveOptions{GreedyOnly: greedyOnly}}
		return servertest.Collect(t, c.Solve(t.Context(), request)).Result
	}
	excess := 0.0
	for i, v := range values {
		r := solve(published.Search(t, v), i%16 != 0 || testing.Short())
		if r.GetLowerBound() > v.Value*(1+published.SearchPrecision) ||
			v.Status == "optimal" && r.GetObjective() < v.Value*(1-published.SearchPrecision) {
			t.Errorf("%s: %v is not between %v and %v", v.File, v.Value, r.GetLowerBound(), r.GetObjective())
		}
		excess += (r.GetGreedyObjective()/v.Value - 1) / float64(len(values))
	}
	if excess > 0.025 {
		t.Errorf("the greedy orders are %.1f%% above the published values", 100*excess)
	}
	if testing.Short() {
		return
	}
	for _, file := range published.Files(t, "data/search") {
		if path.Base(file) == "K100.5.stp" { // three of its vertices, one with a prize, are cut off from the rest
			_, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: published.Problem(t, file)})
			if err == nil || !strings.Contains(err.Error(), `vertex "41" has weight but cannot be reached`) {
				t.Errorf("%s: got %v", file, err)
			}
		} else if r := solve(published.Problem(t, file), true); r.GetGuarantee() != 8 {
			t.Errorf("%s: the guarantee is %v", file, r.GetGuarantee())
		}
	}
}

// Beyond 400 weighted vertices, crews have a bound and a search of their own.
func TestCrewsOnALargeNetwork(t *testing.T) {
	const side = 25
	rng, graph := rand.New(rand.NewPCG(1, 2)), &minsumv1.Graph{}
	for v := range uint32(side * side) {
		graph.Vertices = append(graph.Vertices, &minsumv1.Graph_Vertex{Weight: new(1 + 9*rng.Float64())})
		if v%side > 0 {
			graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: v - 1, V: v, Cost: new(1 + 9*rng.Float64())})
		}
		if v >= side {
			graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: v - side, V: v, Cost: new(1 + 9*rng.Float64())})
		}
	}
	problem := &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{Graph: graph}}, Team: &minsumv1.Team{Size: 3}}
	r := servertest.Solve(t, problem, &minsumv1.SolveOptions{OmitSteps: true}).Result
	again, err := server.Local{}.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: r.GetOrder(), Workers: r.GetWorkers()})
	if objective := r.GetObjective(); err != nil || again.GetObjective() != objective || objective >= r.GetGreedyObjective() ||
		r.GetLowerBound() >= objective || r.GetLowerBound() < 0.8*objective {
		t.Errorf("got %v from %v, with the bound %v; it evaluates to %v, %v", objective, r.GetGreedyObjective(), r.GetLowerBound(), again, err)
	}
}
