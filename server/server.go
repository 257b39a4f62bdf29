// Package server serves minsum's API over gRPC, and runs the same service inside
// a process for programs that want no server.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"runtime/debug"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
)

const (
	maxRequestBytes = 256 << 20
	gracePeriod     = 10 * time.Second
)

// Config describes a server. The zero value is ready to use.
type Config struct {
	// Logger receives a line for each call. If it is nil, nothing is logged.
	Logger *slog.Logger
}

// Serve answers gRPC calls on the listener until ctx ends. It then lets running
// solves return their best order, closes the listener and returns nil.
func (c Config) Serve(ctx context.Context, listener net.Listener) error {
	logger := c.Logger
	if logger == nil {
		logger = slog.New(slog.DiscardHandler)
	}
	log := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		logger.Log(ctx, slog.Level(level), message, fields...)
	})
	onFinish := logging.WithLogOnEvents(logging.FinishCall)
	onPanic := recovery.WithRecoveryHandler(func(cause any) error {
		logger.Error("panic", "cause", cause, "stack", string(debug.Stack()))
		return rpcerr.New(codes.Internal, "INTERNAL", "the solver failed; the server's log has the details")
	})
	server := grpc.NewServer(
		grpc.MaxRecvMsgSize(maxRequestBytes),
		grpc.ChainUnaryInterceptor(logging.UnaryServerInterceptor(log, onFinish), recovery.UnaryServerInterceptor(onPanic)),
		grpc.ChainStreamInterceptor(logging.StreamServerInterceptor(log, onFinish), recovery.StreamServerInterceptor(onPanic)),
	)
	minsumv1.RegisterSolverServiceServer(server, &service.Service{Interrupt: ctx.Done()})
	status := health.NewServer()
	status.SetServingStatus(minsumv1.SolverService_ServiceDesc.ServiceName, healthv1.HealthCheckResponse_SERVING)
	healthv1.RegisterHealthServer(server, status)
	reflection.Register(server)

	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		server.Stop()
		return err
	case <-ctx.Done():
	}
	status.Shutdown()
	defer time.AfterFunc(gracePeriod, server.Stop).Stop()
	server.GracefulStop()
	if err := <-failed; !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}
