package client

import (
	"context"
	"errors"
	"io"
	"iter"
	"math/rand/v2"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const (
	// reconnectFor is how long a watch that has reached its job tries to get back to it.
	reconnectFor   = 5 * time.Minute
	reconnectDelay = 200 * time.Millisecond
)

// WatchJob yields the whole events of a job that come after a sequence number, 0
// being the start, until the job has finished, or ends with an error. That a job
// failed is no error here: its last event says so. Leaving the loop does nothing
// to the job.
//
// If the connection breaks, WatchJob reconnects, to any server of the client, for
// up to five minutes each time. No event is lost or repeated.
func (c *Client) WatchJob(ctx context.Context, id string, after uint64) iter.Seq2[*minsumv1.WatchJobResponse, error] {
	return func(yield func(*minsumv1.WatchJobResponse, error) bool) {
		w := &watch{jobs: c.jobs(), id: id, after: after}
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		_, err := retry(ctx, c.retries, func() (struct{}, error) { return struct{}{}, w.open(ctx) })
		for err == nil {
			var event *minsumv1.WatchJobResponse
			if event, err = w.receive(); err != nil {
				err = w.reopen(ctx, err)
			} else if !yield(event, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(nil, err)
		}
	}
}

type watch struct {
	jobs   minsumv1.JobServiceClient
	id     string
	after  uint64 // the last event that came whole
	stream grpc.ServerStreamingClient[minsumv1.WatchJobResponse]
}

// open returns once a server has found the job.
func (w *watch) open(ctx context.Context) (err error) {
	if w.stream, err = w.jobs.WatchJob(ctx, &minsumv1.WatchJobRequest{Id: w.id, AfterSequence: w.after}); err != nil {
		return err
	}
	if headers, _ := w.stream.Header(); headers == nil {
		_, err = w.stream.Recv() // the stream has ended, and this is why
	}
	return err
}

// reopen tries to go on after a stream has ended with an error.
func (w *watch) reopen(ctx context.Context, err error) error {
	for lost := time.Now(); brokeOff(err) && time.Since(lost) < reconnectFor; err = w.open(ctx) {
		select {
		case <-time.After(reconnectDelay + rand.N(reconnectDelay)):
		case <-ctx.Done():
			return status.FromContextError(ctx.Err()).Err()
		}
	}
	return err
}

// brokeOff reports whether an error is about the connection and not about the job.
func brokeOff(err error) bool {
	if _, passing := mayPass(err); passing {
		return true
	}
	// A slow reader is cut off with DEADLINE_EXCEEDED, and a proxy's reset is a bare INTERNAL.
	s := status.Convert(err)
	return s.Code() == codes.DeadlineExceeded || s.Code() == codes.Internal && len(s.Details()) == 0
}

func (w *watch) receive() (*minsumv1.WatchJobResponse, error) {
	var event *minsumv1.WatchJobResponse
	_, err := join(func() (*minsumv1.SolveResponse, error) {
		piece, err := w.stream.Recv()
		if event == nil {
			event = piece // the others are merged into it
		}
		return piece.GetSolve(), err
	})
	if err == nil {
		w.after = event.GetSequence()
	}
	return event, err
}
