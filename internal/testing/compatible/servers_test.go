package compatible

import (
	"slices"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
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
	for _, serving := range []string{released, current} {
		address := serve(t, serving).Address()
		for i, minsum := range []string{released, current} {
			if got := command(minsum, "solve", "-", "--afresh", "--output", "names", "--server", address); got != want {
				t.Errorf("%s on %s solves %q", minsum, serving, got)
			}
			submit := []string{"jobs", "submit", "-", "--afresh", "--server", address, "--request-id", []string{"old", "new"}[i]}
			id := strings.TrimSpace(command(minsum, submit...))
			if again := strings.TrimSpace(command(current, submit...)); again != id {
				t.Errorf("%s on %s: the request id gave %s and then %s", minsum, serving, id, again)
			}
			for _, args := range [][]string{{current, "watch"}, {current, "get"}, {released, "get"}} {
				if got := command(args[0], "jobs", args[1], id, "--output", "names", "--server", address); got != want {
					t.Errorf("%v shows %q for a job of %s on %s", args, got, minsum, serving)
				}
			}
		}
		if ids := strings.Fields(command(current, "jobs", "list", "--output", "ids", "--server", address)); len(ids) != 2 {
			t.Errorf("%s keeps the jobs %v", serving, ids)
		}
		if _, stderr, _ := try(t, "", current, "solve", "examples/plan.csv", "--afresh", "--server", address); !strings.Contains(stderr, "--afresh: it is for a cover") {
			t.Errorf("a schedule on %s gives %q", serving, stderr)
		}
	}
}

// newRequests has a request for each feature.
func newRequests() map[string]*minsumv1.SolveRequest {
	parsed := func(text string) *minsumv1.SolveRequest {
		problem := &minsumv1.Problem{}
		if err := protojson.Unmarshal([]byte(text), problem); err != nil {
			panic(err)
		}
		return &minsumv1.SolveRequest{Problem: problem}
	}
	return map[string]*minsumv1.SolveRequest{
		"team":        parsed(`{"team": {"size": 2}, "schedule": {"jobs": [{}, {}]}}`),
		"state":       parsed(`{"state": {"first": [1]}, "schedule": {"jobs": [{}, {}]}}`),
		"dates":       parsed(`{"schedule": {"jobs": [{"release": 3}, {"due": 0}]}}`),
		"lags":        parsed(`{"schedule": {"jobs": [{}, {}], "precedence": {"arcs": [{"after": 1, "lag": 2}]}}}`),
		"explain":     {Problem: jobtest.Singletons(3, 1), Options: &minsumv1.SolveOptions{Explain: true}},
		"afresh":      {Problem: jobtest.Singletons(3, 1), Options: &minsumv1.SolveOptions{Afresh: true}},
		"any_formula": parsed(`{"formula": {"variables": [{"probability": 0.5}], "tree": {"gates": [{"op": "OP_AT_LEAST", "minimum": 1, "variables": [0]}]}}}`),
		"known_value": parsed(`{"formula": {"variables": [{"name": "a", "probability": 0.5}], "expression": "a", "knownValue": false}}`),
		"outcomes":    parsed(`{"formula": {"variables": [{"name": "a", "probability": 0.5}, {"probability": 0.5}], "expression": "a"}, "state": {"outcomes": [{"variable": 1}]}}`),
	}
}

func TestTheClientRefusesAnAnswerThatIgnoresAFeature(t *testing.T) {
	released, _ := programs(t)
	c := servertest.Connect(t, serve(t, released).Address())
	for _, feature := range features.Known() {
		request := newRequests()[feature]
		refused := func(err error) {
			t.Helper()
			if byItself := feature == "any_formula" || feature == "outcomes"; byItself && status.Code(err) == codes.InvalidArgument {
				return // the released server does not know the gate, or misses a variable in the order
			}
			if status.Code(err) != codes.Unimplemented || !strings.Contains(err.Error(), feature) {
				t.Errorf("%s: got %v", feature, err)
			}
		}
		for _, err := range c.Solve(t.Context(), request) {
			refused(err)
		}
		_, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: request.GetProblem(), Options: request.GetOptions()})
		refused(err)
		if request.GetOptions() == nil {
			trace, _ := server.Local{}.Trace(t.Context(), &minsumv1.TraceRequest{Problem: request.GetProblem()})
			_, err = c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: request.GetProblem(), Order: trace.GetOrder()})
			refused(err)
		}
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

func TestTheCommandShowsNoOneWorkerAnswerAsATeams(t *testing.T) {
	released, current := programs(t)
	address := serve(t, released).Address()
	order := run(t, current, "solve", "examples/plan.csv", "--output", "names")
	for _, command := range [][]string{{"solve"}, {"evaluate", "--order", "-"}, {"jobs", "submit", "--watch"}} {
		stdout, stderr, err := try(t, order, slices.Concat([]string{current}, command, []string{"examples/plan.csv", "--workers", "3", "--server", address})...)
		if err == nil || stdout != "" || !strings.Contains(stderr, "would ignore: team; upgrade the server") {
			t.Errorf("%v printed %q and %q", command, stdout, stderr)
		}
	}
}

func TestAJobWhoseReadingWasDroppedSaysSo(t *testing.T) {
	released, current := programs(t)
	const guessed = "task,duration\na,1\nb,\nc,3\n"
	for minsum, dropped := range map[string]bool{released: true, current: false} {
		stdout, stderr, err := try(t, guessed, current, "jobs", "submit", "-", "--watch", "--server", serve(t, minsum).Address())
		if err != nil || !strings.Contains(stdout, "for the table as read") || strings.Contains(stderr, "too old to keep how the file was read") != dropped {
			t.Errorf("%s: %v, with %q and %q", minsum, err, stdout, stderr)
		}
	}
}

// A client that does not check the features can leave such a job with an old server.
func TestAJobWhoseTeamWasIgnoredIsNotFinishedAsATeams(t *testing.T) {
	released, current := programs(t)
	url, _ := jobtest.NATS(t, &natsserver.Options{})
	conn, err := grpc.NewClient(serve(t, released, "--nats", url, "--max-jobs", "0").Address(), grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close() //nolint:errcheck // the test is over
	created, err := minsumv1.NewJobServiceClient(conn).CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: newRequests()["team"].GetProblem()})
	if err != nil {
		t.Fatal(err)
	}
	job := jobtest.Watch(t, servertest.Connect(t, serve(t, current, "--nats", url).Address()), created.GetJob().GetId()).Job
	if job.GetState() != minsumv1.JobState_JOB_STATE_FAILED || !strings.Contains(job.GetError(), "submit it again") {
		t.Errorf("got %v", job)
	}
}
