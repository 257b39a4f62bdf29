package server_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func parse(t *testing.T, text string) *minsumv1.SolveRequest {
	t.Helper()
	request := &minsumv1.SolveRequest{}
	if err := protojson.Unmarshal([]byte(text), request); err != nil {
		t.Fatal(err)
	}
	return request
}

const threeSets = `{"problem":{"cover":{"items":[{"name":"A"},{"name":"B"},{"name":"C"}],
	"setSystem":{"sets":[{"elements":[1,2,3,4]},{"elements":[1,2,3]},{"elements":[5,6]}]}}}}`

// longNames returns a cover whose last step and whose result each exceed 4 MiB.
func longNames() *minsumv1.SolveRequest {
	cover := &minsumv1.CoverProblem{Coverage: &minsumv1.CoverProblem_Hypergraph{
		Hypergraph: &minsumv1.Hypergraph{Edges: []*minsumv1.Hypergraph_Edge{{Items: []uint32{7}}}},
	}}
	for i := range 140_000 {
		cover.Items = append(cover.Items, &minsumv1.Item{Name: fmt.Sprintf("%032d", i)})
	}
	return &minsumv1.SolveRequest{Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: cover}}}
}

func dial(t *testing.T, address string) *grpc.ClientConn {
	t.Helper()
	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func TestSolveAndEvaluate(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	request := parse(t, threeSets)
	s := servertest.Collect(t, c.Solve(t.Context(), request))
	want := &minsumv1.Step{
		Number: 2, Items: []uint32{2}, Names: []string{"C"},
		AddedCost: 1, AddedWeight: 2, MarginalDensity: 2, Spent: 2, Gained: 6, RunningCost: 8,
	}
	if s.Started.GetGuarantee() != 4 || s.Started.GetTotalWeight() != 6 || len(s.Steps) != 3 || !proto.Equal(s.Steps[1], want) ||
		s.Result.GetObjective() != 8 || s.Result.GetStopReason() != minsumv1.StopReason_STOP_REASON_OPTIMAL {
		t.Errorf("got %v", s)
	}
	request.Options = &minsumv1.SolveOptions{OmitSteps: true}
	if s := servertest.Collect(t, c.Solve(t.Context(), request)); len(s.Steps) != 0 {
		t.Errorf("got %d steps despite omit_steps", len(s.Steps))
	}
	response, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: request.GetProblem(), Order: []uint32{1, 0, 2}})
	if err != nil || response.GetObjective() != 11 {
		t.Errorf("got %v, %v", response, err)
	}
}

func TestHealth(t *testing.T) {
	health := healthv1.NewHealthClient(dial(t, servertest.Start(t, server.Config{})))
	response, err := health.Check(t.Context(), &healthv1.HealthCheckRequest{Service: "minsum.v1.SolverService"})
	if err != nil || response.GetStatus() != healthv1.HealthCheckResponse_SERVING {
		t.Errorf("got %v, %v", response, err)
	}
}

func TestErrorsNameTheField(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	for field, text := range map[string]string{
		"problem":                     `{}`,
		"problem.cover.items[0].cost": `{"problem":{"cover":{"items":[{"cost":"NaN"}]}}}`,
		"options.gap_limit":           `{"problem":{"cover":{}},"options":{"gapLimit":5}}`,
	} {
		var s *status.Status
		for _, err := range c.Solve(t.Context(), parse(t, text)) {
			s = status.Convert(err)
		}
		if s.Code() != codes.InvalidArgument || len(s.Details()) != 2 {
			t.Fatalf("%s: got %v", field, s)
		}
		info, bad := s.Details()[0].(*errdetails.ErrorInfo), s.Details()[1].(*errdetails.BadRequest)
		if !strings.HasPrefix(info.GetReason(), "INVALID_") || bad.GetFieldViolations()[0].GetField() != field {
			t.Errorf("%s: got %v and %v", field, info, bad)
		}
	}
}

func TestLargeEventsAreSplitAndJoined(t *testing.T) {
	address, request := servertest.Start(t, server.Config{}), longNames()
	stream, err := minsumv1.NewSolverServiceClient(dial(t, address)).Solve(t.Context(), request)
	pieces := 0
	for ; err == nil; pieces++ {
		var piece *minsumv1.SolveResponse
		if piece, err = stream.Recv(); proto.Size(piece) > 1<<20 {
			t.Fatalf("a message has %d bytes", proto.Size(piece))
		}
	}
	if !errors.Is(err, io.EOF) || pieces < 12 {
		t.Fatalf("got %v after %d messages", err, pieces)
	}
	remote := servertest.Collect(t, servertest.Connect(t, address).Solve(t.Context(), request))
	local := servertest.Solve(t, request.GetProblem(), nil)
	if !proto.Equal(remote.Result, local.Result) || !proto.Equal(remote.Steps[1], local.Steps[1]) {
		t.Error("the joined events differ from the whole ones")
	}
}

// Were the call left open, the server could not stop and goleak would find it.
func TestLeavingTheLoopEndsTheSolve(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	for _, events := range []func(func(*minsumv1.SolveResponse, error) bool){
		c.Solve(t.Context(), longNames()), server.Local{}.Solve(t.Context(), longNames()),
	} {
		for event, err := range events {
			if event.GetStarted() == nil {
				t.Errorf("got %v, %v", event, err)
			}
			break
		}
	}
}

func TestGrpcurl(t *testing.T) {
	if _, err := exec.LookPath("grpcurl"); err != nil {
		t.Skip("grpcurl is not on the PATH")
	}
	address := servertest.Start(t, server.Config{})
	grpcurl := func(input string, args ...string) []byte {
		cmd := exec.CommandContext(t.Context(), "grpcurl", append([]string{"-plaintext"}, args...)...)
		cmd.Stdin = strings.NewReader(input)
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %.500s", err, output)
		}
		return output
	}
	if !bytes.Contains(grpcurl("", address, "list"), []byte("minsum.v1.SolverService")) ||
		!bytes.Contains(grpcurl("", address, "describe", "minsum.v1.SolverService"), []byte("rpc Solve")) {
		t.Error("the service is not listed and described")
	}
	names := 0
	output := grpcurl(protojson.Format(longNames()), "-d", "@", address, "minsum.v1.SolverService/Solve")
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var piece struct{ Result struct{ Names []string } }
		if err := decoder.Decode(&piece); err != nil {
			t.Fatal(err)
		}
		names += len(piece.Result.Names)
	}
	if names != 140_000 {
		t.Errorf("the result has %d names", names)
	}
}
