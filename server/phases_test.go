package server_test

import (
	"context"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// Each solve asks for an hour, so short of a proof only the cancel frees its slot.
// BenchmarkCancel measures how soon.
func TestACancelFreesTheSlotInEveryFamilyAndPhase(t *testing.T) {
	phases := map[string]func(*minsumv1.SolveResponse) bool{
		"start":       func(e *minsumv1.SolveResponse) bool { return e.GetStarted() != nil },
		"greedy":      func(e *minsumv1.SolveResponse) bool { return e.GetStep() != nil },
		"improvement": func(e *minsumv1.SolveResponse) bool { return e.GetProgress() != nil },
	}
	for _, family := range servertest.Families {
		t.Run(family.Name, func(t *testing.T) {
			r := newRig(t, server.Config{MaxSolves: 1})
			for phase, reached := range phases {
				for event, err := range r.client.Solve(t.Context(), forAnHour(family.Problem(300))) {
					if err != nil {
						t.Fatalf("on the way to its %s: %v", phase, err)
					}
					if reached(event) {
						break
					}
				}
				r.await("minsum_solves_running 0")
			}

			ctx, cancel := context.WithCancel(t.Context())
			r.open(ctx, forAnHour(family.Problem(20_000)))
			r.await("minsum_queue_wait_seconds_count 4") // it has its slot, and is setting up
			cancel()
			r.await("minsum_solves_running 0")
		})
	}
}
