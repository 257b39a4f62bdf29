package telemetry

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// A logLine gathers the facts of one call. It has a lock because a handler that was
// cut off may still add to them.
type logLine struct {
	interceptors.NoopReporter
	ctx    context.Context
	logger *slog.Logger
	method string

	mu    sync.Mutex
	facts []slog.Attr
}

type lineKey struct{}

// CallLog makes the interceptors that write a line as each call ends, except for
// gRPC's own calls, such as health checks.
func CallLog(logger *slog.Logger) interceptors.CommonReportableFunc {
	return func(ctx context.Context, call interceptors.CallMeta) (interceptors.Reporter, context.Context) {
		if strings.HasPrefix(call.Service, "grpc.") {
			return interceptors.NoopReporter{}, ctx
		}
		line := &logLine{ctx: ctx, logger: logger, method: call.Method}
		return line, context.WithValue(ctx, lineKey{}, line)
	}
}

// PostCall writes the line. It leaves out the error's message, which may quote the problem.
func (l *logLine) PostCall(err error, elapsed time.Duration) {
	if errors.Is(err, io.EOF) {
		err = nil
	}
	line := []slog.Attr{slog.String("method", l.method)}
	if client, ok := peer.FromContext(l.ctx); ok {
		line = append(line, slog.String("peer", client.Addr.String()))
	}
	line = append(line, slog.String("code", status.Code(err).String()))
	if reason := rpcerr.Reason(err); reason != "" {
		line = append(line, slog.String("reason", reason))
	}
	line = append(line, slog.Float64("time_ms", milliseconds(elapsed)))
	l.mu.Lock()
	line = append(line, l.facts...)
	l.mu.Unlock()
	if span := trace.SpanContextFromContext(l.ctx); span.IsSampled() {
		line = append(line, slog.String("trace_id", span.TraceID().String()))
	}
	l.logger.LogAttrs(l.ctx, slog.Level(logging.DefaultServerCodeToLevel(status.Code(err))), "finished call", line...)
}

// Note adds facts to the log line and the span of a call. They must say nothing of
// a problem's contents.
func Note(ctx context.Context, facts ...slog.Attr) {
	if l, ok := ctx.Value(lineKey{}).(*logLine); ok {
		l.mu.Lock()
		l.facts = append(l.facts, facts...)
		l.mu.Unlock()
	}
	if span := trace.SpanFromContext(ctx); span.IsRecording() {
		for _, fact := range facts {
			span.SetAttributes(spanAttribute(fact))
		}
	}
}

func spanAttribute(fact slog.Attr) attribute.KeyValue {
	key := attribute.Key("minsum." + fact.Key)
	switch fact.Value.Kind() {
	case slog.KindInt64:
		return key.Int64(fact.Value.Int64())
	case slog.KindFloat64:
		return key.Float64(fact.Value.Float64())
	default:
		return key.String(fact.Value.String())
	}
}
