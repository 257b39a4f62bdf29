package jobs

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

const (
	// flushInterval is how long an event waits for others to share its batch.
	flushInterval = 100 * time.Millisecond
	// settleInterval is how often a running job's record is brought up to date.
	settleInterval = time.Second
)

// An attempt is one runner's turn at a job. It writes what a solve reports to the
// job's log, and stops as soon as another has written there.
type attempt struct {
	engine  *Engine
	log     *store.Log
	ticket  *admission.Ticket
	writing context.Context // outlasts the solve, so that the job can be handed back
	backlog backlog
	earlier time.Duration // the run time of the attempts before
	begun   time.Time     // zero unless the attempt runs a solve
}

// run solves the job from where it stands. Lost counts the attempts that vanished before it.
func (a *attempt) run(ctx context.Context, lost int) (err error) {
	cancelled := make(chan struct{})
	cancel := sync.OnceFunc(func() { close(cancelled) })
	stop, err := a.engine.Store.Attend(a.log.Job().ID, cancel)
	if err != nil {
		return err
	}
	defer stop()

	a.backlog.afford = func(bytes int) bool { return a.engine.Store.Afford(a.writing, bytes) }
	a.earlier, a.begun = a.log.Job().RunTime, time.Now()
	err = a.log.Append(a.writing, nil, func(t *store.Tally) {
		t.State, t.Attempt, t.Lost = store.Running, t.Attempt+1, lost
		if t.Started.IsZero() {
			t.Started = a.begun
		}
	})
	if err != nil {
		return err
	}
	defer func() {
		// The next attempt takes this runner for dead, which would count against the job.
		if job := a.log.Job(); err != nil && job.State == store.Running {
			_ = a.engine.Store.Excuse(a.writing, job.ID, job.Attempt)
		}
	}()
	a.engine.metrics.running.Add(1)
	defer a.engine.metrics.running.Add(-1)
	if err := a.settle(); err != nil {
		return err
	}
	s := a.engine.startSolve(a.ticket, a.log.Job(), cancelled)
	defer s.stop()
	return a.record(ctx, s, cancelled, cancel)
}

// record follows a solve to its end.
func (a *attempt) record(ctx context.Context, s *solve, cancelled <-chan struct{}, cancel func()) (err error) {
	flushes, settles := time.NewTicker(flushInterval), time.NewTicker(settleInterval)
	defer flushes.Stop()
	defer settles.Stop()
	for hasOrder := a.log.Job().Order.Set(); err == nil; {
		select {
		case event, open := <-s.events:
			if !open {
				return a.conclude(ctx, s.err)
			}
			hasOrder = true // an interrupt now yields one quickly
			if a.backlog.add(event, time.Since(a.begun)); a.backlog.full() {
				err = a.flush()
			}
		case <-flushes.C:
			err = a.flush()
		case <-settles.C:
			if err = a.settle(); a.log.Job().Cancel && cancelled != nil {
				cancel() // the call to this runner was lost
			}
		case <-cancelled:
			a.log.NoteCancel()
			if cancelled = nil; !hasOrder {
				return a.end(store.Cancelled, "")
			}
		}
	}
	return err
}

// conclude ends the attempt after its solve has returned.
func (a *attempt) conclude(ctx context.Context, failure error) error {
	if shortage := a.ticket.Shortage(); shortage != nil && failure != nil {
		failure = shortage
	}
	switch {
	case failure == nil && a.backlog.result.GetResult().GetStopReason() == minsumv1.StopReason_STOP_REASON_INTERRUPTED:
		// The server's limit on time also interrupts. The record knows which it was.
		if err := a.settle(); err != nil {
			return err
		}
		if a.log.Job().Cancel {
			return a.end(store.Cancelled, "")
		}
		return a.end(store.Succeeded, "")
	case failure == nil:
		return a.end(store.Succeeded, "")
	case rpcerr.Reason(failure) == "SERVER_BUSY":
		return cmp.Or(a.end(store.Queued, ""), failure)
	case ctx.Err() != nil, errors.Is(failure, store.ErrUnavailable):
		if err := a.end(store.Queued, ""); err != nil {
			return err
		}
		return errHandedBack
	}
	return a.end(store.Failed, status.Convert(failure).Message())
}

func (a *attempt) runTime() time.Duration {
	if a.begun.IsZero() {
		return a.log.Job().RunTime
	}
	return a.earlier + time.Since(a.begun)
}

func (a *attempt) flush() error {
	events := a.backlog.take(time.Since(a.begun))
	if len(events) == 0 {
		return nil
	}
	return a.log.Append(a.writing, events, func(t *store.Tally) { t.RunTime = a.runTime() })
}

// settle updates the job's record, and learns from it of a cancel or a successor.
func (a *attempt) settle() error {
	job := a.log.Job()
	if job.State == store.Running {
		job.RunTime = a.runTime()
	}
	record, err := a.engine.Store.Settle(a.writing, job.ID, job.Tally)
	if err == nil && record.Sequence > job.Sequence && job.State == store.Running {
		return store.ErrSuperseded
	}
	if record.Cancel {
		a.log.NoteCancel()
	}
	return err
}

// end writes what is left, the result included, in one batch with the job's new state.
func (a *attempt) end(state minsumv1.JobState, failure string) error {
	err := a.log.Append(a.writing, a.backlog.takeAll(), func(t *store.Tally) {
		t.State, t.Error, t.RunTime = state, failure, a.runTime()
	})
	if err != nil {
		return err
	}
	job, name := a.log.Job(), strings.TrimPrefix(state.String(), "JOB_STATE_")
	a.engine.metrics.ended[state].Add(1)
	a.engine.Logger.Info("job changed state", "job", job.ID, "state", name, "attempt", job.Attempt,
		"family", job.Family, "items", job.Items, "run_ms", job.RunTime.Milliseconds())
	return a.settle()
}
