//go:build unix

package fleet

import (
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// A home is a data folder and an address, on which servers follow one another.
type home struct {
	t     *testing.T
	flags []string
}

func newHome(t *testing.T, flags ...string) home {
	return home{t, append(flags, "--data-dir", t.TempDir(), "--listen", freeAddresses(t, 1)[0])}
}

func (h home) serve(flags ...string) *jobtest.Process {
	return serve(h.t, append(flags, h.flags...)...)
}

func TestTheEmbeddedStoreSurvivesAKill(t *testing.T) {
	t.Parallel()
	h := newHome(t, "--max-jobs", "1")
	server := h.serve()
	c := servertest.Connect(t, server.Address())
	finished := jobtest.Watch(t, c, jobtest.Submit(t, c, servertest.Cover.Problem(5), nil))
	running := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	watcher := jobtest.Follow(t, c, running)
	before := jobtest.AwaitOrder(t, c, running)
	queued := jobtest.Submit(t, c, servertest.Cover.Problem(6), nil)

	server.Kill()
	h.serve()
	restarted := time.Now()
	jobtest.AwaitAttempt(t, c, running, 2)
	t.Log("resumed after", time.Since(restarted))
	if _, err := c.CancelJob(t.Context(), running); err != nil {
		t.Fatal(err)
	}
	history := watcher()
	history.Want(t, cancelled, servertest.Hard())
	if history.Result.GetObjective() > before.GetObjective() || history.Job.GetRunTime().AsDuration() < before.GetRunTime().AsDuration() {
		t.Errorf("the job went from %v to %v", before, history.Job)
	}
	if !sameEvents(history, jobtest.Watch(t, c, running)) || !sameEvents(finished, jobtest.Watch(t, c, finished.Job.GetId())) {
		t.Error("a replay has other events than were seen live")
	}
	jobtest.Watch(t, c, queued).Want(t, succeeded, servertest.Cover.Problem(6))
}

func TestSIGTERMHandsAJobBack(t *testing.T) {
	t.Parallel()
	h := newHome(t)
	server := h.serve()
	c := servertest.Connect(t, server.Address())
	id := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	watcher := jobtest.Follow(t, c, id)
	jobtest.AwaitOrder(t, c, id)
	if err := server.Stop(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}

	// With no runner to wait for, a cancel makes the result itself.
	h.serve("--max-jobs", "0")
	waiting := jobtest.AwaitOrder(t, c, id)
	if _, err := c.CancelJob(t.Context(), id); err != nil || waiting.GetState() != minsumv1.JobState_JOB_STATE_QUEUED {
		t.Fatal(waiting, err)
	}
	history := watcher()
	if history.Want(t, cancelled, servertest.Hard()); history.Result.GetStopReason() != minsumv1.StopReason_STOP_REASON_INTERRUPTED {
		t.Errorf("the solve stopped for %v", history.Result.GetStopReason())
	}
}

func TestAJobThatKeepsKillingItsRunnerFails(t *testing.T) {
	if testing.Short() {
		t.Skip("starts five servers")
	}
	t.Parallel()
	h := newHome(t)
	server := h.serve()
	c := servertest.Connect(t, server.Address())
	id := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	for attempt := range uint32(4) {
		jobtest.AwaitAttempt(t, c, id, attempt+1)
		server.Kill()
		server = h.serve()
	}
	job := jobtest.Await(t, c, id, "has finished", func(job *minsumv1.Job) bool { return job.GetFinishTime() != nil })
	if job.GetState() != minsumv1.JobState_JOB_STATE_FAILED || !strings.Contains(job.GetError(), "runner died") || jobtest.Watch(t, c, id).Result != nil {
		t.Errorf("the job ended as %v", job)
	}
}

func TestALargeProblemAndALongSolvePassThroughAKill(t *testing.T) {
	if testing.Short() {
		t.Skip("moves 100 MB")
	}
	t.Parallel()
	const steps = 100_000
	problem := jobtest.Singletons(steps, 200)
	if size := proto.Size(problem); size < 20e6 {
		t.Fatalf("the problem has only %d bytes", size)
	}
	h := newHome(t)
	server := h.serve()
	c := servertest.Connect(t, server.Address())
	id := jobtest.Submit(t, c, problem, nil)
	watcher := jobtest.Follow(t, c, id)
	for event, err := range c.WatchJob(t.Context(), id, steps/4) {
		if err != nil || event.GetSequence() != steps/4+1 {
			t.Fatal(event.GetSequence(), err)
		}
		break
	}
	server.Kill()
	h.serve()

	history := watcher()
	if history.Want(t, succeeded, problem); history.Steps != steps {
		t.Errorf("there were %d steps", history.Steps)
	}
	stored, err := c.GetJobProblem(t.Context(), id)
	if err != nil || !proto.Equal(stored.GetProblem(), problem) {
		t.Errorf("the problem came back changed: %v", err)
	}
	got, err := c.GetJob(t.Context(), id)
	if err != nil || !proto.Equal(got.GetResult(), history.Result) {
		t.Errorf("GetJob gives another result: %v", err)
	}
}
