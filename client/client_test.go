package client_test

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A script is a server that fails its first calls, after sending some events.
type script struct {
	minsumv1.UnimplementedSolverServiceServer
	failures, events int
	err              error

	calls    atomic.Int64
	encoding atomic.Value
}

func (s *script) Solve(_ *minsumv1.SolveRequest, stream grpc.ServerStreamingServer[minsumv1.SolveResponse]) error {
	s.encoding.Store(grpc.ServerTransportStreamFromContext(stream.Context()).(interface{ RecvCompress() string }).RecvCompress())
	for range s.events {
		if err := stream.Send(&minsumv1.SolveResponse{}); err != nil {
			return err
		}
	}
	return s.outcome()
}

func (s *script) Evaluate(context.Context, *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error) {
	return &minsumv1.EvaluateResponse{}, s.outcome()
}

func (s *script) outcome() error {
	if s.calls.Add(1) <= int64(s.failures) {
		return s.err
	}
	return nil
}

func (s *script) start(t *testing.T) (address string, stop func()) {
	listener, server := servertest.Listen(t), grpc.NewServer()
	minsumv1.RegisterSolverServiceServer(server, s)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return listener.Addr().String(), server.Stop
}

func busy(delay time.Duration) error {
	s, _ := status.New(codes.ResourceExhausted, "busy").WithDetails(&errdetails.RetryInfo{RetryDelay: durationpb.New(delay)})
	return s.Err()
}

func TestRetries(t *testing.T) {
	down := status.Error(codes.Unavailable, "down")
	large := &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(20_000)} // beyond gRPC's own retries
	for name, c := range map[string]struct {
		server *script
		calls  int64
		code   codes.Code
	}{
		"unavailable":              {&script{failures: 2, err: down}, 3, codes.OK},
		"busy":                     {&script{failures: 1, err: busy(0)}, 2, codes.OK},
		"never recovers":           {&script{failures: 9, err: down}, 4, codes.Unavailable},
		"after the first event":    {&script{failures: 1, events: 1, err: down}, 1, codes.Unavailable},
		"too large":                {&script{failures: 1, err: status.Error(codes.ResourceExhausted, "large")}, 1, codes.ResourceExhausted},
		"busy beyond the deadline": {&script{failures: 1, err: busy(time.Hour)}, 1, codes.ResourceExhausted},
	} {
		t.Run(name, func(t *testing.T) {
			address, _ := c.server.start(t)
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			err := servertest.Failure(servertest.Connect(t, address).Solve(ctx, large))
			if status.Code(err) != c.code || c.server.calls.Load() != c.calls {
				t.Errorf("got %v after %d calls", err, c.server.calls.Load())
			}
		})
	}
}

func TestEvaluateWaitsAsLongAsAsked(t *testing.T) {
	address, _ := (&script{failures: 1, err: busy(300 * time.Millisecond)}).start(t)
	begun := time.Now()
	if _, err := servertest.Connect(t, address).Evaluate(t.Context(), nil); err != nil || time.Since(begun) < 300*time.Millisecond {
		t.Errorf("got %v after %v", err, time.Since(begun))
	}
}

func TestCallsTakeTurnsAndAvoidAStoppedServer(t *testing.T) {
	var a, b script
	first, stop := a.start(t)
	second, _ := b.start(t)
	c := servertest.Connect(t, first+", "+second)
	solveTen := func() bool {
		for range 10 {
			if err := servertest.Failure(c.Solve(t.Context(), nil)); err != nil {
				t.Fatal(err)
			}
		}
		return min(a.calls.Swap(0), b.calls.Swap(0)) == 5
	}
	servertest.Eventually(t, "the calls are shared evenly", solveTen)
	stop()
	solveTen()
}

func TestGzip(t *testing.T) {
	var s script
	address, _ := s.start(t)
	if err := servertest.Failure(servertest.Connect(t, address, client.WithGzip()).Solve(t.Context(), nil)); err != nil || s.encoding.Load() != "gzip" {
		t.Errorf("got %v with the encoding %q", err, s.encoding.Load())
	}
}

// New does not connect, so nothing is sent to these addresses.
func TestNewChecksItsArguments(t *testing.T) {
	const elsewhere = "solver.invalid:50051"
	token := client.WithToken("secret")
	for _, c := range []struct {
		address string
		options []client.Option
		want    string
	}{
		{"", nil, "not an address"},
		{"127.0.0.1:1,", nil, "not an address"},
		{"127.0.0.1:1", []client.Option{client.WithToken("secret\n")}, "printable"},
		{"127.0.0.1:1," + elsewhere, []client.Option{token}, "unencrypted"},
		{"localhost:1,[::1]:1", []client.Option{token}, ""},
		{elsewhere, []client.Option{token, client.WithTLS(nil)}, ""},
		{elsewhere, []client.Option{token, client.WithPlaintext()}, ""},
	} {
		made, err := client.New(c.address, c.options...)
		if err == nil {
			_ = made.Close()
		}
		if (err == nil) != (c.want == "") || err != nil && (!strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "secret")) {
			t.Errorf("%q: got %v", c.address, err)
		}
	}
}
