package server_test

import (
	"path"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestColoringOverConnection(t *testing.T) {
	// A triangle with a tail, in which one weight is missing and one is zero.
	problem := &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: &minsumv1.Graph{
		Vertices: []*minsumv1.Graph_Vertex{{Name: "a"}, {Name: "b", Weight: new(2.5)}, {Name: "c", Weight: new(0.0)}, {Name: "d"}},
		Edges:    []*minsumv1.Graph_Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 0}, {U: 2, V: 3}},
	}}}}
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	stream := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem}))
	want := &minsumv1.Result{Names: []string{"b", "d", "a", "c"}, Spent: []float64{1, 1, 2, 3}, Objective: 5.5, Optimal: true}
	r := stream.Result
	got := &minsumv1.Result{Names: r.GetNames(), Spent: r.GetSpent(), Objective: r.GetObjective(), Optimal: r.GetOptimal(), Warnings: r.GetWarnings()}
	if !proto.Equal(got, want) || len(stream.Steps) != 3 {
		t.Errorf("got %v after %d steps, want %v after 3", got, len(stream.Steps), want)
	}
	evaluated, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: []uint32{2, 0, 1, 3}})
	if err != nil || evaluated.GetObjective() != 11.5 {
		t.Errorf("Evaluate gives %v, %v; want 11.5", evaluated, err)
	}
}

func TestPublishedColorings(t *testing.T) {
	values := published.Values(t, "data/coloring")
	improved := []string{"myciel5.col", "queen6_6.col", "huck.col", "anna.col"}
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	for _, file := range published.Files(t, "data/coloring") {
		problem := published.Problem(t, file)
		graph := problem.GetColoring().GetGraph()
		if testing.Short() && len(graph.GetVertices()) > 50 {
			continue
		}
		options := &minsumv1.SolveOptions{GreedyOnly: testing.Short() || !slices.Contains(improved, path.Base(file))}
		result := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem, Options: options})).Result
		colours, sum := make([]float64, len(graph.GetVertices())), 0.0
		for i, v := range result.GetOrder() {
			colours[v] = result.GetSpent()[i]
			sum += colours[v]
		}
		clashes := func(e *minsumv1.Graph_Edge) bool { return colours[e.GetU()] == colours[e.GetV()] }
		if sum != result.GetObjective() || slices.Contains(colours, 0) || slices.ContainsFunc(graph.GetEdges(), clashes) {
			t.Errorf("%s: the result is not a colouring with the sum %v", file, result.GetObjective())
		}
		for _, v := range values {
			if v.File == file && (v.Status != "lower-bound" && result.GetLowerBound() > v.Value || v.Status != "best-known" && sum < v.Value) {
				t.Errorf("%s: the sum %v and the bound %v contradict %+v", file, sum, result.GetLowerBound(), v)
			}
		}
	}
}
