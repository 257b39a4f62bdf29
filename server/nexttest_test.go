package server_test

import (
	"io"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// twoOfThree is a vote that is known to have failed.
const twoOfThree = `"formula": {"knownValue": true, "expression": "atleast(2, a, b, c)", "variables": [
	{"name": "a", "probability": 0.5}, {"name": "b", "probability": 0.5, "cost": 2}, {"name": "c", "probability": 0.5, "cost": 4}]}`

func nextTestRequest(t *testing.T, parts string) *minsumv1.NextTestRequest {
	t.Helper()
	request := &minsumv1.NextTestRequest{}
	if err := protojson.Unmarshal([]byte(`{"problem": {`+parts+`}}`), request); err != nil {
		t.Fatal(err)
	}
	return request
}

func TestNextTest(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	// a and b are always needed, and c in two of the four ways to fail.
	advice, err := c.NextTest(t.Context(), nextTestRequest(t, twoOfThree))
	if err != nil || advice.GetName() != "a" || advice.Variable == nil || advice.Value != nil || advice.GetProbability() != 0.5 ||
		advice.GetExpectedCost() != 5 || advice.GetLowerBound() != 5 || advice.GetEstimated() || advice.GetVariableProbability() != 0.75 {
		t.Errorf("got %v, %v", advice, err)
	}
	advice, err = c.NextTest(t.Context(), nextTestRequest(t, twoOfThree+`, "state": {"outcomes": [{"value": true}, {"variable": 2, "value": true}]}`))
	want := &minsumv1.NextTestResponse{
		Value: new(true), Probability: 1, Cause: []uint32{0, 2}, Irrelevant: []uint32{1}, Features: []string{"any_formula", "known_value", "outcomes"},
	}
	if err != nil || !proto.Equal(advice, want) {
		t.Errorf("got %v, %v", advice, err)
	}

	for parts, want := range map[string]string{
		twoOfThree + `, "state": {"outcomes": [{}, {"variable": 1}]}`: "problem.formula.known_value: the formula cannot be true",
		twoOfThree + `, "state": {"outcomes": [{"variable": 3}]}`:     "problem.state.outcomes[0].variable: there is no variable 3",
		twoOfThree + `, "team": {"size": 2}`:                          "problem.team: only a schedule",
		`"schedule": {}`:                                              "problem: only a formula", "": "problem: only a formula",
	} {
		if _, err := c.NextTest(t.Context(), nextTestRequest(t, parts)); status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", parts, err)
		}
	}
}

func TestOutcomesInOtherCalls(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{Jobs: server.Jobs{DataDir: t.TempDir()}}))
	problem := nextTestRequest(t, twoOfThree+`, "state": {"outcomes": [{"value": true}]}`).GetProblem()
	const best = 2 + 4.0/3 // c is needed in one of the three ways left
	r := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem})).Result
	if strings.Join(r.GetNames(), "") != "bc" || r.GetOrder()[0] != 1 || math.Abs(r.GetObjective()-best) > 1e-12 || !r.GetOptimal() {
		t.Errorf("got %v", r)
	}
	if got, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: []uint32{2, 1}}); err != nil || math.Abs(got.GetObjective()-(4+2.0/3)) > 1e-12 {
		t.Errorf("got %v, %v", got, err)
	}
	job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: problem})
	if err != nil {
		t.Fatal(err)
	}
	var done *minsumv1.Result
	for event, err := range c.WatchJob(t.Context(), job.GetId(), 0) {
		if err != nil {
			t.Fatal(err)
		} else if result := event.GetSolve().GetResult(); result != nil {
			done = result
		}
	}
	if !proto.Equal(done, r) {
		t.Errorf("the job gives %v", done)
	}
	other := nextTestRequest(t, `"schedule": {"jobs": [{}]}, "state": {"outcomes": [{}]}`).GetProblem()
	if _, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: other}); err == nil || !strings.Contains(err.Error(), "problem.state.outcomes: only a formula") {
		t.Errorf("got %v", err)
	}
}

func TestNextTestKeepsToTheLimits(t *testing.T) {
	for flag, limits := range map[string]server.Limits{"--max-diagram-nodes": {DiagramNodes: 2}, "--max-items": {Items: 2}} {
		c := servertest.Connect(t, servertest.Start(t, server.Config{Limits: limits}))
		if _, err := c.NextTest(t.Context(), nextTestRequest(t, twoOfThree)); status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}

func TestNextTestOverHTTP(t *testing.T) {
	listener := servertest.Listen(t)
	servertest.Start(t, server.Config{HTTP: listener})
	response, err := http.Post("http://"+listener.Addr().String()+minsumv1.SolverService_NextTest_FullMethodName, "application/json",
		strings.NewReader(`{"problem": {`+twoOfThree+`}}`))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, _ := io.ReadAll(response.Body)
	if advice := (&minsumv1.NextTestResponse{}); protojson.Unmarshal(body, advice) != nil || advice.GetName() != "a" {
		t.Errorf("got %s", body)
	}
}

func TestTheCacheChangesNoAnswer(t *testing.T) {
	used := servertest.Connect(t, servertest.Start(t, server.Config{}))
	problem := published.Problem(t, "data/formula/aralia/chinese.xml")
	for _, change := range []func(){
		func() {},
		func() {
			problem.State = &minsumv1.State{Outcomes: []*minsumv1.State_Outcome{{Variable: 4, Value: true}}}
		},
		func() { problem.GetFormula().KnownValue = new(true) },
		func() { problem.GetFormula().GetVariables()[0].Cost = new(9.0) },
	} {
		change()
		request := &minsumv1.NextTestRequest{Problem: problem}
		got, err := used.NextTest(t.Context(), request)
		if want, _ := servertest.Connect(t, servertest.Start(t, server.Config{})).NextTest(t.Context(), request); err != nil || !proto.Equal(got, want) {
			t.Errorf("got %v, %v; a fresh server gives %v", got, err, want)
		}
	}
}

func TestPublishedProbabilities(t *testing.T) {
	for _, tree := range published.FaultTrees(t) {
		if !slices.Contains(strings.Fields("baobab1 das9204 das9601 edf9205 isp9607"), tree.Name) {
			continue // the benchmarks have them all
		}
		advice, err := server.Local{}.NextTest(t.Context(), &minsumv1.NextTestRequest{Problem: published.Problem(t, tree.File)})
		if err != nil || math.Abs(advice.GetProbability()/tree.Probability-1) > 1e-8 {
			t.Errorf("%s: got %v, %v; want %v", tree.Name, advice, err, tree.Probability)
		}
	}
}
