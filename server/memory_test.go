package server_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// leastMemory admits about 45 MB of work, and messages of about 9 MB.
const leastMemory = 128 << 20

func TestWhatCanNeverFitIsRefusedAtOnce(t *testing.T) {
	r := jobRig(t, server.Config{MaxMemory: leastMemory})
	many, long := &minsumv1.SolveRequest{Problem: servertest.General.Problem(70_000)}, &minsumv1.SolveRequest{Problem: jobtest.Singletons(1000, 12_000)}
	for _, request := range []*minsumv1.SolveRequest{many, long} {
		_, jobErr := r.client.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: request.GetProblem()})
		for _, err := range []error{r.solve(request), r.as(client.WithGzip()).solve(request), jobErr} {
			wantStatus(t, err, codes.ResourceExhausted, "raise --max-memory on the server to at least")
		}
		_, err := r.webSolve(t.Context(), request, "", connect.WithProtoJSON(), connect.WithSendGzip())
		wantWebError(t, err, connect.CodeResourceExhausted, "--max-memory")
	}
	wantPhrases(t, r.send("POST", evaluatePath, io.MultiReader(strings.NewReader(strings.Repeat(" ", 4<<20)))), "--max-memory") // of unknown length
	r.await("minsum_memory_claimed_bytes 0")
	wantRefusal(t, server.Config{MaxMemory: 1 << 20}, "--max-memory must be at least")
}

// This fails if gRPC no longer lets the gate read a request by itself.
func TestARequestIsRefusedByItsStatedSize(t *testing.T) {
	r := newRig(t, server.Config{MaxMemory: leastMemory})
	rest, sender := io.Pipe()
	defer func() { _ = sender.Close() }()
	prefix := bytes.NewReader([]byte{0, 1, 0, 0, 0, 0}) // the first byte of 16 MiB
	wantPhrases(t, r.send("POST", solvePath, io.MultiReader(prefix, rest), "Content-Type", "application/connect+proto"), "--max-memory")
}

func TestFilesClaimWhatTheyUnpackTo(t *testing.T) {
	r, text := newRig(t, server.Config{MaxMemory: leastMemory}), bytes.Repeat([]byte("a"), 30<<20)
	var packed, workbook bytes.Buffer
	packer, archive := gzip.NewWriter(&packed), zip.NewWriter(&workbook)
	must(io.MultiWriter(packer, must(archive.Create("xl/workbook.xml"))).Write(text))
	_, _ = packer.Close(), archive.Close()
	for name, content := range map[string][]byte{"a.csv.gz": packed.Bytes(), "a.xlsx": workbook.Bytes(), "a.csv": bytes.Repeat([]byte("a\n"), 200_000)} {
		stream := must(minsumv1.NewProblemServiceClient(r.conn).Convert(t.Context(), &minsumv1.ConvertRequest{File: &minsumv1.File{Name: name, Content: content}}))
		_, err := stream.Recv()
		wantStatus(t, err, codes.ResourceExhausted, "--max-memory")
	}
	r.await("minsum_memory_claimed_bytes 0")
}

func TestWorkWaitsForMemoryWhileSmallSolvesGoOn(t *testing.T) {
	r, large := jobRig(t, server.Config{MaxMemory: leastMemory, MaxSolves: 8}), servertest.General.Problem(40_000)
	id := jobtest.Submit(t, r.client, large, jobtest.For(time.Hour))
	r.await("minsum_jobs_running 1")
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	waiting := r.open(ctx, forAnHour(large))
	r.await("minsum_queue_length 1")
	if err := r.solve(parse(t, threeSets)); err != nil {
		t.Error(err)
	}
	r.await("minsum_queue_length 1")
	must(r.client.CancelJob(t.Context(), id))
	if event, err := waiting.Recv(); event.GetStarted() == nil {
		t.Errorf("got %v, %v", event, err)
	}
}

func TestMemoryChangesOnlyResultsWithATimeLimit(t *testing.T) {
	r := jobRig(t, server.Config{MaxMemory: leastMemory})
	for _, family := range servertest.Families {
		problem := family.Problem(18)
		got := servertest.Collect(t, r.client.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem})).Result
		if want := servertest.Solve(t, problem, nil).Result; !proto.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", family.Name, got, want)
		}
	}

	// The relaxation of this schedule takes more than the server has.
	layers := &minsumv1.ScheduleProblem{Precedence: &minsumv1.Dag{}}
	const half = 400
	for i := range uint32(half) {
		layers.Jobs = append(layers.Jobs, &minsumv1.ScheduleProblem_Job{Weight: new(0.0)}, &minsumv1.ScheduleProblem_Job{Duration: new(0.0)})
		for _, step := range []uint32{0, 1, 17, 111} {
			layers.Precedence.Arcs = append(layers.Precedence.Arcs, &minsumv1.Dag_Arc{Before: 2 * ((i + step) % half), After: 2*i + 1})
		}
	}
	request := &minsumv1.SolveRequest{Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: layers}}}
	wantStatus(t, r.solve(request), codes.ResourceExhausted, "raise --max-memory")
	if job := jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, request.GetProblem(), nil)).Job; !strings.Contains(job.GetError(), "raise --max-memory") {
		t.Errorf("the job ended as %v", job)
	}
	request.Options = jobtest.For(2 * time.Second)
	if result := servertest.Collect(t, r.client.Solve(t.Context(), request)).Result; len(result.GetOrder()) != 2*half || result.GetOptimal() {
		t.Errorf("got %.200v", result)
	}
	r.await("minsum_memory_claimed_bytes 0")
}

func TestTheResultOfAnyJobThatFitsCanBeRead(t *testing.T) {
	r, problem := jobRig(t, server.Config{MaxMemory: leastMemory}), jobtest.Singletons(400, 10_000)
	jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, problem, greedy)).Want(t, succeeded, problem)
	r.await("minsum_memory_claimed_bytes 0")
}

func TestWorkIsEndedIfTheHeapOutgrowsTheEstimates(t *testing.T) {
	r := newRig(t, server.Config{MaxMemory: 2 * leastMemory, Dedicated: true})
	running := r.open(t.Context(), forAnHour(servertest.Hard()))
	r.await("minsum_solves_running 1")
	unclaimed := make([]byte, 2*leastMemory)
	runtime.GC()
	_, err := drain(running)
	runtime.KeepAlive(unclaimed)
	wantStatus(t, err, codes.ResourceExhausted, "raise --max-memory")
	if runtime.GC(); r.solve(parse(t, threeSets)) != nil {
		t.Error("the server has not recovered")
	}
}
