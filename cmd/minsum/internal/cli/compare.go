package cli

import (
	"context"
	"errors"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

var errNoResult = errors.New("the server ended the solve without a result")

// resultOf solves a problem for its result alone.
func resultOf(ctx context.Context, service backend, problem *minsumv1.Problem, options *minsumv1.SolveOptions) (*minsumv1.Result, error) {
	options.OmitSteps = true
	for event, err := range service.Solve(ctx, &minsumv1.SolveRequest{Problem: problem, Options: options}) {
		if err != nil || event.GetResult() != nil {
			return event.GetResult(), err
		}
	}
	return nil, errNoResult
}

// improveOn returns the best result that a solve finds from an order, with its fixed
// work or by the greedy steps alone. It returns nil if the solve fails, as on an interrupt.
func improveOn(ctx context.Context, service backend, problem *minsumv1.Problem, order, workers []uint32, greedyOnly bool) *minsumv1.Result {
	result, _ := resultOf(ctx, service, problem, &minsumv1.SolveOptions{InitialOrder: order, InitialWorkers: workers, GreedyOnly: greedyOnly})
	if result.GetStopReason() == minsumv1.StopReason_STOP_REASON_INTERRUPTED {
		return nil
	}
	return result
}

// unwished returns the best result without the state's first items, or nil if it has none.
func unwished(ctx context.Context, service backend, request *minsumv1.SolveRequest, wished *minsumv1.Result) *minsumv1.Result {
	state := request.GetProblem().GetState()
	first := state.GetFirst()
	if len(first) == 0 {
		return nil
	}
	state.First = nil
	defer func() { state.First = first }()
	return improveOn(ctx, service, request.GetProblem(), wished.GetOrder(), wished.GetWorkers(), request.GetOptions().GetGreedyOnly())
}
