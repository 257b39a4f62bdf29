package server

import (
	"context"
	"time"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/selector"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"go.opentelemetry.io/otel/propagation"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"

	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/telemetry"
)

const (
	maxStreams     = 1024 // on one connection; admission is what bounds the work
	maxHeaderBytes = 64 << 10
	// handshakeTimeout is how long a new connection may take to say what it wants.
	// gRPC cannot stop, even by force, until every handshake has ended.
	handshakeTimeout = 5 * time.Second
	// A silent client is pinged within the minute after which proxies commonly drop a
	// connection, and has gRPC's usual time to answer.
	pingAfter, pingTimeout = 30 * time.Second, 20 * time.Second
	// leastPingGap is below the 10 seconds that are the least for a client of gRPC.
	leastPingGap = 5 * time.Second
)

func (s *instance) grpcOptions() []grpc.ServerOption {
	options := append(s.interceptors(),
		grpc.MaxConcurrentStreams(maxStreams),
		grpc.MaxHeaderListSize(maxHeaderBytes),
		grpc.ConnectionTimeout(handshakeTimeout),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingAfter, Timeout: pingTimeout, MaxConnectionAge: s.config.ConnectionAge}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: leastPingGap, PermitWithoutStream: true}),
	)
	if s.config.TLS != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(s.renewableTLS("h2"))))
	}
	if s.config.Traces != nil {
		options = append(options, grpc.StatsHandler(otelgrpc.NewServerHandler(
			otelgrpc.WithTracerProvider(s.config.Traces),
			otelgrpc.WithPropagators(propagation.TraceContext{}),
			otelgrpc.WithFilter(filters.Not(filters.HealthCheck())),
		)))
	}
	return options
}

// interceptors are listed outermost first, so that refusals and panics are counted
// and logged. The gate, with admission and limits, comes after them all.
func (s *instance) interceptors() []grpc.ServerOption {
	log := telemetry.CallLog(s.config.Logger)
	notHealth := selector.MatchFunc(func(_ context.Context, call interceptors.CallMeta) bool {
		return call.Service != healthv1.Health_ServiceDesc.ServiceName
	})
	onPanic := recovery.WithRecoveryHandlerContext(func(ctx context.Context, cause any) error {
		s.config.Logger.ErrorContext(ctx, "panic", "cause", cause)
		return rpcerr.New(codes.Internal, "INTERNAL", "the solver failed; the server's log has the details")
	})
	return []grpc.ServerOption{
		grpc.ChainUnaryInterceptor(
			s.metrics.Calls.UnaryServerInterceptor(),
			interceptors.UnaryServerInterceptor(log),
			recovery.UnaryServerInterceptor(onPanic),
			selector.UnaryServerInterceptor(auth.UnaryServerInterceptor(s.tokens.Authenticate), notHealth),
		),
		grpc.ChainStreamInterceptor(
			wholeCalls(s.metrics.Calls.StreamServerInterceptor()),
			wholeCalls(interceptors.StreamServerInterceptor(log)),
			recovery.StreamServerInterceptor(onPanic),
			selector.StreamServerInterceptor(auth.StreamServerInterceptor(s.tokens.Authenticate), notHealth),
		),
	}
}

// wholeCalls lets an interceptor see a stream begin and end, but not each message,
// which would take a quarter of the time of sending a step.
func wholeCalls(intercept grpc.StreamServerInterceptor) grpc.StreamServerInterceptor {
	return func(service any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		return intercept(service, stream, info, func(service any, watched grpc.ServerStream) error {
			return handler(service, &middleware.WrappedServerStream{ServerStream: stream, WrappedContext: watched.Context()})
		})
	}
}
