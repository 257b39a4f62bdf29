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
	return inTime(ctx, s, "the problem could not be set up", func(ctx context.Context) (*solver.Problem, error) {
		return convert.Problem(ctx, message, s.MaxDiagramNodes)
	})
}

// inTime does some work within MaxSolveTime. The failure is how the error starts if that is too short.
func inTime[T any](ctx context.Context, s *Service, failure string, work func(context.Context) (T, error)) (T, error) {
	if s.MaxSolveTime > 0 {
		var release func()
		ctx, release = context.WithTimeoutCause(ctx, s.MaxSolveTime, errOvertime)
		defer release()
	}
	result, err := work(ctx)
	if err != nil && errors.Is(context.Cause(ctx), errOvertime) {
		return result, rpcerr.New(codes.DeadlineExceeded, "LIMIT_EXCEEDED", fmt.Sprintf(
			"%s within this server's limit of %v; raise --max-solve-time on the server", failure, s.MaxSolveTime))
	}
	return result, rpcerr.From(err)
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
