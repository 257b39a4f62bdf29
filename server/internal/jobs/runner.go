package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// maxLost is how many attempts may vanish with their runner, which is not heard of again, before a job fails.
const maxLost = 4

// guessedGrowth is the memory for each byte of a job that was stored without an estimate.
const guessedGrowth = 30

var (
	errAttended   = errors.New("a live runner has the job")
	errHandedBack = fmt.Errorf("the job went back to the queue: %w", context.Canceled)
)

// work takes jobs from the queue while it has room for them.
func (e *Engine) work(ctx, abandon context.Context) {
	// Jobs go back only once no more are asked for, or they could come straight here again.
	working, handBack := context.WithCancel(abandon)
	var running sync.WaitGroup
	defer running.Wait()
	defer handBack()

	for room := make(chan struct{}, e.Runners); ; {
		select {
		case room <- struct{}{}:
		case <-ctx.Done():
			return
		}
		// A busy server leaves jobs to others, and an idle one keeps no slot from calls.
		ticket, err := e.Slots.AcquireBackground(ctx, 0)
		if err != nil {
			return
		}
		ticket.Release()
		delivery, err := e.Store.Take(ctx)
		if err != nil {
			return
		}
		running.Go(func() {
			e.handle(working, abandon, delivery)
			<-room
		})
	}
}

func (e *Engine) handle(ctx, abandon context.Context, delivery *store.Delivery) {
	job, err := e.Store.Job(ctx, delivery.ID)
	if err == nil && !job.Done() {
		err = e.advance(ctx, abandon, job, e.Slots.AcquireBackground)
	}
	switch {
	case err == nil, errors.Is(err, store.ErrNotFound):
		delivery.Finish()
	case errors.Is(err, errAttended), errors.Is(err, store.ErrSuperseded):
		delivery.Leave()
	case ctx.Err() != nil, errors.Is(err, rpcerr.ShuttingDown()):
		<-ctx.Done()
		delivery.Return()
	default:
		e.Logger.Warn("left a job for later", "job", delivery.ID, "error", err)
		delivery.Leave()
	}
}

// advance does whatever an unfinished job needs next, and returns nil if the job
// has then finished. When ctx ends it hands the job back, unless abandon has too.
func (e *Engine) advance(ctx, abandon context.Context, job store.Job, admit func(context.Context, int) (*admission.Ticket, error)) error {
	log, err := e.Store.OpenLog(ctx, job)
	if err != nil {
		return err
	}
	job = log.Job()
	lost := job.Lost
	if job.State == store.Running {
		// The queue also delivers a job again when it has missed the signs of life.
		if attended, err := e.Store.Call(ctx, job.ID, job.Cancel); attended {
			return errors.Join(errAttended, err)
		} else if err != nil {
			return err
		}
		lost++
	}
	deaths := lost - len(job.Excused)
	a := &attempt{engine: e, log: log, writing: abandon}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case job.Done():
		_, err := e.Store.Settle(ctx, job.ID, job.Tally)
		return err
	case job.Cancel && !job.Order.Set():
		return a.end(store.Cancelled, "")
	case deaths >= maxLost:
		return a.end(store.Failed, fmt.Sprintf("its runner died %d times while running it, or was cut off and has not come back; "+
			"the runners' logs should say why", deaths))
	case deaths == maxLost-1 && !job.Cancel:
		// Last tries take turns, so that a job is not failed for a neighbour's crashes.
		leave, err := e.suspects.enter(ctx)
		if err != nil {
			return err
		}
		defer leave()
	}
	// The estimate is revised once the problem is loaded. That fails a job which can never fit.
	if a.ticket, err = admit(ctx, min(cmp.Or(job.Memory, guessedGrowth*job.ProblemBytes), e.Slots.Most())); err != nil {
		return err
	}
	defer a.ticket.Release()
	return a.run(ctx, lost)
}

// A turnstile lets one through at a time. The zero value is open.
type turnstile struct {
	once   sync.Once
	inside chan struct{}
}

func (t *turnstile) enter(ctx context.Context) (leave func(), err error) {
	t.once.Do(func() { t.inside = make(chan struct{}, 1) })
	select {
	case t.inside <- struct{}{}:
		return func() { <-t.inside }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
