// Package client calls a minsum server. It yields whole events where the server
// has split them, and its errors are gRPC statuses.
package client

import (
	"context"
	"errors"
	"io"
	"iter"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
)

// A Client is a connection to one or more servers. It is safe for concurrent use.
type Client struct {
	conn    *grpc.ClientConn
	solver  minsumv1.SolverServiceClient
	retries int
}

// New returns a client for the server at an address such as "127.0.0.1:50051".
// Calls take turns among several addresses separated by commas, and among those
// of a name that has several. It connects on first use. The caller must Close it.
func New(address string, options ...Option) (*Client, error) {
	s := settings{retries: defaultRetries}
	for _, option := range options {
		option(&s)
	}
	conn, err := s.dial(address)
	if err != nil {
		return nil, err
	}
	return &Client{conn: conn, solver: minsumv1.NewSolverServiceClient(conn), retries: s.retries}, nil
}

// Close ends the connection and any calls on it.
func (c *Client) Close() error { return c.conn.Close() }

// Solve yields the events of a solve, or ends with an error. The call starts when
// the loop does, and leaving the loop cancels it. It is retried only before its
// first event, so no step is ever repeated. A server that is too old for some
// part of the request gives UNIMPLEMENTED, with the reason FEATURE_UNKNOWN.
func (c *Client) Solve(ctx context.Context, request *minsumv1.SolveRequest) iter.Seq2[*minsumv1.SolveResponse, error] {
	return func(yield func(*minsumv1.SolveResponse, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		var stream grpc.ServerStreamingClient[minsumv1.SolveResponse]
		event, err := retry(ctx, c.retries, func() (_ *minsumv1.SolveResponse, err error) {
			if stream, err = c.solver.Solve(ctx, request); err != nil {
				return nil, err
			}
			return join(stream.Recv)
		})
		if err == nil {
			err = checkFeatures(features.Of(request.GetProblem(), request.GetOptions()), event.GetStarted().GetFeatures())
		}
		for ; err == nil; event, err = join(stream.Recv) {
			if !yield(event, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(nil, err)
		}
	}
}

// Evaluate returns the objective of an order.
func (c *Client) Evaluate(ctx context.Context, request *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error) {
	response, err := call(ctx, c, c.solver.Evaluate, request)
	if err == nil {
		err = checkFeatures(features.OfOrder(request), response.GetFeatures())
	}
	if err != nil {
		return nil, err
	}
	return response, nil
}

// NextTest says which variable of a formula to test now, given the outcomes in its state.
func (c *Client) NextTest(ctx context.Context, request *minsumv1.NextTestRequest) (*minsumv1.NextTestResponse, error) {
	response, err := call(ctx, c, c.solver.NextTest, request)
	if status.Code(err) == codes.Unimplemented {
		return nil, checkFeatures([]string{"NextTest"}, nil)
	} else if err == nil {
		err = checkFeatures(features.Of(request.GetProblem(), nil), response.GetFeatures())
	}
	if err != nil {
		return nil, err
	}
	return response, nil
}

// join receives the pieces of one event.
func join(receive func() (*minsumv1.SolveResponse, error)) (*minsumv1.SolveResponse, error) {
	event, err := receive()
	for err == nil && event.GetContinued() {
		var piece *minsumv1.SolveResponse
		if piece, err = receive(); err == nil {
			event.Continued = false
			proto.Merge(event, piece)
		}
	}
	return event, err
}
