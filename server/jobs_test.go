package server_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

const (
	anyState  = minsumv1.JobState_JOB_STATE_UNSPECIFIED
	queued    = minsumv1.JobState_JOB_STATE_QUEUED
	succeeded = minsumv1.JobState_JOB_STATE_SUCCEEDED
	cancelled = minsumv1.JobState_JOB_STATE_CANCELLED
)

// jobRig is newRig with a new embedded store.
func jobRig(t *testing.T, config server.Config) *rig {
	config.Jobs.DataDir = t.TempDir()
	return newRig(t, config)
}

func (r *rig) listed(state minsumv1.JobState) (ids []string) {
	r.t.Helper()
	for job, err := range r.client.ListJobs(r.t.Context(), state) {
		if err != nil {
			r.t.Fatal(err)
		}
		ids = append(ids, job.GetId())
	}
	return ids
}

func TestAJobGivesWhatSolveGives(t *testing.T) {
	r := jobRig(t, server.Config{})
	for _, family := range servertest.Families {
		problem := family.Problem(8)
		id := jobtest.Submit(t, r.client, problem, nil)
		history, direct := jobtest.Watch(t, r.client, id), servertest.Solve(t, problem, nil)
		history.Want(t, succeeded, problem)
		got, err := r.client.GetJob(t.Context(), id)
		if err != nil || !proto.Equal(got.GetResult(), direct.Result) || !proto.Equal(history.Result, direct.Result) || history.Steps != len(direct.Steps) {
			t.Errorf("%s: got %v (%v), want %v", family.Name, got, err, direct.Result)
		}
		if job := got.GetJob(); !proto.Equal(job, history.Job) || job.GetFamily() != family.Name || job.GetItemCount() != direct.Started.GetItemCount() {
			t.Errorf("%s: the job is %v, and its last event says %v", family.Name, job, history.Job)
		}
		if stored, err := r.client.GetJobProblem(t.Context(), id); err != nil || !proto.Equal(stored.GetProblem(), problem) {
			t.Errorf("%s: the problem came back changed: %v", family.Name, err)
		}
	}
	r.await(`minsum_jobs_ended_total{state="SUCCEEDED"} 6`)
	r.await("minsum_jobs_unfinished 0")
}

func TestAWatchStartsAfterAnySequenceNumber(t *testing.T) {
	r := jobRig(t, server.Config{})
	id := jobtest.Submit(t, r.client, servertest.Cover.Problem(12), nil)
	all := jobtest.Watch(t, r.client, id).Events
	for after := range len(all) + 2 {
		want := all[min(after, len(all)):]
		for event, err := range r.client.WatchJob(t.Context(), id, uint64(after)) {
			if err != nil || len(want) == 0 || !proto.Equal(event, want[0]) {
				t.Fatalf("after %d: got %v, %v", after, event, err)
			}
			want = want[1:]
		}
		if len(want) > 0 {
			t.Errorf("after %d: %d events are missing", after, len(want))
		}
	}
}

func TestNoResponseAboutAJobExceedsAMebibyte(t *testing.T) {
	r, problem := jobRig(t, server.Config{}), jobtest.Singletons(300, 8000)
	id := jobtest.Submit(t, r.client, problem, nil)
	history := jobtest.Watch(t, r.client, id)
	history.Want(t, succeeded, problem)

	jobs, strict := minsumv1.NewJobServiceClient(r.conn), grpc.MaxCallRecvMsgSize(1<<20)
	if got, err := jobs.GetJob(t.Context(), &minsumv1.GetJobRequest{Id: id}, strict); err != nil || got.GetResult() != nil {
		t.Errorf("GetJob: %v", err)
	}
	events, err := jobs.WatchJob(t.Context(), &minsumv1.WatchJobRequest{Id: id}, strict)
	if n := countMessages(t, events, err); n < len(history.Events)+2 {
		t.Errorf("%d events came in %d messages", len(history.Events), n)
	}
	pieces, err := jobs.GetJobProblem(t.Context(), &minsumv1.GetJobProblemRequest{Id: id}, strict)
	if n := countMessages(t, pieces, err); n != 3 {
		t.Errorf("the problem came in %d pieces", n)
	}
	if got, err := r.client.GetJob(t.Context(), id); err != nil || !proto.Equal(got.GetResult(), history.Result) {
		t.Errorf("the client does not fetch a large result: %v", err)
	}
	if err := r.client.DeleteJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	r.await("minsum_job_store_bytes 0")
}

func countMessages[T any](t *testing.T, stream grpc.ServerStreamingClient[T], err error) int {
	t.Helper()
	n := -1
	for ; err == nil; n++ {
		_, err = stream.Recv()
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return n
}

func TestABadJobIsNotAccepted(t *testing.T) {
	r, small := jobRig(t, server.Config{Limits: server.Limits{Items: 10}}), servertest.Cover.Problem(3)
	for phrase, request := range map[string]*minsumv1.CreateJobRequest{
		"problem: no problem":   {},
		"--max-items":           {Problem: servertest.Cover.Problem(11)},
		"--max-solve-time":      {Problem: small, Options: jobtest.For(2 * time.Hour)},
		"options.time_limit":    {Problem: small, Options: jobtest.For(-time.Second)},
		"options.gap_limit":     {Problem: small, Options: &minsumv1.SolveOptions{GapLimit: 2}},
		"options.initial_order": {Problem: small, Options: &minsumv1.SolveOptions{InitialOrder: []uint32{0, 0, 1}}},
		"options.direction": {
			Problem: servertest.Families[4].Problem(3), Options: &minsumv1.SolveOptions{Direction: minsumv1.Direction_DIRECTION_BACKWARD},
		},
		"title:":      {Problem: small, Title: strings.Repeat("x", 257)},
		"request_id:": {Problem: small, RequestId: strings.Repeat("x", 257)},
		"labels:":     {Problem: small, Labels: map[string]string{"k": strings.Repeat("x", 1024)}},
	} {
		_, err := r.client.CreateJob(t.Context(), request)
		wantStatus(t, err, codes.InvalidArgument, phrase)
	}
	r.await("minsum_job_store_bytes 0")
}

func TestAnUnknownJobIsNotFound(t *testing.T) {
	r := jobRig(t, server.Config{})
	jobtest.Submit(t, r.client, servertest.Cover.Problem(3), nil)
	for _, id := range []string{"", "*", ">", "a b", "0000000000000000"} {
		_, getErr := r.client.GetJob(t.Context(), id)
		_, problemErr := r.client.GetJobProblem(t.Context(), id)
		_, cancelErr := r.client.CancelJob(t.Context(), id)
		errs := []error{getErr, problemErr, cancelErr, r.client.DeleteJob(t.Context(), id), nil}
		for _, errs[4] = range r.client.WatchJob(t.Context(), id, 0) {
			break
		}
		for _, err := range errs {
			wantStatus(t, err, codes.NotFound, "no job")
		}
	}
}

func TestARequestIDMakesOneJob(t *testing.T) {
	r := jobRig(t, server.Config{})
	for i, problem := range []*minsumv1.Problem{servertest.Cover.Problem(5), jobtest.Singletons(50, 8000)} {
		request := &minsumv1.CreateJobRequest{Problem: problem, RequestId: "nightly.* " + strings.Repeat("x", i)}
		var calls sync.WaitGroup
		ids := make([]string, 6)
		for k := range ids {
			calls.Go(func() {
				job, err := r.client.CreateJob(t.Context(), request)
				if ids[k] = job.GetId(); err != nil {
					t.Error(err)
				}
			})
		}
		calls.Wait()
		jobtest.Watch(t, r.client, ids[0]).Want(t, succeeded, problem)
		again, err := r.client.CreateJob(t.Context(), request)
		if ids = slices.Compact(append(ids, again.GetId())); err != nil || again.GetState() != succeeded || !slices.Equal(ids, r.listed(anyState)) {
			t.Fatalf("got the jobs %v, and then %v, %v", ids, again, err)
		}

		request.Options = &minsumv1.SolveOptions{Seed: 1}
		_, err = r.client.CreateJob(t.Context(), request)
		wantStatus(t, err, codes.AlreadyExists, "request_id")
		if err := r.client.DeleteJob(t.Context(), ids[0]); err != nil {
			t.Fatal(err)
		}
	}
}

func TestJobsAreListedInPages(t *testing.T) {
	r := jobRig(t, server.Config{Jobs: server.Jobs{MaxRunning: -1}})
	var want, got []string
	for range 7 {
		want = slices.Insert(want, 0, jobtest.Submit(t, r.client, servertest.Cover.Problem(3), nil))
	}
	jobs := minsumv1.NewJobServiceClient(r.conn)
	for request := (&minsumv1.ListJobsRequest{PageSize: 3}); ; {
		page, err := jobs.ListJobs(t.Context(), request)
		if err != nil || len(page.GetJobs()) > 3 {
			t.Fatal(page, err)
		}
		for _, job := range page.GetJobs() {
			got = append(got, job.GetId())
		}
		if request.PageToken = page.GetNextPageToken(); request.GetPageToken() == "" {
			break
		}
		jobtest.Submit(t, r.client, servertest.Cover.Problem(3), nil) // shifts no page
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	if _, err := r.client.CancelJob(t.Context(), want[4]); err != nil {
		t.Fatal(err)
	}
	if got := r.listed(cancelled); !slices.Equal(got, want[4:5]) || len(r.listed(queued)) != 8 {
		t.Errorf("the cancelled jobs are %v", got)
	}
	if history := jobtest.Watch(t, r.client, want[4]); len(history.Events) != 1 || !history.Job.GetCancelRequested() {
		t.Errorf("a job that never began has the events %v", history.Events)
	}
	_, err := jobs.ListJobs(t.Context(), &minsumv1.ListJobsRequest{PageToken: "2"})
	wantStatus(t, err, codes.InvalidArgument, "page_token")
}

func TestACancelledJobKeepsItsBestOrder(t *testing.T) {
	r := jobRig(t, server.Config{})
	id := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	before := jobtest.AwaitOrder(t, r.client, id)
	wantStatus(t, r.client.DeleteJob(t.Context(), id), codes.FailedPrecondition, "cancel it first")
	for range 2 {
		job, err := r.client.CancelJob(t.Context(), id)
		if err != nil || job.GetState() != cancelled || job.GetObjective() > before.GetObjective() || job.GetAttempt() != 1 {
			t.Fatalf("got %v, %v", job, err)
		}
	}
	jobtest.Watch(t, r.client, id).Want(t, cancelled, servertest.Hard())
	r.await("minsum_solves_running 0")
}

func TestJobsCannotStarveSolve(t *testing.T) {
	r := jobRig(t, server.Config{MaxSolves: 2, MaxQueue: -1})
	jobtest.AwaitOrder(t, r.client, jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour)))
	waiting := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	if err := r.solve(&minsumv1.SolveRequest{Problem: servertest.Cover.Problem(5)}); err != nil {
		t.Fatal(err)
	}
	if got := r.listed(queued); !slices.Equal(got, []string{waiting}) {
		t.Errorf("the queued jobs are %v", got)
	}
	r.await("minsum_solves_running 1")
	r.open(t.Context(), forAnHour(servertest.Hard()))
	r.await("minsum_solves_running 2")
	_, err := r.client.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(5)})
	wantStatus(t, err, codes.ResourceExhausted, "busy")
}

func TestJobsNeedTheServersToken(t *testing.T) {
	r := jobRig(t, server.Config{Tokens: []string{"secret"}})
	id := jobtest.Submit(t, servertest.Connect(t, r.address, client.WithToken("secret")), servertest.Cover.Problem(3), nil)
	_, err := r.client.GetJob(t.Context(), id)
	wantStatus(t, err, codes.Unauthenticated)
	for _, err = range r.client.WatchJob(t.Context(), id, 0) {
		break
	}
	wantStatus(t, err, codes.Unauthenticated)
}
