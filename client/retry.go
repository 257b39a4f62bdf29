package client

import (
	"context"
	"math/rand/v2"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const (
	defaultRetries = 3
	firstDelay     = 100 * time.Millisecond
	maxDelay       = 5 * time.Second
)

// retry calls attempt again while it fails in a way that may pass. gRPC's own
// retries would not do: they give up on any request of more than 256 KiB.
func retry[T any](ctx context.Context, retries int, attempt func() (T, error)) (T, error) {
	for delay := firstDelay; ; delay, retries = min(2*delay, maxDelay), retries-1 {
		value, err := attempt()
		asked, passing := mayPass(err)
		if !passing || retries <= 0 {
			return value, nameFlag(err)
		}
		wait := max(delay, asked)
		wait += rand.N(wait/2 + 1)
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < wait {
			return value, err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return value, status.FromContextError(ctx.Err()).Err()
		}
	}
}

// call is retry for a method with one response.
func call[In, Out any](ctx context.Context, c *Client, method func(context.Context, In, ...grpc.CallOption) (Out, error), request In) (Out, error) {
	return retry(ctx, c.retries, func() (Out, error) { return method(ctx, request) })
}

// mayPass reports whether an error is worth another try, and how long the server asked to wait.
func mayPass(err error) (time.Duration, bool) {
	s := status.Convert(err)
	for _, detail := range s.Details() {
		if info, ok := detail.(*errdetails.RetryInfo); ok {
			return info.GetRetryDelay().AsDuration(), true
		}
	}
	return 0, s.Code() == codes.Unavailable
}

// nameFlag adds the cure to the refusal that gRPC itself gives a request far over the size limit.
func nameFlag(err error) error {
	if s := status.Convert(err); s.Code() == codes.ResourceExhausted && strings.Contains(s.Message(), "larger than max") {
		return status.Errorf(s.Code(), "the request is far over this server's limit; send a smaller one, "+
			"or raise --max-request-bytes on the server (%s)", s.Message())
	}
	return err
}
