package solver

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// Afresh does to a feasible order what [Options.Afresh] does to a solve's. It sets
// the same parts of the result as [InputOrder].
func Afresh(ctx context.Context, problem *Problem, order []int) (Result, error) {
	model := family.Unwrap(problem)
	if err := checkAfresh(model); err != nil {
		return Result{}, err
	}
	return place(problem, order, nil, false, func(order, _ []int) (family.Trace, error) {
		trace, err := model.Trace(order)
		if err != nil {
			return trace, err
		}
		return afresh(ctx, model, trace)
	})
}

func checkAfresh(model family.Model) error {
	if model.Info().Afresh == nil {
		return family.Invalid("options.afresh", "it is for a cover without precedence, in which one item is enough for each element")
	}
	return nil
}

// afresh reorders the items that follow the last gain. They gain nothing wherever
// they stand, so the objective and the proofs hold. In a team each keeps its worker.
func afresh(ctx context.Context, model family.Model, trace family.Trace) (family.Trace, error) {
	done := 0
	if n := len(trace.Gained); n > 0 && trace.Gained[n-1] > 0 {
		done = 1 + slices.Index(trace.Gained, trace.Gained[n-1])
	}
	order := slices.Concat(trace.Order[:done], model.Info().Afresh(ctx, trace.Order[done:]))
	workerOf, workers := make([]int, len(trace.Workers)), make([]int, len(trace.Workers))
	for i, worker := range trace.Workers {
		workerOf[trace.Order[i]] = worker
	}
	for i := range workers {
		workers[i] = workerOf[order[i]]
	}
	// Summed in another order, a worker's last finish may round to just past the team's limit.
	if reordered, err := family.Place(model, order, workers); err == nil {
		trace = reordered
	}
	return trace, ctx.Err()
}
