package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/limits"
)

// leastTime is given to an attempt that has no time left or is only to be
// cancelled. It lets most problems build their greedy chain, and so keep its guarantee.
const leastTime = 250 * time.Millisecond

// loadedCopies is how many times a problem is in memory while it is read from NATS.
const loadedCopies = 3

// eventsAhead lets the solver go on while a batch is being written.
const eventsAhead = 64

// A solve is the solver at work on a job, on a goroutine of its own.
type solve struct {
	events chan *minsumv1.SolveResponse // closed when it has returned
	err    error                        // set by then
	abort  func()
}

// startSolve goes on from the job's best order, with the time that it has left.
// The caller must stop the solve.
func (e *Engine) startSolve(ticket *admission.Ticket, job store.Job, cancelled <-chan struct{}) *solve {
	ctx, abort := context.WithCancel(ticket.Context())
	s := &solve{events: make(chan *minsumv1.SolveResponse, eventsAhead), abort: abort}
	go func() {
		defer close(s.events)
		defer func() {
			if cause := recover(); cause != nil {
				e.Logger.Error("panic", "job", job.ID, "cause", fmt.Sprintf("%v\n%s", cause, debug.Stack()))
				s.err = errors.New("the solver failed; the runner's log has the details")
			}
		}()
		var request *minsumv1.SolveRequest
		if request, s.err = e.resume(ctx, job, ticket); s.err != nil {
			return
		}
		solver := e.Solver
		solver.Interrupt = cancelled
		s.err = solver.Run(ctx, request, func(event *minsumv1.SolveResponse) error {
			carryOn(job, event)
			s.events <- event
			return nil
		})
	}()
	return s
}

// stop returns when the solver has.
func (s *solve) stop() {
	s.abort()
	for open := true; open; {
		_, open = <-s.events
	}
}

// resume returns the request for what is left of a job.
func (e *Engine) resume(ctx context.Context, job store.Job, ticket *admission.Ticket) (*minsumv1.SolveRequest, error) {
	request := &minsumv1.SolveRequest{Options: &minsumv1.SolveOptions{}}
	problem, err := e.load(ctx, job, ticket)
	if err == nil {
		err = proto.UnmarshalOptions{Merge: true}.Unmarshal(problem, request)
	}
	if err != nil {
		return nil, fmt.Errorf("its problem cannot be loaded: %w", err)
	}
	options := request.GetOptions()
	// An older server stores the fields that it ignores, and its attempts prove nothing about them.
	ignored := features.Missing(features.Of(request.GetProblem(), options), append(slices.Clone(job.Features), features.Afresh))
	if len(ignored) > 0 {
		return nil, fmt.Errorf("the server that accepted it did not know the features %q; submit it again", ignored)
	}
	if job.Order.Set() {
		best, err := e.Store.Event(ctx, job.ID, job.Order)
		if err != nil {
			return nil, fmt.Errorf("its best order cannot be loaded: %w", err)
		}
		options.InitialOrder, options.InitialWorkers = best.GetProgress().GetOrder(), best.GetProgress().GetWorkers()
	}
	if job.Cancel {
		options.GreedyOnly, options.TimeLimit = true, durationpb.New(leastTime)
	} else if job.TimeLimit > 0 {
		options.TimeLimit = durationpb.New(max(job.TimeLimit-job.RunTime, min(job.TimeLimit, leastTime)))
	}
	return request, nil
}

// load returns the encoded problem of a job, once the ticket has the memory to work on it.
func (e *Engine) load(ctx context.Context, job store.Job, ticket *admission.Ticket) ([]byte, error) {
	if err := ticket.Revise(max(ticket.Held(), loadedCopies*job.ProblemBytes)); err != nil {
		return nil, err
	}
	problem, err := e.Store.Problem(ctx, job)
	if err != nil {
		return nil, err
	}
	estimate, err := limits.Memory(ctx, problem)
	if err != nil {
		return nil, err
	}
	return problem, ticket.Revise(estimate)
}

// carryOn makes an event count the time and keep the bound of the attempts before.
func carryOn(job store.Job, event *minsumv1.SolveResponse) {
	if job.RunTime > 0 {
		event.Elapsed = durationpb.New(job.RunTime + event.GetElapsed().AsDuration())
	}
	if p := event.GetProgress(); p != nil && p.GetLowerBound() < job.LowerBound {
		p.LowerBound = min(job.LowerBound, p.GetObjective())
		p.Gap = store.Gap(p.GetObjective(), p.GetLowerBound())
	}
	r := event.GetResult()
	if r == nil {
		return
	}
	if r.GetLowerBound() < job.LowerBound {
		r.LowerBound = min(job.LowerBound, r.GetObjective())
		r.Gap, r.Optimal = store.Gap(r.GetObjective(), r.GetLowerBound()), r.GetLowerBound() == r.GetObjective()
	}
	if r.GetOptimal() {
		r.StopReason = minsumv1.StopReason_STOP_REASON_OPTIMAL
	} else if job.Cancel {
		r.StopReason = minsumv1.StopReason_STOP_REASON_INTERRUPTED
	}
}
