package server_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// receiveAll reads a stream to its end, and fails the test on a message of more than 1 MiB.
func receiveAll[T any](t *testing.T, stream grpc.ServerStreamingClient[T], err error) (messages []*T, _ error) {
	t.Helper()
	for err == nil {
		var message *T
		if message, err = stream.Recv(); err == nil {
			if size := proto.Size(any(message).(proto.Message)); size > 1<<20 {
				t.Errorf("a message has %d bytes", size)
			}
			messages = append(messages, message)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return messages, err
}

func (r *rig) convert(name, content string, options *minsumv1.ReadOptions) (*minsumv1.ConvertResponse, error) {
	return r.convertRequest(&minsumv1.ConvertRequest{File: &minsumv1.File{Name: name, Content: []byte(content)}, Options: options})
}

func (r *rig) convertRequest(request *minsumv1.ConvertRequest) (*minsumv1.ConvertResponse, error) {
	stream, err := minsumv1.NewProblemServiceClient(r.conn).Convert(r.t.Context(), request)
	responses, err := receiveAll(r.t, stream, err)
	if err != nil {
		return nil, err
	}
	var wire []byte
	for _, response := range responses {
		wire = append(wire, response.GetPiece()...)
	}
	if wire == nil {
		return responses[0], nil
	}
	whole := &minsumv1.ConvertResponse{}
	return whole, proto.Unmarshal(wire, whole)
}

func packed(text string) string {
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return buffer.String()
}

func TestEveryExampleConverts(t *testing.T) {
	r := newRig(t, server.Config{})
	about, err := minsumv1.NewDashboardServiceClient(r.conn).Describe(t.Context(), &minsumv1.DescribeRequest{})
	if err != nil || !strings.HasSuffix(r.address, fmt.Sprint(":", about.GetGrpcPort())) || len(about.GetExamples()) == 0 {
		t.Fatalf("got %.200v, %v", about, err)
	}
	for _, example := range about.GetExamples() {
		name, content := example.GetFile().GetName(), example.GetFile().GetContent()
		want, _ := format.Read(name, bytes.NewReader(content), format.Options{})
		if got, err := r.convert(name, string(content), nil); err != nil || !proto.Equal(got.GetProblem(), want.Problem) {
			t.Errorf("%s: got %.200v, %v", name, got, err)
		}
	}
}

func TestConvertTakesOptionsAndNamesTheLine(t *testing.T) {
	r := newRig(t, server.Config{})
	got, err := r.convert("plan.csv.gz", packed("Task,Hours,Joy\na,2,7\n"), &minsumv1.ReadOptions{Columns: map[string]string{"weight": "Joy"}})
	if err != nil || got.GetFormat() != "table" || got.GetUnit() != "h" || got.GetProblem().GetSchedule().GetJobs()[0].GetWeight() != 7 {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = r.convert("plan.csv", "Task,Hours,After\nWalls,2,\nRoof,1,Wals\n", nil)
	wantStatus(t, err, codes.InvalidArgument, "plan.csv:3: ", `"Walls"`)
	_, err = r.convert("cut.gz", packed("1 2 3\n")[:15], nil)
	wantStatus(t, err, codes.InvalidArgument, "cut.gz: ", "damaged")
}

func TestUploadsStayWithinTheLimits(t *testing.T) {
	r := newRig(t, server.Config{Limits: server.Limits{RequestBytes: 4 << 20, Items: 100, Edges: 100}})
	sets := &minsumv1.ReadOptions{Format: "sets"}
	_, err := r.convert("long.gz", packed(strings.Repeat("1 ", 3<<20)), sets)
	wantStatus(t, err, codes.ResourceExhausted, "long.gz", "--max-request-bytes")
	_, err = r.convert("lines.gz", packed(strings.Repeat("\n", 2<<20)), sets)
	wantStatus(t, err, codes.InvalidArgument, "lines", "--max-items")
	_, err = r.convert("twice.gz", packed(packed("1\n")), sets)
	wantStatus(t, err, codes.InvalidArgument, "compressed twice")

	cities := "TYPE: TSP\nDIMENSION: 20\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
	for city := range 20 {
		cities += fmt.Sprintln(city+1, city, city*city)
	}
	_, err = r.convert("cities.tsp", cities, nil)
	wantStatus(t, err, codes.InvalidArgument, "--max-edges")
}

func TestALargeProblemComesInPieces(t *testing.T) {
	const elements = 500_000 // in one set, which no merge could split
	var line strings.Builder
	for element := range elements {
		fmt.Fprint(&line, element, " ")
	}
	got, err := newRig(t, server.Config{}).convert("one", line.String()+"\n", &minsumv1.ReadOptions{Format: "sets"})
	if err != nil || len(got.GetProblem().GetCover().GetSetSystem().GetSets()[0].GetElements()) != elements {
		t.Errorf("got %.200v, %v", got, err)
	}
}

func TestTraceCompletesAPrefix(t *testing.T) {
	r := newRig(t, server.Config{})
	trace := func(problem *minsumv1.Problem, order ...uint32) (*minsumv1.Result, error) {
		stream, err := minsumv1.NewProblemServiceClient(r.conn).Trace(t.Context(), &minsumv1.TraceRequest{Problem: problem, Order: order})
		responses, err := receiveAll(t, stream, err)
		whole := &minsumv1.Result{}
		for _, response := range responses {
			proto.Merge(whole, response.GetResult())
		}
		return whole, err
	}
	small := parse(t, threeSets).GetProblem()
	if got, err := trace(small, 2); err != nil || !slices.Equal(got.GetNames(), []string{"C", "A", "B"}) || got.GetObjective() != 1*2+2*4 {
		t.Errorf("got %v, %v", got, err)
	}
	_, err := trace(small, 7)
	wantStatus(t, err, codes.InvalidArgument, "order[0]")

	const items = 60_000
	if got, err := trace(servertest.Cover.Problem(items)); err != nil || len(got.GetSpent()) != items || !slices.IsSorted(got.GetOrder()) {
		t.Errorf("got %.200v, %v", got, err)
	}
}
