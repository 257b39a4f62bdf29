package client

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"iter"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
)

func (c *Client) jobs() minsumv1.JobServiceClient { return minsumv1.NewJobServiceClient(c.conn) }

// CreateJob stores a solve on the server, to run in the background. A request
// without a request id is sent with a random one, so that retries make one job. A
// server that is too old for the request fails it as in [Client.Solve], and keeps no job.
func (c *Client) CreateJob(ctx context.Context, request *minsumv1.CreateJobRequest) (*minsumv1.Job, error) {
	if request.GetRequestId() == "" {
		request = shallowCopy(request)
		request.RequestId = rand.Text()
	}
	response, err := call(ctx, c, c.jobs().CreateJob, request)
	if err != nil {
		return nil, err
	}
	job := response.GetJob()
	if err := checkFeatures(features.Of(request.GetProblem(), request.GetOptions()), job.GetFeatures()); err != nil {
		if _, failed := c.CancelJob(ctx, job.GetId()); failed == nil {
			_ = c.DeleteJob(ctx, job.GetId()) // if it stays, its features say what it is worth
		}
		return nil, err
	}
	return job, nil
}

// shallowCopy returns a request with all the same fields. A deep copy would double a large problem.
func shallowCopy(request *minsumv1.CreateJobRequest) *minsumv1.CreateJobRequest {
	twin := &minsumv1.CreateJobRequest{}
	for field, value := range request.ProtoReflect().Range {
		twin.ProtoReflect().Set(field, value)
	}
	twin.ProtoReflect().SetUnknown(request.ProtoReflect().GetUnknown())
	return twin
}

// GetJob says how a job stands. If the job has a result, so does the response, whatever its size.
func (c *Client) GetJob(ctx context.Context, id string) (*minsumv1.GetJobResponse, error) {
	response, err := call(ctx, c, c.jobs().GetJob, &minsumv1.GetJobRequest{Id: id})
	sequence := response.GetJob().GetResultSequence()
	if sequence == 0 || response.GetResult() != nil {
		return response, err
	}
	for event, err := range c.WatchJob(ctx, id, sequence-1) {
		if err != nil {
			return nil, err
		}
		if result := event.GetSolve().GetResult(); result != nil {
			response.Result = result
		}
	}
	return response, nil
}

// GetJobProblem returns the problem and the options of a job.
func (c *Client) GetJobProblem(ctx context.Context, id string) (*minsumv1.SolveRequest, error) {
	return retry(ctx, c.retries, func() (*minsumv1.SolveRequest, error) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := c.jobs().GetJobProblem(ctx, &minsumv1.GetJobProblemRequest{Id: id})
		request, pieces := &minsumv1.SolveRequest{}, []byte(nil)
		for err == nil {
			var response *minsumv1.GetJobProblemResponse
			if response, err = stream.Recv(); response.GetRequest() != nil {
				request = response.GetRequest()
			}
			pieces = append(pieces, response.GetPiece()...)
		}
		if !errors.Is(err, io.EOF) {
			return nil, err
		}
		return request, proto.UnmarshalOptions{Merge: true}.Unmarshal(pieces, request)
	})
}

// ListJobs yields the jobs in a state, or all for JOB_STATE_UNSPECIFIED, newest
// first, or ends with an error. It fetches pages as the loop needs them.
func (c *Client) ListJobs(ctx context.Context, state minsumv1.JobState) iter.Seq2[*minsumv1.Job, error] {
	const pageSize = 250
	return func(yield func(*minsumv1.Job, error) bool) {
		for token, more := "", true; more; more = token != "" {
			page, err := call(ctx, c, c.jobs().ListJobs, &minsumv1.ListJobsRequest{PageSize: pageSize, PageToken: token, State: state})
			if err != nil {
				yield(nil, err)
				return
			}
			for _, job := range page.GetJobs() {
				if !yield(job, nil) {
					return
				}
			}
			token = page.GetNextPageToken()
		}
	}
}

// CancelJob ends a job, which keeps its best order so far, and returns it in its final state.
func (c *Client) CancelJob(ctx context.Context, id string) (*minsumv1.Job, error) {
	response, err := call(ctx, c, c.jobs().CancelJob, &minsumv1.CancelJobRequest{Id: id})
	return response.GetJob(), err
}

// DeleteJob removes a finished job.
func (c *Client) DeleteJob(ctx context.Context, id string) error {
	_, err := call(ctx, c, c.jobs().DeleteJob, &minsumv1.DeleteJobRequest{Id: id})
	return err
}
