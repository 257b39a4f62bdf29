// Package jobtest submits jobs for tests, checks their events against the
// contract, and starts the processes that run them.
package jobtest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// Submit creates a job and returns its id.
func Submit(tb testing.TB, c *client.Client, problem *minsumv1.Problem, options *minsumv1.SolveOptions) string {
	tb.Helper()
	job, err := c.CreateJob(tb.Context(), &minsumv1.CreateJobRequest{Problem: problem, Options: options})
	if err != nil {
		tb.Fatal(err)
	}
	return job.GetId()
}

// For returns options with a time limit.
func For(limit time.Duration) *minsumv1.SolveOptions {
	return &minsumv1.SolveOptions{TimeLimit: durationpb.New(limit)}
}

// Await waits until a job meets a condition, and returns it.
func Await(tb testing.TB, c *client.Client, id, what string, holds func(*minsumv1.Job) bool) (job *minsumv1.Job) {
	tb.Helper()
	servertest.Eventually(tb, "the job "+what, func() bool {
		time.Sleep(15 * time.Millisecond)
		response, err := c.GetJob(tb.Context(), id)
		job = response.GetJob()
		return err == nil && holds(job)
	})
	return job
}

// AwaitOrder waits until a job has a stored order.
func AwaitOrder(tb testing.TB, c *client.Client, id string) *minsumv1.Job {
	tb.Helper()
	return Await(tb, c, id, "has an order", func(job *minsumv1.Job) bool { return job.Objective != nil })
}

// AwaitAttempt waits until an attempt of a job has begun.
func AwaitAttempt(tb testing.TB, c *client.Client, id string, attempt uint32) *minsumv1.Job {
	tb.Helper()
	return Await(tb, c, id, fmt.Sprint("is in attempt ", attempt), func(job *minsumv1.Job) bool { return job.GetAttempt() >= attempt })
}

// Singletons returns a cover that takes a step for each of its n items, whose
// names have at least the given length.
func Singletons(n, nameLength int) *minsumv1.Problem {
	random, system := rand.New(rand.NewPCG(1, 2)), &minsumv1.SetSystem{}
	cover := &minsumv1.CoverProblem{Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system}}
	for i := range n {
		cover.Items = append(cover.Items, &minsumv1.Item{Name: fmt.Sprintf("%0*d", nameLength, i), Cost: new(1 + random.Float64())})
		system.Sets = append(system.Sets, &minsumv1.SetSystem_Set{Elements: []uint32{uint32(i)}})
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: cover}}
}

// A History is all the events of a job.
type History struct {
	Events []*minsumv1.WatchJobResponse
	Job    *minsumv1.Job    // from the last event that had one
	Result *minsumv1.Result // nil if there was none
	Steps  int              // of the last attempt

	progress *minsumv1.Progress
	elapsed  time.Duration
	started  bool
}

// Watch follows a job to its end. It fails the test if the events break the contract.
func Watch(tb testing.TB, c *client.Client, id string) *History {
	tb.Helper()
	return Follow(tb, c, id)()
}

// Follow is Watch in the background. It returns once the first event has come.
func Follow(tb testing.TB, c *client.Client, id string) (wait func() *History) {
	ctx, release := context.WithTimeout(tb.Context(), 4*time.Minute)
	h, begun, done := &History{}, make(chan struct{}), make(chan error, 1)
	go func() {
		defer release()
		var failure error
		for event, err := range c.WatchJob(ctx, id, 0) {
			if failure = err; err == nil {
				failure = h.add(event)
			}
			if len(h.Events) == 1 && err == nil {
				begun <- struct{}{}
			}
			if failure != nil {
				break
			}
		}
		close(begun)
		done <- failure
	}()
	<-begun
	return func() *History {
		tb.Helper()
		if err := <-done; err != nil {
			tb.Fatalf("job %s, at event %d: %v", id, len(h.Events), err)
		}
		if h.Job.GetFinishTime() == nil || (h.Result != nil) != (h.Job.GetResultSequence() > 0) {
			tb.Fatalf("the events end with %v, and the result is %.200v", h.Job, h.Result)
		}
		return h
	}
}

func (h *History) add(event *minsumv1.WatchJobResponse) error {
	h.Events = append(h.Events, event)
	job, attempt := event.GetJob(), h.Job.GetAttempt()
	if job.GetState() == minsumv1.JobState_JOB_STATE_RUNNING {
		attempt, h.Steps, h.started = attempt+1, 0, false
	}
	switch {
	case event.GetSequence() != uint64(len(h.Events)):
		return fmt.Errorf("its sequence number is %d", event.GetSequence())
	case event.GetAttempt() != attempt:
		return fmt.Errorf("its attempt is %d, not %d", event.GetAttempt(), attempt)
	case h.Job.GetFinishTime() != nil, h.Result != nil && job.GetFinishTime() == nil:
		return errors.New("it follows the end")
	case job != nil:
		h.Job = job
		return nil
	case h.Job.GetState() != minsumv1.JobState_JOB_STATE_RUNNING:
		return errors.New("no attempt is running")
	}
	return h.addSolve(event.GetSolve())
}

func (h *History) addSolve(event *minsumv1.SolveResponse) error {
	if h.started == (event.GetStarted() != nil) || event.GetContinued() || event.GetElapsed().AsDuration() < h.elapsed {
		return fmt.Errorf("it is out of place: %.200v", event)
	}
	h.started, h.elapsed = true, event.GetElapsed().AsDuration()
	standing := event.GetProgress()
	if step := event.GetStep(); step != nil {
		if h.Steps++; int(step.GetNumber()) != h.Steps {
			return fmt.Errorf("it is step %d, not %d", step.GetNumber(), h.Steps)
		}
	}
	if h.Result = event.GetResult(); h.Result != nil {
		standing = &minsumv1.Progress{Objective: h.Result.GetObjective(), LowerBound: h.Result.GetLowerBound()}
	}
	if standing == nil {
		return nil
	}
	if h.progress != nil && (standing.GetObjective() > h.progress.GetObjective() || standing.GetLowerBound() < h.progress.GetLowerBound()) {
		return fmt.Errorf("it falls back from %.80v to %.80v", h.progress, standing)
	}
	h.progress = standing
	return nil
}

// Want fails the test unless the job ended in a state, with a result that is valid for a problem.
func (h *History) Want(tb testing.TB, state minsumv1.JobState, problem *minsumv1.Problem) {
	tb.Helper()
	if h.Job.GetState() != state || h.Result == nil {
		tb.Fatalf("the job ended as %v, want %v with a result", h.Job, state)
	}
	value, err := server.Local{}.Evaluate(tb.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: h.Result.GetOrder(), Workers: h.Result.GetWorkers()})
	if err != nil || value.GetObjective() != h.Result.GetObjective() || value.GetObjective() != h.Job.GetObjective() {
		tb.Fatalf("the order is worth %v (%v), the result says %v and the job %v", value, err, h.Result.GetObjective(), h.Job)
	}
}
