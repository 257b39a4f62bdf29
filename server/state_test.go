package server_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

const halfBuilt = `{"state": {"done": [0], "running": [{"item": 1, "remaining": 0.5}], "first": [3]},
	"schedule": {"jobs": [{"name": "walls"}, {"name": "roof", "duration": 4}, {"name": "paint", "weight": 5}, {"name": "garden"}]}}`

func wantTheRestOfHalfBuilt(t *testing.T, r *minsumv1.Result) {
	t.Helper()
	var kinds []string
	for _, reason := range r.GetReasons() {
		kinds = append(kinds, strings.TrimPrefix(reason.GetKind().String(), "REASON_KIND_"))
	}
	if r.GetObjective() != 0.5+1.5+5*2.5 || !r.GetOptimal() || !slices.Equal(r.GetOrder(), []uint32{1, 3, 2}) ||
		!slices.Equal(r.GetNames(), []string{"roof", "garden", "paint"}) || !slices.Equal(kinds, []string{"RUNNING", "FIRST", "BEST_RETURN"}) {
		t.Errorf("got %v", r)
	}
}

func TestAStateAndReasons(t *testing.T) {
	c, problem := servertest.Connect(t, servertest.Start(t, server.Config{})), problemOf(t, halfBuilt)
	s := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem, Options: &minsumv1.SolveOptions{Explain: true}}))
	wantTheRestOfHalfBuilt(t, s.Result)
	if !slices.Equal(s.Started.GetFeatures(), []string{"explain", "state"}) {
		t.Errorf("got %v", s.Started)
	}
	if value, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: s.Result.GetOrder()}); err != nil || value.GetObjective() != s.Result.GetObjective() {
		t.Errorf("got %v, %v", value, err)
	}
	if _, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: []uint32{1, 2, 3}}); status.Code(err) != codes.InvalidArgument {
		t.Errorf("an order that ignores what goes first: %v", err)
	}
}

func TestAJobHasItsStateItsReasonsAndItsReading(t *testing.T) {
	c, _ := serveFolder(t, t.TempDir(), 0)
	problem := problemOf(t, halfBuilt)
	job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: problem, Options: &minsumv1.SolveOptions{Explain: true}, Reading: []byte("as read")})
	if err != nil {
		t.Fatal(err)
	}
	jobtest.Await(t, c, job.GetId(), "ends", func(job *minsumv1.Job) bool { return job.GetFinishTime() != nil })
	ended, err := c.GetJob(t.Context(), job.GetId())
	if err != nil {
		t.Fatal(err)
	}
	wantTheRestOfHalfBuilt(t, ended.GetResult())
	if stored, err := c.GetJobProblem(t.Context(), job.GetId()); err != nil || string(stored.GetReading()) != "as read" {
		t.Errorf("got %v, %v", stored, err)
	}
}

// What is left of a best order bounds the best order of what is left.
func TestEveryFamilyGoesOnFromAState(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	for _, family := range servertest.Families {
		problem := family.Problem(12)
		if problem.GetColoring() != nil || problem.GetFormula() != nil {
			continue
		}
		whole := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem})).Result
		problem.State = &minsumv1.State{Done: whole.GetOrder()[:2], First: whole.GetOrder()[2:3]}
		rest := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem})).Result
		kept, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: whole.GetOrder()[2:]})
		if err != nil || !whole.GetOptimal() || !rest.GetOptimal() || rest.GetOrder()[0] != whole.GetOrder()[2] ||
			max(rest.GetObjective()/kept.GetObjective(), kept.GetObjective()/rest.GetObjective()) > 1+1e-9 {
			t.Errorf("%s: %v after %v; %v, %v", family.Name, rest, whole, kept, err)
		}
	}
}

func TestFaultsInAStateNameTheirField(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	const chain = `"schedule": {"jobs": [{}, {}], "precedence": {"arcs": [{"after": 1}]}}}`
	for field, text := range map[string]string{
		"problem.state":                      `{"state": {"done": [0]}, "coloring": {"graph": {"vertices": [{}]}}}`,
		"problem.state.done[1]":              `{"state": {"done": [0, 2]}, ` + chain,
		"problem.state.first[0]":             `{"state": {"first": [1]}, ` + chain,
		"problem.state.running[0].remaining": `{"state": {"running": [{"remaining": -1}]}, ` + chain,
	} {
		err := servertest.Failure(c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problemOf(t, text)}))
		if s := status.Convert(err); s.Code() != codes.InvalidArgument || !strings.HasPrefix(s.Message(), field+": ") {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
