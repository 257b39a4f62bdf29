package server_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"google.golang.org/grpc/codes"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"

	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestLogsAndMetrics(t *testing.T) {
	r := newRig(t, server.Config{})
	wantStatus(t, r.solve(parse(t, strings.Replace(threeSets, `"A"`, `"private"`, 1))), codes.OK)
	wantStatus(t, r.solve(parse(t, `{"problem":{"cover":{"items":[{"name":"private"},{"name":"private"}],
		"setSystem":{"sets":[{},{}]}}}}`)), codes.InvalidArgument, "private")
	_, err := healthv1.NewHealthClient(r.conn).Check(t.Context(), &healthv1.HealthCheckRequest{})
	wantStatus(t, err, codes.OK)

	lines := strings.Split(strings.TrimSpace(r.log.String()), "\n")
	if len(lines) != 2 || strings.Contains(r.log.String(), "private") {
		t.Fatalf("the log is %s", &r.log)
	}
	wantPhrases(t, lines[0], "method=Solve", "code=OK", "peer=127.0.0.1:", "time_ms=", "family=cover", "items=3", "gap=0", "stop_reason=OPTIMAL")
	wantPhrases(t, lines[1], "code=InvalidArgument", "reason=INVALID_PROBLEM", "family=cover")

	_, metrics := r.get("/metrics")
	wantPhrases(t, metrics,
		`minsum_solves_total{code="OK",family="cover"} 1`,
		`minsum_solves_total{code="InvalidArgument",family="cover"} 1`,
		`minsum_solve_duration_seconds_count{family="cover"} 2`,
		`minsum_first_step_seconds_count{family="cover"} 1`,
		`minsum_gap_bucket{family="cover",le="0"} 1`,
		`grpc_server_handled_total{grpc_code="OK",grpc_method="Check",grpc_service="grpc.health.v1.Health",grpc_type="unary"} 1`,
		"minsum_queue_wait_seconds_count 2", "go_goroutines")
}

func TestATraceContinuesTheClients(t *testing.T) {
	const traceID = "0123456789abcdef0123456789abcdef"
	spans := tracetest.NewSpanRecorder()
	r := newRig(t, server.Config{Traces: trace.NewTracerProvider(trace.WithSpanProcessor(spans))})
	ctx := metadata.AppendToOutgoingContext(t.Context(), "traceparent", "00-"+traceID+"-0123456789abcdef-01")
	servertest.Collect(t, r.client.Solve(ctx, parse(t, threeSets)))
	servertest.Eventually(t, "the span ends", func() bool { return len(spans.Ended()) == 1 })
	span := spans.Ended()[0]
	if span.SpanContext().TraceID().String() != traceID || !slices.Contains(span.Attributes(), attribute.String("minsum.family", "cover")) {
		t.Errorf("got trace %v with %v", span.SpanContext().TraceID(), span.Attributes())
	}
	wantPhrases(t, r.log.String(), "trace_id="+traceID)
}

func TestPprofIsOffUnlessAskedFor(t *testing.T) {
	for on, want := range map[bool]int{false: http.StatusNotFound, true: http.StatusOK} {
		if code, _ := newRig(t, server.Config{Pprof: on}).get("/debug/pprof/goroutine"); code != want {
			t.Errorf("with Pprof %v: HTTP %d", on, code)
		}
	}
}
