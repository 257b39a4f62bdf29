// Package service answers the requests of SolverService, whatever carries them.
package service

import (
	"context"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/solver"
)

// A Service implements SolverService. Every error it returns is a gRPC status.
type Service struct {
	minsumv1.UnimplementedSolverServiceServer

	// Interrupt, once closed, makes solves end with their best order so far.
	Interrupt <-chan struct{}
	// MaxSolveTime, if positive, is how long any solve may run. One that reaches it
	// ends with its best order so far.
	MaxSolveTime time.Duration
	// MaxDiagramNodes limits the decision diagram of a formula. Zero means the default.
	MaxDiagramNodes int
	// Advisors, if not nil, makes later calls of NextTest on the same formula quicker.
	Advisors *Advisors
	// Observe, if not nil, is called as each solve begins.
	Observe func(ctx context.Context, family string) Observer
}

// An Observer follows one solve, on the goroutine that runs it.
type Observer interface {
	// Event is called before an event is sent. It must not keep or change the event.
	Event(*minsumv1.SolveResponse)
	// End is called last, with the solve's error.
	End(error)
}

// Solve streams the events of a solve, in messages of at most 1 MiB.
func (s *Service) Solve(request *minsumv1.SolveRequest, stream grpc.ServerStreamingServer[minsumv1.SolveResponse]) error {
	if !request.GetOptions().GetOmitSteps() {
		// Messages are compressed one by one, which makes a step larger and far slower to send.
		_ = grpc.SetSendCompressor(stream.Context(), encoding.Identity)
	}
	return s.Run(stream.Context(), request, func(event *minsumv1.SolveResponse) error {
		return Split(event, stream.Send)
	})
}

// Run solves a request and sends each event whole, on the caller's goroutine.
func (s *Service) Run(ctx context.Context, request *minsumv1.SolveRequest, send func(*minsumv1.SolveResponse) error) error {
	if s.Observe == nil {
		return s.run(ctx, request, send)
	}
	observer, err := s.Observe(ctx, convert.Family(request.GetProblem())), errPanicked
	defer func() { observer.End(err) }()
	err = s.run(ctx, request, func(event *minsumv1.SolveResponse) error {
		observer.Event(event)
		return send(event)
	})
	return err
}

// errPanicked is what an observer learns of a solve that never returned.
var errPanicked = status.Error(codes.Internal, "the solver panicked")

func (s *Service) run(ctx context.Context, request *minsumv1.SolveRequest, send func(*minsumv1.SolveResponse) error) error {
	begun := time.Now()
	options, err := convert.Options(request.GetOptions())
	if err != nil {
		return rpcerr.From(err)
	}
	// Nothing below refers to the request, so its memory is freed once the problem is set up.
	understood, omitSteps := features.Of(request.GetProblem(), request.GetOptions()), request.GetOptions().GetOmitSteps()
	problem, err := s.problem(ctx, request.GetProblem())
	if err != nil {
		return err
	}
	interrupt, release := s.interrupt(begun)
	defer release()
	options.Interrupt = interrupt
	if options.TimeLimit > 0 {
		options.TimeLimit = max(options.TimeLimit-time.Since(begun), 1)
	}

	stamped := func(event *minsumv1.SolveResponse) error {
		event.Elapsed = durationpb.New(time.Since(begun))
		return send(event)
	}
	events := solver.Events{
		Started: func(e solver.Started) error {
			return stamped(convert.Started(problem, e, understood))
		},
		Progress: func(e solver.Progress) error { return stamped(convert.Progress(e)) },
	}
	if !omitSteps {
		events.Step = func(e solver.Step) error { return stamped(convert.Step(problem, e)) }
	}
	result, err := solver.Solve(ctx, problem, options, events)
	if err == nil {
		err = stamped(convert.Result(problem, result))
	}
	return rpcerr.From(err)
}

// Evaluate returns the objective of an order.
func (s *Service) Evaluate(ctx context.Context, request *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error) {
	problem, err := s.problem(ctx, request.GetProblem())
	if err != nil {
		return nil, err
	}
	result, err := solver.Place(problem, convert.Order(request.GetOrder()), convert.Order(request.GetWorkers()))
	if err != nil {
		return nil, rpcerr.From(err)
	}
	return &minsumv1.EvaluateResponse{Objective: result.Objective, Features: features.OfOrder(request)}, nil
}

// Trace returns the feasible order that starts with that of the request, and then
// keeps to the input order as far as it can.
func (s *Service) Trace(ctx context.Context, request *minsumv1.TraceRequest) (*minsumv1.Result, error) {
	problem, err := s.problem(ctx, request.GetProblem())
	if err != nil {
		return nil, err
	}
	result, err := solver.Complete(problem, convert.Order(request.GetOrder()), convert.Order(request.GetWorkers()))
	if err == nil && request.GetExplain() {
		result.Reasons, err = solver.Explain(problem, result.Order, result.Workers)
	}
	if err != nil {
		return nil, rpcerr.From(err)
	}
	return convert.Result(problem, result).GetResult(), nil
}
