package service

import (
	"context"
	"errors"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/solver"
)

// planTime bounds the choice of a method, which refuses early if it refuses at all.
const planTime = time.Second

var errStarted = errors.New("the solve would start")

// Validate returns the error that a solve would give before its first event, or
// else the number of items.
func (s *Service) Validate(ctx context.Context, request *minsumv1.SolveRequest) (items int, err error) {
	options, err := convert.Options(request.GetOptions())
	if err != nil {
		return 0, rpcerr.From(err)
	}
	problem, err := s.problem(ctx, request.GetProblem())
	if err != nil {
		return 0, err
	}
	if options.TimeLimit >= 0 {
		options.TimeLimit = planTime
	}
	_, err = solver.Solve(ctx, problem, options, solver.Events{Started: func(solver.Started) error { return errStarted }})
	if errors.Is(err, errStarted) {
		err = nil
	}
	return problem.Len(), rpcerr.From(err)
}
