package compatible

import (
	"slices"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func serve(t *testing.T, minsum string, flags ...string) *jobtest.Process {
	t.Helper()
	p := jobtest.Start(t, nil, append([]string{minsum, "serve", "--listen", "127.0.0.1:0", "--http", ""}, flags...)...)
	p.Address()
	return p
}

// In this cover the first set is complete, and starting afresh reorders the others.
const repeated = `{"cover": {"items": [{}, {}, {}, {}], "setSystem": {"sets": [
	{"elements": [0, 1, 2]}, {"elements": [0]}, {"elements": [0]}, {"elements": [1, 2]}]}}}`

func TestAfreshGivesOneOrderWithEitherProgramAtEitherEnd(t *testing.T) {
	released, current := programs(t)
	const want = "0\n3\n1\n2\n"
	command := func(minsum string, args ...string) string {
		t.Helper()
		stdout, stderr, err := try(t, repeated, append([]string{minsum}, args...)...)
		if err != nil {
			t.Fatalf("%v: %v: %s", args, err, stderr)
		}
		return stdout
	}
	for _, server := range []string{released, current} {
		address := serve(t, server).Address()
		for i, minsum := range []string{released, current} {
			if got := command(minsum, "solve", "-", "--afresh", "--output", "names", "--server", address); got != want {
				t.Errorf("%s on %s solves %q", minsum, server, got)
			}
			submit := []string{"jobs", "submit", "-", "--afresh", "--server", address, "--request-id", []string{"old", "new"}[i]}
			id := strings.TrimSpace(command(minsum, submit...))
			if again := strings.TrimSpace(command(current, submit...)); again != id {
				t.Errorf("%s on %s: the request id gave %s and then %s", minsum, server, id, again)
			}
			for _, args := range [][]string{{current, "watch"}, {current, "get"}, {released, "get"}} {
				if got := command(args[0], "jobs", args[1], id, "--output", "names", "--server", address); got != want {
					t.Errorf("%v shows %q for a job of %s on %s", args, got, minsum, server)
				}
			}
		}
		if ids := strings.Fields(command(current, "jobs", "list", "--output", "ids", "--server", address)); len(ids) != 2 {
			t.Errorf("%s keeps the jobs %v", server, ids)
		}
		if _, stderr, _ := try(t, "", current, "solve", "examples/plan.csv", "--afresh", "--server", address); !strings.Contains(stderr, "--afresh: it is for a cover") {
			t.Errorf("a schedule on %s gives %q", server, stderr)
		}
	}
}

// newRequests has a request for each feature.
func newRequests() map[string]*minsumv1.SolveRequest {
	return map[string]*minsumv1.SolveRequest{
		"afresh": {Problem: jobtest.Singletons(3, 1), Options: &minsumv1.SolveOptions{Afresh: true}},
	}
}

func TestTheClientRefusesAnAnswerThatIgnoresAFeature(t *testing.T) {
	released, _ := programs(t)
	c := servertest.Connect(t, serve(t, released).Address())
	for _, feature := range features.Known() {
		request := newRequests()[feature]
		refused := func(err error) {
			t.Helper()
			if status.Code(err) != codes.Unimplemented || !strings.Contains(err.Error(), feature) {
				t.Errorf("%s: got %v", feature, err)
			}
		}
		for _, err := range c.Solve(t.Context(), request) {
			refused(err)
		}
		_, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: request.GetProblem(), Options: request.GetOptions()})
		refused(err)
	}
	for job, err := range c.ListJobs(t.Context(), minsumv1.JobState_JOB_STATE_UNSPECIFIED) {
		t.Errorf("a job is left: %v, %v", job, err)
	}
}

func TestAReleasedRunnerLeavesJobsWithFeatures(t *testing.T) {
	released, current := programs(t)
	url, _ := jobtest.NATS(t, &natsserver.Options{})
	c := servertest.Connect(t, serve(t, current, "--nats", url, "--max-jobs", "0").Address())
	old := serve(t, released, "--nats", url, "--worker-only")
	create := func(request *minsumv1.SolveRequest) string {
		job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: request.GetProblem(), Options: request.GetOptions()})
		if err != nil {
			t.Fatal(err)
		}
		return job.GetId()
	}
	ids := map[string]string{}
	for feature, request := range newRequests() {
		ids[feature] = create(request)
		old.Await(`left a job for later.*` + ids[feature])
	}
	plain := jobtest.Singletons(3, 1)
	jobtest.Watch(t, c, create(&minsumv1.SolveRequest{Problem: plain})).Want(t, minsumv1.JobState_JOB_STATE_SUCCEEDED, plain)
	old.Kill()

	serve(t, current, "--nats", url, "--worker-only")
	for feature, id := range ids {
		if job := jobtest.Watch(t, c, id).Job; job.GetState() != minsumv1.JobState_JOB_STATE_SUCCEEDED || job.GetAttempt() != 1 || !slices.Contains(job.GetFeatures(), feature) {
			t.Errorf("%s: %v", feature, job)
		}
	}
}
