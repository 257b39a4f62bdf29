package jobs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// cancelPoll is how often CancelJob looks whether the runner has obeyed.
const cancelPoll = 25 * time.Millisecond

// CancelJob ends a job, and returns when it has. If no runner has the job, the call
// itself turns the best order into a result, so that it need not wait in the queue.
func (e *Engine) CancelJob(ctx context.Context, request *minsumv1.CancelJobRequest) (*minsumv1.CancelJobResponse, error) {
	job, err := e.visible(ctx, request.GetId())
	if err == nil {
		job, err = e.Store.RequestCancel(ctx, job.ID)
	}
	for err == nil && !job.Done() {
		err = e.advance(ctx, context.WithoutCancel(ctx), job, func(ctx context.Context, estimate int) (*admission.Ticket, error) {
			return e.Slots.Acquire(ctx, 0, estimate)
		})
		if errors.Is(err, errAttended) && !errors.Is(err, store.ErrFull) || errors.Is(err, store.ErrSuperseded) {
			time.Sleep(cancelPoll)
			err = nil
		}
		if err == nil {
			job, err = e.Store.Job(ctx, job.ID)
		}
	}
	if err != nil {
		return nil, statusOf(err)
	}
	e.Store.Dequeue(ctx, job.ID)
	return &minsumv1.CancelJobResponse{Job: job.Message()}, nil
}

// DeleteJob removes a finished job, or one that cannot finish for lack of room.
func (e *Engine) DeleteJob(ctx context.Context, request *minsumv1.DeleteJobRequest) (*minsumv1.DeleteJobResponse, error) {
	job, err := e.visible(ctx, request.GetId())
	mayGo := job.Done() || job.Cancel
	if err == nil && !mayGo {
		mayGo, err = e.Store.Full(ctx)
	}
	if err != nil {
		return nil, statusOf(err)
	}
	if !mayGo {
		return nil, rpcerr.New(codes.FailedPrecondition, "JOB_UNFINISHED", "the job has not finished; cancel it first")
	}
	if err := e.Store.Delete(ctx, job); err != nil {
		return nil, statusOf(err)
	}
	return &minsumv1.DeleteJobResponse{}, nil
}
