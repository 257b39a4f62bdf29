package solver

import (
	"cmp"
	"context"
	"errors"

	"github.com/minsum/minsum/solver/internal/family"
)

// Solve builds the greedy chain of a problem, improves on it as the options
// allow, and returns the best order with a proven lower bound.
//
// If ctx has a deadline, Solve stops shortly before it and returns its best
// order. If ctx ends, Solve returns its error. Bad options give an [*InputError].
func Solve(ctx context.Context, problem *Problem, options Options, events Events) (Result, error) {
	model, view := family.Unwrap(problem), family.ViewOf(problem)
	warm, err := checkOptions(model, view, options)
	if err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	working, release := workingContext(ctx, options, problem.Len())
	defer release()

	events, chainEnded := narrate(view, events)
	chain, err := begin(working, model, options.Direction, warm, events)
	if err == nil {
		err = chainEnded()
	}
	if err != nil {
		return Result{}, cmp.Or(ctx.Err(), err)
	}
	s := standing{best: chain.trace, whole: wholeObjectives(model.Info()), fixed: view.Fixed()}
	if warm != nil {
		s.offer(*warm)
	}
	s.raise(chain.bound)
	if chain.guarantee > 0 {
		s.raiseExactly(chain.trace.Objective / chain.guarantee)
	}

	reason := StopWorkLimit
	switch {
	case chain.cut:
		reason = stopReason(working)
	case options.GreedyOnly:
		reason = StopGreedyOnly
	case s.gap() > options.GapLimit:
		if s, err = improve(working, model, s, options, events.Progress); err != nil {
			return Result{}, err
		}
		if working.Err() != nil {
			reason = stopReason(working)
		}
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if options.Afresh {
		if s.best, err = afresh(ctx, model, s.best); err != nil {
			return Result{}, err
		}
	}
	if s.optimal() {
		reason = StopOptimal
	} else if s.gap() <= options.GapLimit && !options.GreedyOnly {
		reason = StopGapLimit
	}
	r := resultOf(view.ShowTrace(s.best))
	r.GreedyObjective, r.Guarantee, r.Method = chain.trace.Objective+s.fixed, chain.guarantee, chain.method
	r.LowerBound, r.Gap, r.Optimal, r.StopReason, r.Warnings = s.lowerBound()+s.fixed, s.gap(), s.optimal(), reason, model.Info().Warnings
	if view != nil {
		r.Warnings = view.Whole.Warnings
	}
	if options.Explain {
		r.Reasons = reasons(model, view, s.best)
	}
	return r, nil
}

// checkOptions returns the trace of the initial order, if there is one.
func checkOptions(model family.Model, view *family.View, options Options) (*family.Trace, error) {
	switch {
	case options.TimeLimit < 0:
		return nil, family.Invalid("options.time_limit", "%v is negative; give a positive time or none", options.TimeLimit)
	case !(options.GapLimit >= 0 && options.GapLimit <= 1):
		return nil, family.Invalid("options.gap_limit", "%v is not a fraction from 0 to 1; 1%% is 0.01", options.GapLimit)
	case options.Direction < Auto || options.Direction > Backward:
		return nil, family.Invalid("options.direction", "%d is not a direction", options.Direction)
	case options.Afresh && checkAfresh(model) != nil:
		return nil, checkAfresh(model)
	case len(options.InitialOrder) == 0 && len(options.InitialWorkers) == 0:
		return nil, nil
	}
	trace, err := narrow(view, options.InitialOrder, options.InitialWorkers, false, func(order, workers []int) (family.Trace, error) {
		return family.Settled(model, order, workers)
	})
	if invalid, ok := errors.AsType[*InputError](err); ok {
		return nil, &InputError{Field: "options.initial_" + invalid.Field, Message: invalid.Message}
	}
	return &trace, err
}

func isInputError(err error) bool {
	_, ok := errors.AsType[*InputError](err)
	return ok
}
