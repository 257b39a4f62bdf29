package solver

import "github.com/minsum/minsum/solver/internal/family"

// Evaluate returns the objective of an order, or an [*InputError] that says why
// the order is not feasible.
func Evaluate(problem *Problem, order []int) (float64, error) {
	result, err := Place(problem, order, nil)
	return result.Objective, err
}

// Place is [Evaluate] for a problem that may have a team. It places the items in
// order, each at the end of a worker's list and as early as the items before it
// allow. Workers has one for each position, or none: an item then goes to the lowest
// of the workers that let it start soonest.
//
// Only Order, Workers, Starts, Spent, Gained and Objective are set in the result.
func Place(problem *Problem, order, workers []int) (Result, error) {
	return place(problem, order, workers, false, func(order, workers []int) (family.Trace, error) {
		return family.Place(family.Unwrap(problem), order, workers)
	})
}

// InputOrder returns the feasible order that starts with the given feasible
// prefix, which may be nil, and then keeps to the input order as far as it can.
// It sets the same parts of the result as [Place].
func InputOrder(problem *Problem, prefix []int) (Result, error) {
	return Complete(problem, prefix, nil)
}

// Complete is [InputOrder] with a worker for each position of the prefix, or none.
func Complete(problem *Problem, prefix, workers []int) (Result, error) {
	model := family.Unwrap(problem)
	return place(problem, prefix, workers, true, func(prefix, workers []int) (family.Trace, error) {
		if _, err := family.CheckDistinct(prefix, model.Info()); err != nil {
			return family.Trace{}, err
		}
		return family.Place(model, model.Complete(prefix), workers)
	})
}

// A placer evaluates an order of a problem's model.
type placer = func(order, workers []int) (family.Trace, error)

// place evaluates a user's order, or the start of one.
func place(problem *Problem, order, workers []int, partial bool, p placer) (Result, error) {
	view := family.ViewOf(problem)
	trace, err := narrow(view, order, workers, partial, p)
	if err != nil {
		return Result{}, err
	}
	return resultOf(view.ShowTrace(trace)), nil
}

func narrow(view *family.View, order, workers []int, partial bool, p placer) (family.Trace, error) {
	if len(workers) > 0 && len(workers) != len(order) {
		return family.Trace{}, family.Invalid("workers", "%d workers are given for an order of %d items; give one for each, or none", len(workers), len(order))
	}
	return view.Narrow(order, workers, partial, p)
}

func resultOf(t family.Trace) Result {
	return Result{Order: t.Order, Workers: t.Workers, Starts: t.Starts, Spent: t.Spent, Gained: t.Gained, Objective: t.Objective}
}
