package telemetry

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// notes are the facts gathered for a call's log line. They have a lock because a
// handler that was cut off may still add to them.
type notes struct {
	mu    sync.Mutex
	facts []slog.Attr
}

type notesKey struct{}

// Notebook makes the interceptors that let [Note] reach a call's log line. They
// must come before the logging ones.
var Notebook = interceptors.CommonReportableFunc(func(ctx context.Context, _ interceptors.CallMeta) (interceptors.Reporter, context.Context) {
	return interceptors.NoopReporter{}, context.WithValue(ctx, notesKey{}, &notes{})
})

// Note adds facts to the log line and the span of a call. They must say nothing of
// a problem's contents.
func Note(ctx context.Context, facts ...slog.Attr) {
	if n, ok := ctx.Value(notesKey{}).(*notes); ok {
		n.mu.Lock()
		n.facts = append(n.facts, facts...)
		n.mu.Unlock()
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

// logged maps the logging middleware's fields to their names in the log. The rest
// are dropped, above all the error's message, which may quote the problem.
var logged = map[string]string{
	logging.MethodFieldKey: "method", "peer.address": "peer", "grpc.code": "code", "grpc.time_ms": "time_ms", "reason": "reason",
}

// CallLog returns the arguments of logging interceptors that write one line as each call ends.
func CallLog(logger *slog.Logger) (logging.Logger, []logging.Option) {
	write := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		if !logger.Enabled(ctx, slog.Level(level)) {
			return
		}
		var line []slog.Attr
		for i := logging.Fields(fields).Iterator(); i.Next(); {
			if key, value := i.At(); logged[key] != "" {
				line = append(line, slog.Any(logged[key], value))
			}
		}
		if n, ok := ctx.Value(notesKey{}).(*notes); ok {
			n.mu.Lock()
			line = append(line, n.facts...)
			n.mu.Unlock()
		}
		if span := trace.SpanContextFromContext(ctx); span.IsSampled() {
			line = append(line, slog.String("trace_id", span.TraceID().String()))
		}
		logger.LogAttrs(ctx, slog.Level(level), message, line...)
	})
	return write, []logging.Option{
		logging.WithLogOnEvents(logging.FinishCall),
		logging.WithDurationField(func(d time.Duration) logging.Fields { return logging.Fields{"grpc.time_ms", milliseconds(d)} }),
		logging.WithErrorFields(func(err error) logging.Fields {
			if reason := rpcerr.Reason(err); reason != "" {
				return logging.Fields{"reason", reason}
			}
			return nil
		}),
	}
}
