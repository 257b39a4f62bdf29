package cli

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// sofar remembers what a server has streamed, so that a cancelled call still
// yields the best order so far.
type sofar struct {
	started  *minsumv1.Started
	chain    []uint32 // the items of the forward steps
	progress *minsumv1.Progress
	best     *minsumv1.Progress // the last one with an order
	last     *minsumv1.SolveResponse
}

func (s *sofar) add(event *minsumv1.SolveResponse) {
	s.last = event
	switch e := event.GetEvent().(type) {
	case *minsumv1.SolveResponse_Started:
		s.started = e.Started
	case *minsumv1.SolveResponse_Step:
		if s.started.GetDirection() == minsumv1.Direction_DIRECTION_FORWARD {
			s.chain = append(s.chain, e.Step.GetItems()...)
		}
	case *minsumv1.SolveResponse_Progress:
		if s.progress = e.Progress; len(e.Progress.GetOrder()) > 0 {
			s.best = e.Progress
		}
	}
}

// conclude returns the result that the events so far support.
func (s *sofar) conclude(ctx context.Context, request *minsumv1.SolveRequest) (*minsumv1.SolveResponse, error) {
	result, err := traceOrder(ctx, request.GetProblem(), s.chain, nil) // a team's may end too late
	greedy, options := result.GetObjective(), request.GetOptions()
	for _, known := range []*minsumv1.Progress{{Order: options.GetInitialOrder(), Workers: options.GetInitialWorkers()}, s.best} {
		if len(known.GetOrder()) == 0 {
			continue
		}
		other, err := traceOrder(ctx, request.GetProblem(), known.GetOrder(), known.GetWorkers())
		if err != nil {
			return nil, err
		}
		if result == nil || other.GetObjective() < result.GetObjective() {
			result, greedy = other, max(greedy, other.GetObjective())
		}
	}
	if result == nil {
		return nil, err
	}
	result.GreedyObjective, result.LowerBound = greedy, min(s.progress.GetLowerBound(), result.GetObjective())
	if result.GetObjective() > 0 {
		result.Gap = (result.GetObjective() - result.GetLowerBound()) / result.GetObjective()
	}
	result.Method, result.Warnings = s.started.GetMethod(), s.started.GetWarnings()
	// Only a result says whether the announced guarantee held, but the bound may show it.
	if factor := s.started.GetGuarantee(); factor > 0 && greedy <= factor*result.GetLowerBound() {
		result.Guarantee = &factor
	}
	result.StopReason = minsumv1.StopReason_STOP_REASON_INTERRUPTED
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: result}, Elapsed: s.last.GetElapsed()}, nil
}
