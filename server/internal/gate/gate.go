// Package gate stands between gRPC and the services. It receives a request still
// encoded, applies the limits, waits for a slot and memory, and only then decodes it. It also
// cuts off clients that stop sending or reading.
package gate

import (
	"context"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/encoding/proto"

	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/limits"
)

// A Gate guards the services that are registered through it. Its fields must be
// set before first use and left alone afterwards.
type Gate struct {
	Slots          *admission.Slots
	Limits         limits.Limits
	ReceiveTimeout time.Duration   // for a request to arrive whole
	StallTimeout   time.Duration   // for the client to make room for one response
	Closing        context.Context // its end cuts off the calls that hold no slot
	// Admitted is told how long each call that got a slot had waited for it.
	Admitted func(ctx context.Context, waited time.Duration)

	heavy, light lobby
}

// ServerOptions returns the options that the gRPC server needs for the gate to work.
func (g *Gate) ServerOptions() []grpc.ServerOption {
	return []grpc.ServerOption{
		grpc.ForceServerCodecV2(codec{encoding.GetCodecV2(proto.Name)}), grpc.MaxRecvMsgSize(MaxReceived(g.Limits)),
		grpc.StaticStreamWindowSize(streamWindow), grpc.StaticConnWindowSize(connectionWindow),
	}
}

// MaxReceived is the size past which gRPC and HTTP refuse a request. They do that in
// words of their own, which cannot name the flag, so it is far over the limit.
func MaxReceived(l limits.Limits) int { return max(2*l.RequestBytes, 16<<20) }

// On returns a registrar that puts services on a server behind the gate. The heavy
// methods, given by their full names, hold a slot while they run.
//
// The server must have interceptors. They all run before the request is read, so a
// unary one sees a nil request.
func (g *Gate) On(server *grpc.Server, heavy ...string) Registrar {
	return Registrar{Server: server, gate: g, heavy: heavy}
}

// A Registrar stands in for its server wherever a service is registered.
type Registrar struct {
	*grpc.Server
	gate  *Gate
	heavy []string
}

// RegisterService implements [grpc.ServiceRegistrar].
func (r Registrar) RegisterService(service *grpc.ServiceDesc, implementation any) {
	guarded := *service
	guarded.Methods, guarded.Streams = slices.Clone(service.Methods), slices.Clone(service.Streams)
	for i, m := range service.Methods {
		guarded.Methods[i].Handler = r.unary("/"+service.ServiceName+"/"+m.MethodName, m.Handler)
	}
	for i, s := range service.Streams {
		guarded.Streams[i].Handler = r.stream("/"+service.ServiceName+"/"+s.StreamName, s)
	}
	r.Server.RegisterService(&guarded, implementation)
}

func (r Registrar) unary(name string, handler grpc.MethodHandler) grpc.MethodHandler {
	m := method{heavy: slices.Contains(r.heavy, name)}
	return func(service any, ctx context.Context, receive func(any) error, intercept grpc.UnaryServerInterceptor) (any, error) {
		guarded := func(ctx context.Context, _ any) (any, error) {
			return r.gate.run(ctx, m, func(c *call) (any, error) {
				return handler(service, liveContext{c}, func(request any) error { return c.receive(receive, request) }, nil)
			})
		}
		return intercept(ctx, nil, &grpc.UnaryServerInfo{Server: service, FullMethod: name}, guarded)
	}
}

func (r Registrar) stream(name string, desc grpc.StreamDesc) grpc.StreamHandler {
	m := method{heavy: slices.Contains(r.heavy, name), streamsIn: desc.ClientStreams}
	return func(service any, stream grpc.ServerStream) error {
		_, err := r.gate.run(stream.Context(), m, func(c *call) (any, error) {
			return nil, desc.Handler(service, guardedStream{stream, c})
		})
		return err
	}
}

type guardedStream struct {
	grpc.ServerStream
	call *call
}

func (s guardedStream) Context() context.Context { return s.call.ctx }
func (s guardedStream) RecvMsg(m any) error      { return s.call.receive(s.ServerStream.RecvMsg, m) }
func (s guardedStream) SendMsg(m any) error      { return s.call.send(s.ServerStream.SendMsg, m) }
