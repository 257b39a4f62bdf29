package server_test

import (
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestLimitsNameTheFieldAndTheFlag(t *testing.T) {
	r := newRig(t, server.Config{Limits: server.Limits{Items: 3, Elements: 9, Edges: 2, Gates: 1, NameBytes: 4, SolveTime: time.Minute}})
	if err := r.solve(parse(t, threeSets)); err != nil {
		t.Errorf("a problem that is just within the limits got %v", err)
	}
	for _, c := range []struct{ problem, field, excess, flag string }{
		{`"cover":{"items":[{},{},{},{}]}`, "cover.items", "3 items", "--max-items"},
		{`"cover":{"setSystem":{"sets":[{},{},{},{}]}}`, "cover.set_system.sets", "3 items", "--max-items"},
		{`"schedule":{"jobs":[{},{},{},{}]}`, "schedule.jobs", "3 items", "--max-items"},
		{`"formula":{"variables":[{},{},{},{}]}`, "formula.variables", "3 items", "--max-items"},
		{`"coloring":{"graph":{"vertices":[{},{},{},{}]}}`, "coloring.graph.vertices", "3 items", "--max-items"},
		{`"general":{"items":[{},{},{},{}]}`, "general.items", "3 items", "--max-items"},
		{`"general":{"family":{"subsets":[{},{},{}]}}`, "general.family.subsets", "2 edges", "--max-edges"},
		{`"general":{"cost":{"terms":[{"table":{"values":[0,1,2,3,4,5,6,7,8,9]}}]}}`, "general.cost.terms[0].table.values", "9 elements", "--max-elements"},
		{`"cover":{"setSystem":{"sets":[{"elements":[1,2,3,4,500]},{"elements":[1,2,3,4,70000]}]}}`, "cover.set_system.sets[1].elements", "9 elements", "--max-elements"},
		{`"cover":{"setSystem":{"weights":[1,1,1,1,1,1,1,1,1,1]}}`, "cover.set_system.weights", "9 elements", "--max-elements"},
		{`"cover":{"hypergraph":{"edges":[{},{},{}]}}`, "cover.hypergraph.edges", "2 edges", "--max-edges"},
		{`"search":{"graph":{"edges":[{},{},{}]}}`, "search.graph.edges", "2 edges", "--max-edges"},
		{`"schedule":{"precedence":{"arcs":[{},{},{}]}}`, "schedule.precedence.arcs", "2 edges", "--max-edges"},
		{`"formula":{"tree":{"gates":[{},{}]}}`, "formula.tree.gates", "1 gates", "--max-gates"},
		{`"formula":{"expression":"((a))"}`, "formula.expression", "1 gates", "--max-gates"},
		{`"cover":{"items":[{"name":"four"},{"name":"fives"}]}`, "cover.items[1].name", "4 bytes", "--max-name-bytes"},
	} {
		request := parse(t, `{"problem":{`+c.problem+`}}`)
		_, evaluateErr := r.client.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: request.GetProblem()})
		for _, err := range []error{r.solve(request), evaluateErr} {
			wantStatus(t, err, codes.InvalidArgument, "problem."+c.field+": ", "more than "+c.excess, c.flag)
		}
	}
	wantStatus(t, r.solve(parse(t, `{"options":{"timeLimit":"61s"}}`)), codes.InvalidArgument, "options.time_limit", "1m0s", "--max-solve-time")
}

func TestRequestBytesCountAfterDecompression(t *testing.T) {
	r := newRig(t, server.Config{Limits: server.Limits{RequestBytes: 50_000}})
	zipped := servertest.Connect(t, r.address, client.WithGzip())
	if err := servertest.Failure(zipped.Solve(t.Context(), parse(t, threeSets))); err != nil {
		t.Error(err)
	}
	for _, size := range []int{50_001, 17 << 20} {
		request := parse(t, threeSets)
		request.GetProblem().GetCover().GetItems()[0].Name = strings.Repeat("a", size)
		for _, c := range []*client.Client{r.client, zipped} {
			wantStatus(t, servertest.Failure(c.Solve(t.Context(), request)), codes.ResourceExhausted, "--max-request-bytes")
		}
	}
}

func TestAMalformedRequestIsBadInput(t *testing.T) {
	request := &emptypb.Empty{}
	request.ProtoReflect().SetUnknown([]byte{0x0a, 0x7f, 1}) // a problem that is cut short
	err := newRig(t, server.Config{}).conn.Invoke(t.Context(), minsumv1.SolverService_Evaluate_FullMethodName, request, &emptypb.Empty{})
	wantStatus(t, err, codes.InvalidArgument, "not a valid protobuf message")
}

func TestTheLongestSolve(t *testing.T) {
	request := &minsumv1.SolveRequest{Problem: servertest.General.Problem(2000)} // far more work than the limit allows
	r := newRig(t, server.Config{Limits: server.Limits{SolveTime: 200 * time.Millisecond}})
	if result := servertest.Collect(t, r.client.Solve(t.Context(), request)).Result; result.GetStopReason() != minsumv1.StopReason_STOP_REASON_INTERRUPTED {
		t.Errorf("the solve ended with %v", result.GetStopReason())
	}
	r = newRig(t, server.Config{Limits: server.Limits{SolveTime: time.Nanosecond}})
	wantStatus(t, r.solve(request), codes.DeadlineExceeded, "--max-solve-time")
}
