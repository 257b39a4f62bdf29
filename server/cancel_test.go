package server_test

import (
	"context"
	"net"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestACancelBeforeTheCall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	wantStatus(t, servertest.Failure(newRig(t, server.Config{}).client.Solve(ctx, parse(t, threeSets))), codes.Canceled)
}

func TestADeadlineFreesTheSlot(t *testing.T) {
	r := newRig(t, server.Config{})
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	last, err := drain(r.open(ctx, forAnHour(servertest.Hard())))
	if last.GetResult().GetStopReason() != minsumv1.StopReason_STOP_REASON_DEADLINE && status.Code(err) != codes.DeadlineExceeded {
		t.Errorf("got %v, %v", last.GetResult().GetStopReason(), err)
	}
	r.await("minsum_solves_running 0")
}

func TestADroppedConnectionFreesTheSlot(t *testing.T) {
	r := newRig(t, server.Config{})
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", r.address)
	if err != nil {
		t.Fatal(err)
	}
	c := servertest.Connect(t, r.address, client.WithDialOptions(
		grpc.WithContextDialer(func(context.Context, string) (net.Conn, error) { return conn, nil })))
	for _, err = range c.Solve(t.Context(), forAnHour(servertest.Hard())) {
		_ = conn.Close()
	}
	wantStatus(t, err, codes.Unavailable)
	r.await("minsum_solves_running 0")
}

func TestAStalledReaderIsCutOff(t *testing.T) {
	r := newRig(t, server.Config{StallTimeout: 100 * time.Millisecond})
	stream := r.open(t.Context(), longNames())
	servertest.Eventually(t, "the stall is logged", func() bool { return strings.Contains(r.log.String(), "READER_STALLED") })
	r.await("minsum_solves_running 0")
	last, err := drain(stream)
	wantStatus(t, err, codes.DeadlineExceeded, "100ms", "--stall-timeout")
	if last.GetResult() != nil {
		t.Error("the server had buffered the stream as far as its result")
	}
}
