package jobs

import (
	"context"
	"fmt"
	"log/slog"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/telemetry"
)

const (
	maxTextBytes  = 256
	maxLabels     = 16
	maxLabelBytes = 1 << 10
)

// CreateJob validates a problem, stores it and queues it. The call must hold a slot.
func (e *Engine) CreateJob(ctx context.Context, request *minsumv1.CreateJobRequest) (*minsumv1.CreateJobResponse, error) {
	if err := checkNotes(request); err != nil {
		return nil, err
	}
	if err := e.Store.Fault(); err != nil {
		return nil, statusOf(err)
	}
	solve := &minsumv1.SolveRequest{Problem: request.GetProblem(), Options: request.GetOptions()}
	items, err := e.Solver.Validate(ctx, solve)
	if err != nil {
		return nil, err
	}
	reading := &minsumv1.SolveRequest{Reading: request.GetReading()}
	problem, err := proto.MarshalOptions{Deterministic: true}.Marshal(solve)
	if err == nil {
		problem, err = proto.MarshalOptions{}.MarshalAppend(problem, reading)
	}
	if err != nil {
		return nil, statusOf(err)
	}
	estimate, err := limits.Memory(ctx, problem)
	if err != nil {
		return nil, err
	}
	job := store.Job{
		Title: request.GetTitle(), Labels: request.GetLabels(), Family: convert.Family(solve.GetProblem()), Items: items,
		TimeLimit: solve.GetOptions().GetTimeLimit().AsDuration(), ProblemBytes: len(problem), ReadingBytes: proto.Size(reading),
		Features: features.Of(solve.GetProblem(), solve.GetOptions()), Owner: e.owner(ctx), Memory: estimate,
	}
	// A retry finds its job even if there is no room for another.
	release, refusal := e.hold(ctx, job)
	defer release()
	if job, err = e.Store.Create(ctx, job, problem, request.GetRequestId(), refusal); err != nil {
		return nil, statusOf(err)
	}
	telemetry.Note(ctx, slog.String("job", job.ID), slog.String("family", job.Family), slog.Int("items", items))
	return &minsumv1.CreateJobResponse{Job: job.Message()}, nil
}

func checkNotes(request *minsumv1.CreateJobRequest) error {
	labelBytes := 0
	for key, value := range request.GetLabels() {
		labelBytes += len(key) + len(value)
	}
	tooLong := fmt.Sprintf("this is longer than %d bytes; shorten it", maxTextBytes)
	switch {
	case len(request.GetTitle()) > maxTextBytes:
		return rpcerr.Invalid("title", tooLong)
	case len(request.GetRequestId()) > maxTextBytes:
		return rpcerr.Invalid("request_id", tooLong)
	case len(request.GetLabels()) > maxLabels || labelBytes > maxLabelBytes:
		return rpcerr.Invalid("labels", fmt.Sprintf("give at most %d, of %d bytes in all", maxLabels, maxLabelBytes))
	}
	return nil
}
