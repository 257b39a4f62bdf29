package cli

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	collectorv1 "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestATakenDefaultHTTPPortGivesWay(t *testing.T) {
	taken := servertest.Listen(t)
	defer func() { _ = taken.Close() }()
	var warning strings.Builder
	cmd, flags := &cobra.Command{}, serveFlags{http: taken.Addr().String()}
	cmd.SetErr(&warning)
	listener, err := flags.listenHTTP(t.Context(), cmd)
	if err != nil || !strings.Contains(warning.String(), flags.http) {
		t.Fatalf("got %v, with the warning %q", err, &warning)
	}
	_ = listener.Close()
}

type collector struct {
	collectorv1.UnimplementedTraceServiceServer
	received chan string
}

func (c collector) Export(_ context.Context, request *collectorv1.ExportTraceServiceRequest) (*collectorv1.ExportTraceServiceResponse, error) {
	c.received <- request.String()
	return &collectorv1.ExportTraceServiceResponse{}, nil
}

func TestTracesReachTheCollector(t *testing.T) {
	listener, sink, received := servertest.Listen(t), grpc.NewServer(), make(chan string, 1)
	collectorv1.RegisterTraceServiceServer(sink, collector{received: received})
	go func() { _ = sink.Serve(listener) }()
	defer sink.Stop()

	config := server.Config{Logger: slog.New(slog.NewTextHandler(t.Output(), nil))}
	flush, err := startTraces(t.Context(), "http://"+listener.Addr().String(), &config)
	if err != nil {
		t.Fatal(err)
	}
	address, stop := servertest.StartStoppable(t, config)
	servertest.Collect(t, servertest.Connect(t, address).Solve(t.Context(), &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(3)}))
	stop()
	flush()
	if len(received) == 0 || !strings.Contains(<-received, "SolverService/Solve") {
		t.Error("no span of the solve arrived")
	}
}
