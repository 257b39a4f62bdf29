package client_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// A flaky has a job of three events, each in three pieces. Every call sends one
// piece more than the call before and then fails, until the job is through.
type flaky struct {
	minsumv1.UnimplementedJobServiceServer
	failures []error // used in turn
	calls    atomic.Int64
}

func (f *flaky) WatchJob(request *minsumv1.WatchJobRequest, stream grpc.ServerStreamingServer[minsumv1.WatchJobResponse]) error {
	call := int(f.calls.Add(1))
	for sent, next := 0, 3*uint32(request.GetAfterSequence()); next < 9; sent, next = sent+1, next+1 {
		if sent == call {
			return f.failures[call%len(f.failures)]
		}
		piece := &minsumv1.SolveResponse{Continued: next%3 < 2, Event: &minsumv1.SolveResponse_Step{Step: &minsumv1.Step{Items: []uint32{next}}}}
		if err := stream.Send(&minsumv1.WatchJobResponse{Sequence: uint64(next/3 + 1), Event: &minsumv1.WatchJobResponse_Solve{Solve: piece}}); err != nil {
			return err
		}
	}
	return nil
}

func (f *flaky) watch(t *testing.T) (events [][]uint32, failure error) {
	listener, server := servertest.Listen(t), grpc.NewServer()
	minsumv1.RegisterJobServiceServer(server, f)
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()
	for event, err := range servertest.Connect(t, listener.Addr().String()).WatchJob(t.Context(), "id", 0) {
		if err != nil {
			return events, err
		}
		events = append(events, event.GetSolve().GetStep().GetItems())
	}
	return events, nil
}

func TestAWatchThatBreaksMidEventLosesAndRepeatsNothing(t *testing.T) {
	got, err := (&flaky{failures: []error{
		status.Error(codes.Unavailable, "down"), status.Error(codes.Internal, "reset"), status.Error(codes.DeadlineExceeded, "stalled"),
	}}).watch(t)
	if want := [][]uint32{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}; err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAWatchEndsWhenItsJobIsGone(t *testing.T) {
	server := &flaky{failures: []error{status.Error(codes.NotFound, "gone")}}
	if got, err := server.watch(t); status.Code(err) != codes.NotFound || len(got) > 0 || server.calls.Load() != 1 {
		t.Errorf("got %v, %v after %d calls", got, err, server.calls.Load())
	}
}
