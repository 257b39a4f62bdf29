// Package jobs answers the requests of JobService, and runs the jobs. All that
// lasts is in package store, so any number of engines may share the work.
package jobs

import (
	"context"
	"errors"
	"log/slog"
	"sync"

	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
)

// An Engine implements JobService. Every error of its RPCs is a gRPC status. Its
// fields must be set before first use and left alone afterwards.
type Engine struct {
	minsumv1.UnimplementedJobServiceServer

	Store     *store.Store
	Solver    service.Service // its Interrupt is not used: a job is handed back instead
	Slots     *admission.Slots
	Runners   int // the most jobs to run at once
	Retention Retention
	Private   bool // whether a job is seen only by the client that made it
	Logger    *slog.Logger

	keeper   keeper
	suspects turnstile
	metrics  metrics
}

// Run works on jobs and applies the retention until ctx ends. It then hands back
// the jobs that it is running, and returns when it has or when abandon ends.
func (e *Engine) Run(ctx, abandon context.Context) {
	var tasks sync.WaitGroup
	tasks.Go(func() { e.work(ctx, store.Patient(abandon)) })
	if e.Retention != (Retention{}) {
		tasks.Go(func() { e.keep(ctx) })
	}
	tasks.Wait()
}

// statusOf maps an error of the store, or any other, to a status.
func statusOf(err error) error {
	switch {
	case errors.Is(err, store.ErrNotFound):
		return rpcerr.New(codes.NotFound, "JOB_NOT_FOUND", "there is no job with this id; it may have been deleted, or have expired")
	case errors.Is(err, store.ErrClaimed):
		return rpcerr.New(codes.AlreadyExists, "REQUEST_ID_REUSED", "request_id: a different job was created with this id; choose a new one")
	case errors.Is(err, store.ErrFull):
		return storeFull("NATS has no storage left; give it more, or delete jobs, which need not have finished while it is full")
	case errors.Is(err, store.ErrRefused):
		return rpcerr.New(codes.FailedPrecondition, "STORE_REFUSED", err.Error()+"; check the limits and permissions of the NATS account")
	case errors.Is(err, store.ErrFormat):
		return rpcerr.New(codes.FailedPrecondition, "STORE_FORMAT", err.Error())
	case errors.Is(err, store.ErrUnavailable):
		return rpcerr.New(codes.Unavailable, "STORE_UNAVAILABLE", err.Error())
	case errors.Is(err, context.DeadlineExceeded):
		return rpcerr.New(codes.DeadlineExceeded, "DEADLINE_EXCEEDED", "the deadline passed; allow more time")
	}
	return rpcerr.From(err)
}

func storeFull(cause string) error {
	return rpcerr.New(codes.ResourceExhausted, "STORE_FULL", "the job store is full: "+cause)
}
