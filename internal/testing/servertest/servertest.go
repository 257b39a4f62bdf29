// Package servertest starts real servers for tests and collects their streams.
package servertest

import (
	"cmp"
	"context"
	"iter"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// Listen returns a listener on a free loopback port.
func Listen(tb testing.TB) net.Listener {
	tb.Helper()
	listener, err := new(net.ListenConfig).Listen(tb.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	return listener
}

// Start serves on a free loopback port until the test ends, and returns the address.
func Start(tb testing.TB, config server.Config) string {
	tb.Helper()
	address, _ := StartStoppable(tb, config)
	return address
}

// StartStoppable is like Start, and also returns a function that stops the server
// as SIGTERM would and waits for it.
func StartStoppable(tb testing.TB, config server.Config) (address string, stop func()) {
	tb.Helper()
	listener := Listen(tb)
	config.DrainPeriod = cmp.Or(config.DrainPeriod, -1) // a test's look at health is no balancer
	ctx, cancel := context.WithCancel(context.WithoutCancel(tb.Context()))
	done := make(chan error, 1)
	go func() { done <- config.Serve(ctx, listener) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			tb.Error(err)
		}
	})
	tb.Cleanup(stop)
	return listener.Addr().String(), stop
}

// Connect returns a client that is closed when the test ends.
func Connect(tb testing.TB, address string, options ...client.Option) *client.Client {
	tb.Helper()
	c, err := client.New(address, options...)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = c.Close() })
	return c
}

// Failure reads a solve to its end and returns its error, if any.
func Failure(events iter.Seq2[*minsumv1.SolveResponse, error]) error {
	for _, err := range events {
		if err != nil {
			return err
		}
	}
	return nil
}

// Eventually waits for a condition, and fails the test if it never holds.
func Eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}

// A Stream is the events of one solve, by kind.
type Stream struct {
	Started  *minsumv1.Started
	Steps    []*minsumv1.Step
	Progress []*minsumv1.Progress
	Result   *minsumv1.Result
}

// Collect reads a solve to its end. It fails the test on an error, and on events
// that are out of order.
func Collect(tb testing.TB, events iter.Seq2[*minsumv1.SolveResponse, error]) Stream {
	tb.Helper()
	var s Stream
	for event, err := range events {
		if err != nil {
			tb.Fatal(err)
		}
		if s.Result != nil || (s.Started == nil) != (event.GetStarted() != nil) ||
			event.GetStep() != nil && s.Progress != nil || event.GetContinued() {
			tb.Fatalf("an event is out of place: %.200v", event)
		}
		switch e := event.GetEvent().(type) {
		case *minsumv1.SolveResponse_Started:
			s.Started = e.Started
		case *minsumv1.SolveResponse_Step:
			s.Steps = append(s.Steps, e.Step)
		case *minsumv1.SolveResponse_Progress:
			s.Progress = append(s.Progress, e.Progress)
		case *minsumv1.SolveResponse_Result:
			s.Result = e.Result
		}
	}
	if s.Result == nil {
		tb.Fatal("the stream has no result")
	}
	return s
}

// Solve solves a problem in this process.
func Solve(tb testing.TB, problem *minsumv1.Problem, options *minsumv1.SolveOptions) Stream {
	tb.Helper()
	return Collect(tb, server.Local{}.Solve(tb.Context(), &minsumv1.SolveRequest{Problem: problem, Options: options}))
}
