package server_test

import (
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// The grace period is an hour, so nothing here may make the server wait it out.
func TestStoppingLetsSolvesReturnTheirBestOrder(t *testing.T) {
	r := newRig(t, server.Config{MaxSolves: 1, GracePeriod: time.Hour})
	watch, err := healthv1.NewHealthClient(r.conn).Watch(t.Context(), &healthv1.HealthCheckRequest{})
	if err != nil {
		t.Fatal(err)
	}
	if health, err := watch.Recv(); health.GetStatus() != healthv1.HealthCheckResponse_SERVING {
		t.Fatalf("got %v, %v", health, err)
	}
	silent := r.openSilent(minsumv1.SolverService_Solve_FullMethodName)
	running := r.open(t.Context(), forAnHour(servertest.Hard()))
	r.await("minsum_solves_running 1")
	queued := r.open(t.Context(), parse(t, threeSets))
	r.await("minsum_queue_length 1")

	go r.stop()
	if health, err := watch.Recv(); health.GetStatus() != healthv1.HealthCheckResponse_NOT_SERVING {
		t.Errorf("got %v, %v", health, err)
	}
	last, err := drain(running)
	if result := last.GetResult(); len(result.GetOrder()) != servertest.HardItems || result.GetStopReason() != minsumv1.StopReason_STOP_REASON_INTERRUPTED {
		t.Errorf("got %d items, %v, %v", len(result.GetOrder()), result.GetStopReason(), err)
	}
	_, err = drain(queued)
	wantStatus(t, err, codes.Unavailable, "shutting down")
	wantStatus(t, silent.RecvMsg(&minsumv1.SolveResponse{}), codes.Unavailable, "shutting down")
	r.stop()
}

func TestStoppingEndsWithTheGracePeriod(t *testing.T) {
	r := newRig(t, server.Config{GracePeriod: 500 * time.Millisecond, StallTimeout: time.Hour})
	stalled := r.open(t.Context(), longNames())
	r.await("minsum_solves_running 1")
	r.stop()
	_, err := drain(stalled)
	wantStatus(t, err, codes.Unavailable)
}
