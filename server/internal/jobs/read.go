package jobs

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
)

const (
	// maxContent leaves room within 1 MiB for a job beside it.
	maxContent = 1<<20 - 8<<10

	defaultPage, maxPage = 50, 250
	// maxScan bounds the records that one page reads in search of a state.
	maxScan = 2000
)

// GetJob says how a job stands, and gives its result if that fits.
func (e *Engine) GetJob(ctx context.Context, request *minsumv1.GetJobRequest) (*minsumv1.GetJobResponse, error) {
	job, err := e.visible(ctx, request.GetId())
	if err != nil {
		return nil, statusOf(err)
	}
	response := &minsumv1.GetJobResponse{Job: job.Message()}
	if job.Result.Set() && job.ResultBytes <= maxContent {
		batch := e.batchMemory(ctx)
		defer batch.Release()
		if err := batch.Hold(store.BatchGrowth * job.ResultBytes); err != nil {
			return nil, err
		}
		event, err := e.Store.Event(ctx, job.ID, job.Result)
		if err != nil {
			return nil, statusOf(err)
		}
		response.Result = event.GetResult()
	}
	return response, nil
}

// GetJobProblem sends the problem and the options of a job. The call must hold a slot.
func (e *Engine) GetJobProblem(request *minsumv1.GetJobProblemRequest, stream grpc.ServerStreamingServer[minsumv1.GetJobProblemResponse]) error {
	job, err := e.visible(stream.Context(), request.GetId())
	if err != nil {
		return statusOf(err)
	}
	if !memory.For(stream.Context(), "problem").Hold(loadedCopies * job.ProblemBytes) {
		return statusOf(stream.Context().Err())
	}
	problem, err := e.Store.Problem(stream.Context(), job)
	if err != nil {
		return statusOf(err)
	}
	if len(problem) <= maxContent {
		whole := &minsumv1.SolveRequest{}
		if err := proto.Unmarshal(problem, whole); err != nil {
			return statusOf(err)
		}
		return stream.Send(&minsumv1.GetJobProblemResponse{Content: &minsumv1.GetJobProblemResponse_Request{Request: whole}})
	}
	for piece := range slices.Chunk(problem, maxContent) {
		if err := stream.Send(&minsumv1.GetJobProblemResponse{Content: &minsumv1.GetJobProblemResponse_Piece{Piece: piece}}); err != nil {
			return err
		}
	}
	return nil
}

// ListJobs gives a page of jobs. A page token is the last id that was looked at.
func (e *Engine) ListJobs(ctx context.Context, request *minsumv1.ListJobsRequest) (*minsumv1.ListJobsResponse, error) {
	token, state := request.GetPageToken(), request.GetState()
	if token != "" && !store.IsID(token) {
		return nil, rpcerr.Invalid("page_token", "this is not a next_page_token; leave it empty for the first page")
	}
	if _, known := minsumv1.JobState_name[int32(state)]; !known {
		return nil, rpcerr.Invalid("state", state.String()+" is not a state")
	}
	candidates := e.Store.IDs
	if state == store.Queued || state == store.Running {
		candidates = e.Store.UnfinishedIDs
	}
	ids, err := candidates(ctx)
	if err != nil {
		return nil, statusOf(err)
	}
	if token != "" {
		older, _ := slices.BinarySearch(ids, token)
		ids = ids[:older]
	}
	page, size := &minsumv1.ListJobsResponse{}, int(min(cmp.Or(request.GetPageSize(), defaultPage), maxPage))
	for i, id := range slices.Backward(ids) {
		if len(page.GetJobs()) == size || len(ids)-i > maxScan {
			page.NextPageToken = ids[i+1]
			break
		}
		job, err := e.visible(ctx, id)
		if errors.Is(err, store.ErrNotFound) {
			continue
		}
		if err != nil {
			return nil, statusOf(err)
		}
		if state == minsumv1.JobState_JOB_STATE_UNSPECIFIED || state == job.State {
			page.Jobs = append(page.Jobs, job.Message())
		}
	}
	return page, nil
}

// WatchJob streams the events of a job, in messages of at most 1 MiB.
func (e *Engine) WatchJob(request *minsumv1.WatchJobRequest, stream grpc.ServerStreamingServer[minsumv1.WatchJobResponse]) error {
	ctx := stream.Context()
	job, err := e.visible(ctx, request.GetId())
	if err != nil {
		return statusOf(err)
	}
	_ = grpc.SetSendCompressor(ctx, encoding.Identity) // as in Solve
	// The headers tell a client that it has reached the job, which may be silent for long.
	if err := stream.SendHeader(nil); err != nil {
		return err
	}
	batch := e.batchMemory(ctx)
	defer batch.Release()
	return statusOf(e.Store.Follow(ctx, job, request.GetAfterSequence(), batch, func(event *minsumv1.WatchJobResponse) error {
		if event.GetSolve() == nil {
			return stream.Send(event)
		}
		return service.Split(event.GetSolve(), func(piece *minsumv1.SolveResponse) error {
			return stream.Send(&minsumv1.WatchJobResponse{
				Sequence: event.GetSequence(), Attempt: event.GetAttempt(), Event: &minsumv1.WatchJobResponse_Solve{Solve: piece},
			})
		})
	}))
}
