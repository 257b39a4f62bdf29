package convert

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
)

// Options returns the solver's options for a message, which may be nil.
func Options(message *minsumv1.SolveOptions) (solver.Options, error) {
	if limit := message.GetTimeLimit(); limit != nil && !limit.IsValid() {
		return solver.Options{}, &solver.InputError{Field: "options.time_limit", Message: "this is not a valid duration"}
	}
	return solver.Options{
		GreedyOnly:     message.GetGreedyOnly(),
		TimeLimit:      message.GetTimeLimit().AsDuration(),
		GapLimit:       message.GetGapLimit(),
		Direction:      solver.Direction(message.GetDirection()), // numbered alike, as are the stop reasons
		InitialOrder:   Order(message.GetInitialOrder()),
		InitialWorkers: Order(message.GetInitialWorkers()),
		Seed:           message.GetSeed(),
		Afresh:         message.GetAfresh(),
		Explain:        message.GetExplain(),
	}, nil
}

// Started returns the first event of a solve.
func Started(problem *solver.Problem, e solver.Started, features []string) *minsumv1.SolveResponse {
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Started{Started: &minsumv1.Started{
		Method: e.Method, Guarantee: guarantee(e.Guarantee), Direction: minsumv1.Direction(e.Direction),
		ItemCount: uint32(problem.Len()), TotalWeight: e.TotalWeight, Warnings: e.Warnings, Features: features,
	}}}
}

// Step returns the event for a greedy step.
func Step(problem *solver.Problem, e solver.Step) *minsumv1.SolveResponse {
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Step{Step: &minsumv1.Step{
		Number: uint32(e.Number), Items: positions(e.Items), Names: problem.Names(e.Items),
		AddedCost: e.AddedCost, AddedWeight: e.AddedWeight, MarginalDensity: e.Density,
		Spent: e.Spent, Gained: e.Gained, RunningCost: e.RunningCost,
	}}}
}

// Progress returns the event for a better order or bound.
func Progress(e solver.Progress) *minsumv1.SolveResponse {
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Progress{Progress: &minsumv1.Progress{
		Objective: e.Objective, LowerBound: e.LowerBound, Gap: e.Gap, Order: positions(e.Order), Workers: positions(e.Workers),
	}}}
}

// Result returns the last event of a solve.
func Result(problem *solver.Problem, r solver.Result) *minsumv1.SolveResponse {
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: &minsumv1.Result{
		Order: positions(r.Order), Names: problem.Names(r.Order), Spent: r.Spent, Gained: r.Gained,
		Objective: r.Objective, GreedyObjective: r.GreedyObjective, LowerBound: r.LowerBound, Gap: r.Gap,
		Guarantee: guarantee(r.Guarantee), Optimal: r.Optimal, StopReason: minsumv1.StopReason(r.StopReason),
		Method: r.Method, Warnings: r.Warnings, Workers: positions(r.Workers), Starts: r.Starts, Reasons: reasons(r.Reasons),
	}}}
}

func reasons(list []solver.Reason) (converted []*minsumv1.Reason) {
	messages := make([]minsumv1.Reason, len(list))
	converted = slices.Grow(converted, len(list))
	for i, r := range list {
		m := &messages[i]
		m.Kind, m.Items, m.Value = minsumv1.ReasonKind(r.Kind), positions(r.Items), r.Value // the kinds are numbered alike
		converted = append(converted, m)
	}
	return converted
}

func guarantee(factor float64) *float64 {
	if factor == 0 {
		return nil
	}
	return &factor
}
