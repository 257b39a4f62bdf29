package server_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// hardTeam is a search for three crews that is not proven optimal within seconds.
func hardTeam() *minsumv1.Problem {
	problem := servertest.Families[slices.IndexFunc(servertest.Families, func(f servertest.Family) bool { return f.Name == "search" })].Problem(200)
	problem.Team = &minsumv1.Team{Size: 3}
	return problem
}

func problemOf(t *testing.T, text string) *minsumv1.Problem {
	t.Helper()
	problem := &minsumv1.Problem{}
	if err := protojson.Unmarshal([]byte(text), problem); err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestATeamWithDatesAndLags(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	problem := problemOf(t, `{"team": {"members": [{}, {"available": 1}]}, "schedule": {
		"jobs": [{"duration": 2}, {"duration": 1, "due": 4, "worker": 1}, {"duration": 3, "release": 1}],
		"precedence": {"arcs": [{"before": 0, "after": 1, "lag": 2}]}}}`)
	s := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem}))
	// The finishes are 2, 4 and 5, and the last is a day late at the sum of the weights.
	r := s.Result
	if r.GetObjective() != 2+4+5+3 || !r.GetOptimal() || r.Guarantee != nil || !slices.Equal(r.GetOrder(), []uint32{0, 2, 1}) ||
		!slices.Equal(r.GetWorkers(), []uint32{0, 1, 1}) || !slices.Equal(r.GetStarts(), []float64{0, 1, 4}) {
		t.Errorf("got %v", r)
	}
	if !slices.Equal(s.Started.GetFeatures(), []string{"team", "dates", "lags"}) || s.Started.Guarantee != nil {
		t.Errorf("got %v", s.Started)
	}
	value, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: r.GetOrder(), Workers: []uint32{0, 0, 1}})
	if err != nil || value.GetObjective() != 2+5+5+3 {
		t.Errorf("got %v, %v", value, err)
	}
}

func TestFaultsInATeamNameTheirField(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	const arc = `"precedence": {"arcs": [{"after": 1, "lag": %}]}`
	for field, text := range map[string]string{
		"problem.team":                            `{"team": {"size": 2}, "coloring": {}}`,
		"problem.team.size":                       `{"team": {}, "schedule": {}}`,
		"problem.team.finish_by":                  `{"team": {"size": 2, "finishBy": 1.5}, "schedule": {"jobs": [{}, {}, {}]}}`,
		"problem.team.together[0].items[0]":       `{"team": {"size": 2, "together": [{"items": [7]}]}, "cover": {}}`,
		"problem.schedule.jobs[0].worker":         `{"team": {"size": 2}, "schedule": {"jobs": [{"worker": 2}]}}`,
		"problem.schedule.precedence.arcs[0].lag": `{"schedule": {"jobs": [{}, {}], ` + strings.Replace(arc, "%", "-1", 1) + `}}`,
		"problem.cover.precedence.arcs[0].lag":    `{"cover": {"items": [{}, {}], ` + strings.Replace(arc, "%", "1", 1) + `}}`,
	} {
		err := servertest.Failure(c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problemOf(t, text)}))
		if s := status.Convert(err); s.Code() != codes.InvalidArgument || !strings.HasPrefix(s.Message(), field+": ") {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestALargeTeamsResultComesInPieces(t *testing.T) {
	const n = 150_000
	problem := &minsumv1.Problem{Team: &minsumv1.Team{Size: 200}, Kind: &minsumv1.Problem_Schedule{
		Schedule: &minsumv1.ScheduleProblem{Jobs: slices.Repeat([]*minsumv1.ScheduleProblem_Job{{}}, n)},
	}}
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	r := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem, Options: &minsumv1.SolveOptions{OmitSteps: true}})).Result
	if len(r.GetWorkers()) != n || len(r.GetStarts()) != n || r.GetWorkers()[n-1] != 199 || r.GetStarts()[n-1] != n/200-1 || !r.GetOptimal() {
		t.Errorf("%d workers and %d starts: %.200v", len(r.GetWorkers()), len(r.GetStarts()), r)
	}
}

// Watching checks that no attempt falls back, which it would without the stored workers.
func TestATeamsJobResumesFromItsSchedule(t *testing.T) {
	dir, problem := t.TempDir(), hardTeam()
	c, stop := serveFolder(t, dir, 0)
	id := jobtest.Submit(t, c, problem, jobtest.For(time.Hour))
	first := jobtest.AwaitOrder(t, c, id).GetObjective()
	jobtest.Await(t, c, id, "improves", func(job *minsumv1.Job) bool {
		return job.GetObjective() < first || job.GetRunTime().AsDuration() > 2*time.Second
	})
	stop()
	c, _ = serveFolder(t, dir, 0)
	jobtest.AwaitAttempt(t, c, id, 2)
	if _, err := c.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	jobtest.Watch(t, c, id).Want(t, minsumv1.JobState_JOB_STATE_CANCELLED, problem)
}
