package server_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// A rig is a running server with everything that an operator can see of it.
type rig struct {
	t       *testing.T
	address string
	web     string // the address for HTTP
	stop    func()
	client  *client.Client // never retries
	conn    *grpc.ClientConn
	log     lockedBuffer
}

func newRig(t *testing.T, config server.Config) *rig {
	t.Helper()
	r := &rig{t: t}
	config.HTTP, config.Logger = servertest.Listen(t), slog.New(slog.NewTextHandler(&r.log, nil))
	r.web = config.HTTP.Addr().String()
	r.address, r.stop = servertest.StartStoppable(t, config)
	r.client, r.conn = servertest.Connect(t, r.address, client.WithRetries(0)), dial(t, r.address)
	return r
}

func (r *rig) solve(request *minsumv1.SolveRequest) error {
	return servertest.Failure(r.client.Solve(r.t.Context(), request))
}

// open sends a request and reads nothing.
func (r *rig) open(ctx context.Context, request *minsumv1.SolveRequest) grpc.ServerStreamingClient[minsumv1.SolveResponse] {
	r.t.Helper()
	stream, err := minsumv1.NewSolverServiceClient(r.conn).Solve(ctx, request)
	if err != nil {
		r.t.Fatal(err)
	}
	return stream
}

// openSilent starts a call and sends no request.
func (r *rig) openSilent(method string) grpc.ClientStream {
	r.t.Helper()
	stream, err := r.conn.NewStream(r.t.Context(), &grpc.StreamDesc{ServerStreams: true}, method)
	if err != nil {
		r.t.Fatal(err)
	}
	return stream
}

// occupy takes the first slot until it is told to release it.
func (r *rig) occupy() (release func()) {
	r.t.Helper()
	ctx, cancel := context.WithCancel(r.t.Context())
	r.open(ctx, forAnHour(servertest.Hard()))
	r.await("minsum_solves_running 1")
	return cancel
}

func (r *rig) get(path string) (int, string) {
	r.t.Helper()
	return httpGet(r.t, &http.Transport{}, "http://"+r.web+path, "")
}

// await waits for a line among the metrics.
func (r *rig) await(metric string) {
	r.t.Helper()
	servertest.Eventually(r.t, "the metrics say "+metric, func() bool {
		_, metrics := r.get("/metrics")
		return strings.Contains(metrics, "\n"+metric+"\n")
	})
}

// httpGet returns the status and the body, or 0 and the error.
func httpGet(t *testing.T, transport *http.Transport, url, token string) (int, string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Close = true
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return 0, err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(body)
}

// forAnHour asks for a solve that outlasts any test, unless it is proven optimal.
func forAnHour(problem *minsumv1.Problem) *minsumv1.SolveRequest {
	return &minsumv1.SolveRequest{Problem: problem, Options: &minsumv1.SolveOptions{TimeLimit: durationpb.New(time.Hour)}}
}

// drain returns the last event of a stream, and the error that ended it unless that is EOF.
func drain(stream grpc.ServerStreamingClient[minsumv1.SolveResponse]) (last *minsumv1.SolveResponse, _ error) {
	for {
		event, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return last, nil
		} else if err != nil {
			return last, err
		}
		last = event
	}
}

func wantStatus(t *testing.T, err error, code codes.Code, phrases ...string) {
	t.Helper()
	s := status.Convert(err)
	if s.Code() != code {
		t.Fatalf("got %v, want %v", err, code)
	}
	wantPhrases(t, s.Message(), phrases...)
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in %.2000s", phrase, text)
		}
	}
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}

func (r *rig) awaitStatus(path string, want int) {
	r.t.Helper()
	servertest.Eventually(r.t, path+" answers "+http.StatusText(want), func() bool {
		got, _ := r.get(path)
		return got == want
	})
}
