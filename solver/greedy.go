package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// A chain is the outcome of the greedy method.
type chain struct {
	trace     family.Trace
	method    string
	guarantee float64 // 0 if none
	bound     float64
	cut       bool // time ran out, and the order was finished cheaply
}

// begin builds the chain. With a team or dates it is the chain of one worker without
// them, from which come a first schedule and a bound, but no guarantee.
func begin(working context.Context, model family.Model, direction Direction, warm *family.Trace, events Events) (chain, error) {
	staffed, ok := model.(family.Staffed)
	if !ok {
		return greedy(working, model, direction, events)
	}
	alone, same := staffed.OneWorker()
	if started := events.Started; started != nil && !same {
		events.Started = func(e Started) error {
			e.Guarantee = 0
			return started(e)
		}
	}
	c, err := greedy(working, alone, direction, events)
	if err != nil {
		return c, err
	}
	if !same {
		if c.guarantee > 0 {
			c.bound = max(c.bound, c.trace.Objective/c.guarantee)
		}
		c.guarantee, c.bound = 0, staffed.Floor(c.bound)
	}
	c.trace, err = staffed.First(working, c.trace.Order, warm)
	return c, err
}

// greedy builds the chain and reports its steps. If the working context ends
// while a result is still wanted, what is left becomes one last step.
func greedy(working context.Context, model family.Model, direction Direction, events Events) (chain, error) {
	info := model.Info()
	wrappingUp := func(err error) bool { return err != nil && stopReason(working) != 0 && !isInputError(err) }

	plan, err := model.Plan(working, direction)
	cut := wrappingUp(err)
	if cut {
		plan = family.Plan{Method: "input order, for lack of time"}
	} else if err != nil {
		return chain{}, err
	}
	proof := newProof(plan, info)
	if events.Started != nil {
		started := Started{
			Method: plan.Method, Guarantee: proof.guarantee(), Direction: Forward,
			TotalWeight: info.TotalWeight, Warnings: info.Warnings,
		}
		if plan.Backward {
			started.Direction = Backward
		}
		if err := events.Started(started); err != nil {
			return chain{}, err
		}
	}

	steps := ledger{plan: plan, totalWeight: info.TotalWeight, emit: events.Step, order: make([]int, 0, info.Items)}
	for !cut {
		block, err := next(working, plan.Oracle, len(steps.order) < info.Items)
		if cut = wrappingUp(err); cut || err == nil && len(block.Items) == 0 {
			break
		}
		if err != nil {
			return chain{}, err
		}
		proof.add(block)
		if err := steps.add(block); err != nil {
			return chain{}, err
		}
	}

	if working.Err() != nil && stopReason(working) == 0 {
		return chain{}, working.Err()
	}
	trace, err := traceChain(model, plan, steps.order, cut)
	if errors.Is(err, diagram.ErrTooLarge) {
		return chain{}, err
	} else if err != nil {
		// Not wrapped: the fault is the solver's, and must not pass for bad input.
		return chain{}, fmt.Errorf("the greedy order is not feasible: %s", err.Error())
	}
	if cut {
		rest := steps.rest(trace)
		proof.add(rest)
		if len(rest.Items) > 0 {
			if err := steps.add(rest); err != nil {
				return chain{}, err
			}
		}
	}
	bound := proof.bound()
	if plan.Bound != nil && !cut {
		bound = max(bound, plan.Bound())
	}
	if plan.Prove != nil && !cut && bound < trace.Objective {
		bound = max(bound, proveAlone(working, model, trace, plan.Prove))
	}
	return chain{trace: trace, method: plan.Method, guarantee: proof.guarantee(), bound: bound, cut: cut}, nil
}

func next(ctx context.Context, oracle family.Oracle, itemsLeft bool) (family.Block, error) {
	if !itemsLeft {
		return family.Block{}, nil
	}
	if err := ctx.Err(); err != nil {
		return family.Block{}, err
	}
	return oracle.Next(ctx)
}

// traceChain turns the items of a chain, as the oracle listed them, into an order.
func traceChain(model family.Model, plan family.Plan, items []int, cut bool) (family.Trace, error) {
	switch {
	case plan.Backward:
		order := family.AppendRest(items, model.Info().Items)
		plan.Arrange(order[len(items):])
		slices.Reverse(order)
		return model.Trace(order)
	case cut:
		return model.Trace(model.Complete(items))
	}
	return model.Trace(items)
}
