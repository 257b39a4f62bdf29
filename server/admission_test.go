package server_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

func TestAFullServerQueuesAndThenRefuses(t *testing.T) {
	r := newRig(t, server.Config{MaxSolves: 1, MaxQueue: 1})
	release := r.occupy()
	queued := r.open(t.Context(), parse(t, threeSets))
	r.await("minsum_queue_length 1")

	_, evaluateErr := r.client.Evaluate(t.Context(), &minsumv1.EvaluateRequest{})
	// A request that never comes is refused too, so refusal precedes decoding.
	unsentErr := r.openSilent(minsumv1.SolverService_Evaluate_FullMethodName).RecvMsg(&minsumv1.EvaluateResponse{})
	for _, err := range []error{r.solve(parse(t, threeSets)), evaluateErr, unsentErr} {
		wantStatus(t, err, codes.ResourceExhausted, "--max-solves", "--max-queue")
		if retry, ok := status.Convert(err).Details()[1].(*errdetails.RetryInfo); !ok || retry.GetRetryDelay().AsDuration() <= 0 {
			t.Errorf("%v has no RetryInfo", err)
		}
	}

	health, err := healthv1.NewHealthClient(r.conn).Check(t.Context(), &healthv1.HealthCheckRequest{})
	if code, _ := r.get("/healthz"); health.GetStatus() != healthv1.HealthCheckResponse_SERVING || code != http.StatusOK {
		t.Errorf("under full load, health is %v, %v and HTTP %d", health, err, code)
	}
	release()
	if last, err := drain(queued); last.GetResult().GetObjective() != 8 {
		t.Errorf("the queued call got %v, %v", last, err)
	}
}

func TestACancelledCallLeavesTheQueue(t *testing.T) {
	r := newRig(t, server.Config{MaxSolves: 1})
	defer r.occupy()()
	ctx, cancel := context.WithCancel(t.Context())
	r.open(ctx, parse(t, threeSets))
	r.await("minsum_queue_length 1")
	cancel()
	r.await("minsum_queue_length 0")
}

func TestSilentClientsHoldNoSlot(t *testing.T) {
	r := newRig(t, server.Config{MaxSolves: 1, MaxQueue: -1})
	first := r.openSilent(minsumv1.SolverService_Solve_FullMethodName)
	r.await(`grpc_server_started_total{grpc_method="Solve",grpc_service="minsum.v1.SolverService",grpc_type="server_stream"} 1`)
	ended := make(chan error, 1)
	go func() { ended <- first.RecvMsg(&minsumv1.SolveResponse{}) }()

	// However many there are, others get in, and the oldest is put out in the end.
	for len(ended) == 0 {
		r.openSilent(minsumv1.SolverService_Solve_FullMethodName)
		time.Sleep(20 * time.Millisecond)
		if err := r.solve(parse(t, threeSets)); err != nil {
			t.Fatal(err)
		}
	}
	wantStatus(t, <-ended, codes.ResourceExhausted, "arriving slowly")
}

func TestARequestThatNeverComesTimesOut(t *testing.T) {
	r := newRig(t, server.Config{ReceiveTimeout: 50 * time.Millisecond})
	for _, method := range []string{minsumv1.SolverService_Solve_FullMethodName, minsumv1.SolverService_Evaluate_FullMethodName} {
		wantStatus(t, r.openSilent(method).RecvMsg(&minsumv1.SolveResponse{}), codes.DeadlineExceeded, "50ms", "--receive-timeout")
	}
}
