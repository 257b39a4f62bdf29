package server

import (
	"context"
	"iter"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
	"github.com/minsum/minsum/solver"
)

// Local runs the service in the caller's process, with no network and no limits.
// Its Solve and Evaluate behave as those of package client do, and its errors
// are gRPC statuses. The zero value is ready to use.
type Local struct {
	// Interrupt, once closed, makes solves end with their best order so far.
	Interrupt <-chan struct{}
}

// Solve yields the events of a solve, or ends with an error. Leaving the loop
// ends the solve.
func (l Local) Solve(ctx context.Context, request *minsumv1.SolveRequest) iter.Seq2[*minsumv1.SolveResponse, error] {
	return func(yield func(*minsumv1.SolveResponse, error) bool) {
		// The solver may catch and rethrow a panic, which a loop body must not meet,
		// so it runs as a coroutine and the body stays outside it.
		next, stop := iter.Pull2(func(pass func(*minsumv1.SolveResponse, error) bool) {
			left := false
			err := (&service.Service{Interrupt: l.Interrupt}).Run(ctx, request, func(event *minsumv1.SolveResponse) error {
				if left = !pass(event, nil); left {
					return context.Canceled
				}
				return nil
			})
			if err != nil && !left {
				pass(nil, err)
			}
		})
		defer stop()
		for event, err, ok := next(); ok && yield(event, err); {
			event, err, ok = next()
		}
	}
}

// Evaluate returns the objective of an order.
func (Local) Evaluate(ctx context.Context, request *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error) {
	return new(service.Service).Evaluate(ctx, request)
}

// Trace completes and evaluates an order, as ProblemService does, and returns the result whole.
func (Local) Trace(ctx context.Context, request *minsumv1.TraceRequest) (*minsumv1.Result, error) {
	return new(service.Service).Trace(ctx, request)
}

// Afresh does to an order what SolveOptions.afresh does to a solve's. It serves the
// results of servers that are too old for that option.
func (Local) Afresh(ctx context.Context, message *minsumv1.Problem, order []uint32) (*minsumv1.Result, error) {
	problem, err := convert.Problem(ctx, message)
	if err != nil {
		return nil, rpcerr.From(err)
	}
	result, err := solver.Afresh(ctx, problem, convert.Order(order))
	if err != nil {
		return nil, rpcerr.From(err)
	}
	return convert.Result(problem, result).GetResult(), nil
}

// Names validates a problem and returns the name of each of its items, as steps
// and results give them. An item without a name has an empty one.
func (Local) Names(ctx context.Context, message *minsumv1.Problem) ([]string, error) {
	problem, err := convert.Problem(ctx, message)
	if err != nil {
		return nil, rpcerr.From(err)
	}
	items := make([]int, problem.Len())
	for i := range items {
		items[i] = i
	}
	if names := problem.Names(items); names != nil {
		return names, nil
	}
	return make([]string, len(items)), nil
}
