// Package server serves minsum's API over gRPC, and runs the same service inside
// a process for programs that want no server.
package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/access"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/dashboard"
	"github.com/minsum/minsum/server/internal/gate"
	"github.com/minsum/minsum/server/internal/jobs"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/problems"
	"github.com/minsum/minsum/server/internal/service"
	"github.com/minsum/minsum/server/internal/telemetry"
)

// heavyMethods are those that work on a problem, and so need a slot.
var heavyMethods = []string{
	minsumv1.SolverService_Solve_FullMethodName,
	minsumv1.SolverService_Evaluate_FullMethodName,
	minsumv1.SolverService_NextTest_FullMethodName,
	minsumv1.ProblemService_Convert_FullMethodName,
	minsumv1.ProblemService_Trace_FullMethodName,
	minsumv1.JobService_CreateJob_FullMethodName,
	minsumv1.JobService_GetJobProblem_FullMethodName,
}

const (
	// queuedRequests is how many requests of the largest size fit in the queue.
	queuedRequests = 4
	// lastWord is the time for watchers of the server's health to hear that it is stopping.
	lastWord = 100 * time.Millisecond
)

// Serve answers gRPC calls on the listener until ctx ends. It then reports that
// it is not serving and hands back running jobs. After the drain period it lets running
// solves return their best order within the grace period, and returns nil. It always closes the
// listener, and that for HTTP.
func (c Config) Serve(ctx context.Context, listener net.Listener) error {
	defer listener.Close() //nolint:errcheck // it is closed already unless the server never started
	if c.HTTP != nil {
		defer c.HTTP.Close() //nolint:errcheck // likewise
	}
	if err := c.Check(listener); err != nil {
		return err
	}
	kept, err := c.openJobs(ctx)
	if errors.Is(err, context.Canceled) {
		return nil
	}
	if err != nil {
		return err
	}
	if kept != nil {
		defer kept.Close()
	}
	return newInstance(c, kept).serve(ctx, listener)
}

// An instance is a server and its parts. It serves once.
type instance struct {
	config  Config
	slots   *admission.Slots
	limits  limits.Limits
	tokens  access.Tokens
	tls     atomic.Pointer[tls.Config] // nil without TLS
	metrics *telemetry.Metrics
	solver  *service.Service
	jobs    *jobs.Engine // nil if the server keeps no jobs
	health  healthServer
	grpc    *grpc.Server
	http    *http.Server

	dashboard dashboard.Service

	interrupt func() // asks the solves for their best order
	dismiss   func() // ends the calls that hold no slot
}

func newInstance(c Config, kept *store.Store) *instance {
	c = c.withDefaults()
	s := &instance{config: c, limits: limits.Limits(c.Limits), health: healthServer{Server: health.NewServer()}}
	s.tokens.Set(c.Tokens)
	s.tls.Store(c.TLS)
	s.slots = admission.New(admission.Capacity{
		Slots: c.MaxSolves, Queue: c.MaxQueue, QueueBytes: queuedRequests * c.Limits.RequestBytes, Memory: c.MaxMemory, Overhead: idleMemory,
	})
	s.metrics = telemetry.NewMetrics(s.slots)

	interrupted, interrupt := context.WithCancel(context.Background())
	dismissed, dismiss := context.WithCancel(context.Background())
	s.interrupt, s.dismiss = interrupt, dismiss
	s.solver = &service.Service{
		Interrupt: interrupted.Done(), MaxSolveTime: c.Limits.SolveTime, Observe: s.metrics.Observe,
		MaxDiagramNodes: c.Limits.DiagramNodes, Advisors: &service.Advisors{MostBytes: c.MaxMemory / advisorShare},
	}
	s.jobs = s.newEngine(kept)
	g := &gate.Gate{
		Slots: s.slots, Limits: s.limits, ReceiveTimeout: c.ReceiveTimeout, StallTimeout: c.StallTimeout,
		Closing: dismissed, Admitted: s.metrics.Admitted,
	}
	s.grpc = grpc.NewServer(append(s.grpcOptions(), g.ServerOptions()...)...)
	s.register(g.On(s.grpc, heavyMethods...))
	s.http = s.httpServer()
	return s
}

// register adds every service.
func (s *instance) register(services gate.Registrar) {
	if !s.config.Jobs.WorkerOnly {
		minsumv1.RegisterSolverServiceServer(services, s.solver)
		s.dashboard = dashboard.Service{TLS: s.config.TLS != nil, RequestBytes: s.limits.RequestBytes}
		minsumv1.RegisterDashboardServiceServer(services, &s.dashboard)
		minsumv1.RegisterProblemServiceServer(services, &problems.Service{Limits: s.limits, Solver: s.solver})
		if s.jobs != nil {
			minsumv1.RegisterJobServiceServer(services, s.jobs)
		}
	}
	for name := range services.GetServiceInfo() {
		s.health.SetServingStatus(name, healthv1.HealthCheckResponse_SERVING)
	}
	healthv1.RegisterHealthServer(services, &s.health)
	reflection.Register(services)
}

func (s *instance) serve(ctx context.Context, listener net.Listener) error {
	if address := s.config.exposed(listener); address != nil && len(s.config.Tokens) > 0 && s.config.TLS == nil {
		s.config.Logger.Warn("tokens cross the network unencrypted; give --tls-cert and --tls-key", "address", address.String())
	}
	s.dashboard.GRPC = listener.Addr()
	ports := []func() error{func() error { return s.grpc.Serve(listener) }}
	if s.config.HTTP != nil {
		ports = append(ports, s.serveHTTP)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if s.config.Ready != nil {
		s.config.Ready()
	}
	var running sync.WaitGroup
	running.Go(func() { s.renew(ctx) })
	if s.config.Dedicated {
		defer s.governMemory()()
	}
	if s.jobs != nil {
		// Once ctx ends, running jobs have the grace period to be handed back.
		late, abandon := context.WithCancel(context.Background())
		defer abandon()
		context.AfterFunc(ctx, func() { time.AfterFunc(s.config.GracePeriod, abandon) })
		running.Go(func() { s.jobs.Run(ctx, late) })
		running.Go(func() { s.reportJobs(ctx) })
	}
	defer running.Wait()
	ended := make(chan error)
	for _, serve := range ports {
		go func() {
			err := serve()
			stop()
			ended <- err
		}()
	}
	<-ctx.Done()
	s.shutDown()

	var failure error
	for range ports {
		if err := <-ended; !errors.Is(err, grpc.ErrServerStopped) && !errors.Is(err, http.ErrServerClosed) {
			failure = cmp.Or(failure, err)
		}
	}
	return failure
}

func (s *instance) shutDown() {
	s.health.Shutdown()
	if drain := s.config.DrainPeriod; drain > 0 && s.health.probed() && !s.config.Jobs.WorkerOnly {
		s.config.Logger.Info("failing health checks, so that balancers turn away", "for", drain)
		time.Sleep(drain)
	}
	grace, cancel := context.WithTimeout(context.Background(), s.config.GracePeriod)
	defer cancel()
	s.config.Logger.Info("shutting down")
	s.slots.Close()
	s.interrupt()
	defer s.dismiss()
	defer time.AfterFunc(lastWord, s.dismiss).Stop()

	// HTTP goes first: gRPC cannot stop gracefully while it serves a call that came that way.
	if s.http.Shutdown(grace) != nil {
		_ = s.http.Close()
		s.grpc.Stop()
		return
	}
	defer context.AfterFunc(grace, s.grpc.Stop)()
	s.grpc.GracefulStop()
}
