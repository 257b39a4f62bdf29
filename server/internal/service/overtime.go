package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/solver"
)

var errOvertime = errors.New("the solve has run as long as the server allows")

// problem validates a problem and sets it up, within MaxSolveTime.
func (s *Service) problem(ctx context.Context, message *minsumv1.Problem) (*solver.Problem, error) {
	if s.MaxSolveTime > 0 {
		var release func()
		ctx, release = context.WithTimeoutCause(ctx, s.MaxSolveTime, errOvertime)
		defer release()
	}
	problem, err := convert.Problem(ctx, message)
	if err != nil && errors.Is(context.Cause(ctx), errOvertime) {
		return nil, rpcerr.New(codes.DeadlineExceeded, "LIMIT_EXCEEDED", fmt.Sprintf(
			"the problem could not be set up within this server's limit of %v; raise --max-solve-time on the server", s.MaxSolveTime))
	}
	return problem, rpcerr.From(err)
}

// interrupt returns a channel that closes with Interrupt, or else MaxSolveTime after
// a solve has begun. Unlike a deadline, it cannot cost a long solve its result.
func (s *Service) interrupt(begun time.Time) (_ <-chan struct{}, release func()) {
	if s.MaxSolveTime <= 0 {
		return s.Interrupt, func() {}
	}
	overtime, release := context.WithDeadline(context.Background(), begun.Add(s.MaxSolveTime))
	go func() {
		select {
		case <-s.Interrupt:
			release()
		case <-overtime.Done():
		}
	}()
	return overtime.Done(), release
}
