package cli

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// improveOn returns the best result that a solve finds from an order, with its fixed
// work or by the greedy steps alone. It returns nil if the solve fails, as on an interrupt.
func improveOn(ctx context.Context, service backend, problem *minsumv1.Problem, order, workers []uint32, greedyOnly bool) *minsumv1.Result {
	options := &minsumv1.SolveOptions{InitialOrder: order, InitialWorkers: workers, GreedyOnly: greedyOnly, OmitSteps: true}
	for event, err := range service.Solve(ctx, &minsumv1.SolveRequest{Problem: problem, Options: options}) {
		if err != nil {
			break
		}
		if result := event.GetResult(); result != nil && result.GetStopReason() != minsumv1.StopReason_STOP_REASON_INTERRUPTED {
			return result
		}
	}
	return nil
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
