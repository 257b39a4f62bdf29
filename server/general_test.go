package server_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestGeneralProblemsOverAConnection(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	const forward, backward = minsumv1.Direction_DIRECTION_FORWARD, minsumv1.Direction_DIRECTION_BACKWARD
	for _, want := range []struct {
		name, parts          string
		direction            minsumv1.Direction
		guarantee, objective float64
		names                string
	}{
		{
			"cover", `"cost": {"terms": [{"modular": {}}]},
			"weight": {"terms": [{"hypergraph": {"edges": [{"items": [0, 1], "weight": 3}, {"items": [0]}, {"items": [2], "weight": 2}]}}]}`,
			forward, 4, 4 + 2*2, "acb",
		},
		{
			"convex cost", `"cost": {"terms": [{"power": {"values": [3, 1, 2], "exponent": 2}}]}, "weight": {"terms": [{"modular": {}}]}`,
			backward, 4, 1 + 9 + 36, "bca",
		},
		{
			"unreliable jobs", `"cost": {"terms": [{"failure": {"probabilities": [0.5, 0.25, 0]}}]},
			"weight": {"terms": [{"modular": {"values": [8, 16, 0]}}]}, "precedence": {"arcs": [{"before": 0, "after": 1}]}`,
			forward, 2, 0.5*8 + 0.625*16, "abc",
		},
		{
			"family", `"cost": {"terms": [{"table": {"values": [0, 1, 2, 3, 4, 5, 6, 7]}}]}, "weight": {"terms": [{"modular": {}}]},
			"family": {"subsets": [{}, {"items": [1, 2]}, {"items": [0, 2]}, {"items": [0, 1, 2]}]}`,
			forward, 4, 5*2 + 7, "acb",
		},
	} {
		t.Run(want.name, func(t *testing.T) {
			request := parse(t, generalRequest(want.parts))
			s := servertest.Collect(t, c.Solve(t.Context(), request))
			r := s.Result
			if s.Started.GetDirection() != want.direction || r.GetGuarantee() != want.guarantee || !r.GetOptimal() ||
				math.Abs(r.GetObjective()-want.objective) > 1e-12 || strings.Join(r.GetNames(), "") != want.names {
				t.Errorf("got %v and %v", s.Started, r)
			}

			request.Options = &minsumv1.SolveOptions{Direction: backward}
			s = servertest.Collect(t, c.Solve(t.Context(), request))
			if first := s.Steps[0]; s.Started.GetDirection() != backward || math.Abs(s.Result.GetObjective()-want.objective) > 1e-12 ||
				first.GetGained() != s.Started.GetTotalWeight() || math.Abs(first.GetSpent()-r.GetSpent()[2]) > 1e-12 {
				t.Errorf("backward: got %v, %v and %v", s.Started, s.Steps, s.Result)
			}
		})
	}
}

func generalRequest(parts string) string {
	return `{"problem": {"general": {"items": [{"name": "a"}, {"name": "b"}, {"name": "c"}], ` + parts + `}}}`
}

func TestBadGeneralProblemsShowTheSets(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	for parts, texts := range map[string][]string{
		`"cost": {"terms": [{}]}`: {"problem.general.cost.terms[0]", "set one of"},
		`"weight": {"terms": [{"table": {"values": [0, 1, 2, 3, 4, 3, 6, 7]}}]}`: {"problem.general.weight.terms[0].table.values[5]", `{"c"}`, `{"a", "c"}`},
		`"family": {}`:                {"problem.general.family.subsets", "empty set"},
		`"family": {"subsets": [{}]}`: {`{"a", "b", "c"} is missing`},
	} {
		wantStatus(t, servertest.Failure(c.Solve(t.Context(), parse(t, generalRequest(parts)))), codes.InvalidArgument, texts...)
	}
}

func TestAPublishedCoverAsAGeneralProblem(t *testing.T) {
	original := published.Problem(t, "baseline/exact/cover-20.json") // every cost and weight is 1
	sets, hypergraph := original.GetCover().GetSetSystem().GetSets(), &minsumv1.Hypergraph{}
	for item, set := range sets {
		for _, e := range set.GetElements() {
			for len(hypergraph.Edges) <= int(e) {
				hypergraph.Edges = append(hypergraph.Edges, &minsumv1.Hypergraph_Edge{})
			}
			hypergraph.Edges[e].Items = append(hypergraph.Edges[e].Items, uint32(item))
		}
	}
	restated := &minsumv1.Problem{Kind: &minsumv1.Problem_General{General: &minsumv1.GeneralProblem{
		Items:  slices.Repeat([]*minsumv1.GeneralProblem_Item{{}}, len(sets)),
		Cost:   &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{{Kind: &minsumv1.SetFunction_Term_Modular{}}}},
		Weight: &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: hypergraph}}}},
	}}}
	got, want := servertest.Solve(t, restated, nil).Result, servertest.Solve(t, original, nil).Result
	if !got.GetOptimal() || got.GetObjective() != want.GetObjective() || got.GetGreedyObjective() != want.GetGreedyObjective() {
		t.Errorf("got %v, and %v for the cover", got, want)
	}
}
