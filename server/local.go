package server

import (
	"context"
	"errors"
	"iter"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula"
)

// Local runs the service in the caller's process, with no network and one limit.
// Its Solve, Evaluate and NextTest behave as those of package client do, and its errors
// are gRPC statuses. The zero value is ready to use.
type Local struct {
	// Interrupt, once closed, makes solves end with their best order so far.
	Interrupt <-chan struct{}
	// MaxDiagramNodes is [Limits].DiagramNodes, with the same default.
	MaxDiagramNodes int
}

// localAdvisors serves every Local of the process.
var localAdvisors service.Advisors

func (l Local) service() *service.Service {
	return &service.Service{Interrupt: l.Interrupt, MaxDiagramNodes: l.MaxDiagramNodes, Advisors: &localAdvisors}
}

// NextTest says which variable of a formula to test now.
func (l Local) NextTest(ctx context.Context, request *minsumv1.NextTestRequest) (*minsumv1.NextTestResponse, error) {
	return l.service().NextTest(ctx, request)
}

// Solve yields the events of a solve, or ends with an error. Leaving the loop
// ends the solve.
func (l Local) Solve(ctx context.Context, request *minsumv1.SolveRequest) iter.Seq2[*minsumv1.SolveResponse, error] {
	return func(yield func(*minsumv1.SolveResponse, error) bool) {
		// The solver may catch and rethrow a panic, which a loop body must not meet,
		// so it runs as a coroutine and the body stays outside it.
		next, stop := iter.Pull2(func(pass func(*minsumv1.SolveResponse, error) bool) {
			left := false
			err := l.service().Run(ctx, request, func(event *minsumv1.SolveResponse) error {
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
func (l Local) Evaluate(ctx context.Context, request *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error) {
	return l.service().Evaluate(ctx, request)
}

// Trace completes and evaluates an order, as ProblemService does, and returns the result whole.
func (l Local) Trace(ctx context.Context, request *minsumv1.TraceRequest) (*minsumv1.Result, error) {
	return l.service().Trace(ctx, request)
}

// Afresh does to an order what SolveOptions.afresh does to a solve's. It serves the
// results of servers that are too old for that option.
func (Local) Afresh(ctx context.Context, message *minsumv1.Problem, order []uint32) (*minsumv1.Result, error) {
	problem, err := convert.Problem(ctx, message, 0)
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
	const quickNodes = 1 << 16 // a formula that needs more is checked but for its known value
	problem, err := convert.Problem(ctx, message, quickNodes)
	if errors.Is(err, formula.ErrTooLarge) {
		return api.Names(message.GetFormula().GetVariables()), nil
	} else if err != nil {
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
