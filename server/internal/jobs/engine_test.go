package jobs

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/jobs/store"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
)

// A bench is an engine that does nothing unless a test drives it.
type bench struct {
	*Engine
	t *testing.T
}

func newBench(t *testing.T) bench {
	logger := slog.New(slog.DiscardHandler)
	kept, err := store.Open(t.Context(), store.Options{Dir: t.TempDir(), Logger: logger})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(kept.Close)
	slots := admission.New(admission.Capacity{Slots: 2})
	return bench{&Engine{Store: kept, Slots: slots, Logger: logger, Retention: Retention{Age: time.Hour, Size: Size{1e9, 1000}}}, t}
}

func (b bench) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// threeTasks has the optimum 1*3 + 2*2 + 3*1 = 10, by the order 2, 1, 0.
func threeTasks(nameBytes int) *minsumv1.CreateJobRequest {
	tasks := []*minsumv1.ScheduleProblem_Job{{Weight: new(1.0), Name: strings.Repeat("x", nameBytes)}, {Weight: new(2.0)}, {Weight: new(3.0)}}
	return &minsumv1.CreateJobRequest{
		Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: tasks}}},
		Options: &minsumv1.SolveOptions{TimeLimit: durationpb.New(time.Minute)},
	}
}

func (b bench) create(nameBytes int) string {
	b.t.Helper()
	response, err := b.CreateJob(b.t.Context(), threeTasks(nameBytes))
	b.check(err)
	return response.GetJob().GetId()
}

func (b bench) job(id string) store.Job {
	b.t.Helper()
	job, err := b.Store.Job(b.t.Context(), id)
	b.check(err)
	return job
}

// write appends to a job's log, as a runner that then dies.
func (b bench) write(id string, change func(*store.Tally), events ...*minsumv1.SolveResponse) store.Job {
	b.t.Helper()
	log, err := b.Store.OpenLog(b.t.Context(), b.job(id))
	b.check(err)
	b.check(log.Append(b.t.Context(), events, change))
	return log.Job()
}

// deliver acts as on a delivery of the job.
func (b bench) deliver(id string) error {
	return b.advance(b.t.Context(), b.t.Context(), b.job(id), b.Slots.AcquireBackground)
}

func begin(t *store.Tally) { t.State, t.Attempt = store.Running, t.Attempt+1 }

func TestAJobResumesFromItsBestOrderWithTheTimeThatIsLeft(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	b.write(id, begin)
	b.write(id, func(*store.Tally) {}, progress(14, []uint32{0, 1, 2}), progress(11, []uint32{1, 2, 0}), progress(11, nil))
	ticket, err := b.Slots.AcquireBackground(t.Context(), 0)
	b.check(err)
	defer ticket.Release()
	for ran, want := range map[time.Duration]time.Duration{45 * time.Second: 15 * time.Second, time.Hour: leastTime} {
		request, err := b.resume(t.Context(), b.write(id, func(t *store.Tally) { t.RunTime = ran }), ticket)
		b.check(err)
		if options := request.GetOptions(); !slices.Equal(options.GetInitialOrder(), []uint32{1, 2, 0}) || options.GetTimeLimit().AsDuration() != want {
			t.Errorf("after %v the options are %v", ran, options)
		}
	}
}

func TestTimeWithoutEventsCountsToo(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	tally := b.write(id, begin).Tally
	tally.RunTime = 40 * time.Second
	_, err := b.Store.Settle(t.Context(), id, tally)
	b.check(err)
	b.check(b.deliver(id))
	if job := b.job(id); job.State != store.Succeeded || job.Objective != 10 || job.RunTime < tally.RunTime || job.Attempt != 2 || job.Lost != 1 {
		t.Errorf("the job ended as %+v", job)
	}
}

func TestAnEarlierBoundStillHolds(t *testing.T) {
	for bound, want := range map[float64]float64{4: 0.5, 9: 0.1, 10: 0} {
		r := &minsumv1.Result{Objective: 10, LowerBound: 5, Gap: 0.5, StopReason: minsumv1.StopReason_STOP_REASON_TIME_LIMIT}
		carryOn(store.Job{Tally: store.Tally{LowerBound: bound}}, &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: r}})
		if r.GetGap() != want || r.GetOptimal() != (want == 0) || r.GetOptimal() != (r.GetStopReason() == minsumv1.StopReason_STOP_REASON_OPTIMAL) {
			t.Errorf("with the bound %v the result is %v", bound, r)
		}
	}
}

func TestARedeliveryLeavesALiveRunnerAlone(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	b.write(id, begin)
	stop, err := b.Store.Attend(id, func() { t.Error("the runner was told to cancel") })
	b.check(err)
	defer stop()
	if err := b.deliver(id); !errors.Is(err, errAttended) {
		t.Errorf("got %v", err)
	}
}

func TestARedeliveryAfterTheResultOnlyMendsTheRecord(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	b.write(id, begin)
	want := b.write(id, func(t *store.Tally) { t.State = store.Succeeded })
	b.check(b.deliver(id))
	if job := b.job(id); job.State != store.Succeeded || job.Sequence != want.Sequence {
		t.Errorf("the job is %+v", job)
	}
}

func TestLastTriesTakeTurns(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	b.write(id, func(t *store.Tally) { begin(t); t.Lost = maxLost - 2 })
	leave, err := b.suspects.enter(t.Context())
	b.check(err)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if err := b.advance(ctx, ctx, b.job(id), b.Slots.AcquireBackground); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("beside another last try: got %v", err)
	}
	leave()
	if b.check(b.deliver(id)); b.job(id).State != store.Succeeded {
		t.Errorf("the job ended as %+v", b.job(id))
	}
}

func TestAPanicFailsOnlyItsJob(t *testing.T) {
	b := newBench(t)
	id := b.create(1)
	b.Solver.Observe = func(context.Context, string) service.Observer { panic("private detail") }
	b.check(b.deliver(id))
	if job := b.job(id); job.State != store.Failed || !strings.Contains(job.Error, "runner's log") || b.Slots.Load().Background != 0 {
		t.Errorf("the job ended as %+v", job)
	}
}

func TestRoomIsMadeFromTheJobsThatFinishedFirst(t *testing.T) {
	const size = 100_000
	b := newBench(t)
	unfinished, later, first := b.create(size), b.create(size), b.create(size)
	for _, id := range []string{first, later} {
		_, err := b.CancelJob(t.Context(), &minsumv1.CancelJobRequest{Id: id})
		b.check(err)
	}
	want := func(ids ...string) {
		t.Helper()
		if got, err := b.Store.IDs(t.Context()); err != nil || !slices.Equal(got, ids) {
			t.Fatalf("got %v, %v; want %v", got, err, ids)
		}
	}
	refused := func(nameBytes int) {
		t.Helper()
		if _, err := b.CreateJob(t.Context(), threeTasks(nameBytes)); rpcerr.Reason(err) != "STORE_FULL" {
			t.Fatalf("got %v", err)
		}
		want(unfinished, later, first)
	}
	b.Retention.Size.Bytes, b.Retention.Grace = 3.5*size, time.Hour
	refused(size) // the results are too fresh
	b.Retention.Grace = 0
	refused(3 * size) // dropping them would not be enough

	newest := b.create(size)
	want(unfinished, later, newest)
	b.Retention.Size.Bytes = 1
	b.check(b.sweep(t.Context(), true))
	want(unfinished, newest)
}

func TestTheNumberOfJobsIsBoundedToo(t *testing.T) {
	b := newBench(t)
	b.Retention.Size.Jobs = 2
	first, second := b.create(1), b.create(1)
	if _, err := b.CreateJob(t.Context(), threeTasks(1)); rpcerr.Reason(err) != "STORE_FULL" || !strings.Contains(err.Error(), "--max-stored-jobs") {
		t.Fatalf("got %v", err)
	}
	b.check(b.deliver(second))
	want := []string{first, b.create(1)}
	if got, err := b.Store.IDs(t.Context()); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
