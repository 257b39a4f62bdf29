package store

import (
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

func open(t *testing.T) *Store {
	t.Helper()
	s, err := Open(t.Context(), Options{Dir: t.TempDir(), Logger: slog.New(slog.DiscardHandler)})
	check(t, err)
	t.Cleanup(s.Close)
	return s
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newJob(t *testing.T, s *Store, problemBytes int, requestID string) Job {
	t.Helper()
	job, err := s.Create(t.Context(), Job{}, make([]byte, problemBytes), requestID, nil)
	check(t, err)
	return job
}

func openLog(t *testing.T, s *Store, job Job) *Log {
	t.Helper()
	log, err := s.OpenLog(t.Context(), job)
	check(t, err)
	return log
}

func begin(t *Tally)   { t.State, t.Attempt = Running, t.Attempt+1 }
func succeed(t *Tally) { t.State = Succeeded }

func result(method string) []*minsumv1.SolveResponse {
	return []*minsumv1.SolveResponse{{Event: &minsumv1.SolveResponse_Result{Result: &minsumv1.Result{Method: method}}}}
}

// replay returns the events of a job that is finishing, as their states or the methods of their results.
func replay(t *testing.T, s *Store, job Job) (events []string) {
	t.Helper()
	check(t, s.Follow(t.Context(), job, 0, nil, func(event *minsumv1.WatchJobResponse) error {
		if events = append(events, event.GetSolve().GetResult().GetMethod()); event.GetJob() != nil {
			events[len(events)-1] = strings.TrimPrefix(event.GetJob().GetState().String(), "JOB_STATE_")
		}
		if event.GetSequence() != uint64(len(events)) {
			t.Errorf("event %d has the number %d", len(events), event.GetSequence())
		}
		return nil
	}))
	return events
}

func TestOfRacingWritersOneWins(t *testing.T) {
	s := open(t)
	job := newJob(t, s, 1, "")
	var logs []*Log
	for range 8 {
		logs = append(logs, openLog(t, s, job))
	}
	var (
		writers sync.WaitGroup
		wins    atomic.Int32
	)
	for _, log := range logs {
		writers.Go(func() {
			if err := log.Append(t.Context(), result(strings.Repeat("x", 3*pieceBytes)), succeed); err == nil {
				wins.Add(1)
			} else if !errors.Is(err, ErrSuperseded) {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	if events := replay(t, s, job); wins.Load() != 1 || len(events) != 2 || len(events[0]) != 3*pieceBytes {
		t.Errorf("%d writers won, and there are %d events", wins.Load(), len(events))
	}
	// No writer has touched the record, so the reader must have.
	if record, err := s.Job(t.Context(), job.ID); err != nil || record.State != Succeeded {
		t.Errorf("the record is %+v, %v", record, err)
	}
}

func TestHalfABatchCountsForNothing(t *testing.T) {
	s := open(t)
	job := newJob(t, s, 1, "")
	first := openLog(t, s, job)
	check(t, first.Append(t.Context(), nil, begin))
	check(t, first.write(t.Context(), piece{Token: "a", First: true, Tally: first.job.Tally}, []byte("half")))

	second := openLog(t, s, job)
	check(t, second.Append(t.Context(), nil, begin))
	if err := first.write(t.Context(), piece{Token: "b", Last: true}, []byte("the rest")); !errors.Is(err, ErrSuperseded) {
		t.Errorf("the first writer got %v", err)
	}
	check(t, second.Append(t.Context(), result("second"), succeed))
	if got, want := replay(t, s, job), []string{"RUNNING", "RUNNING", "second", "SUCCEEDED"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWriteWhoseAnswerWasLostIsNotRepeated(t *testing.T) {
	s := open(t)
	log := openLog(t, s, newJob(t, s, 1, ""))
	unanswered := *log
	check(t, log.write(t.Context(), piece{Token: "a"}, []byte("once")))
	check(t, unanswered.write(t.Context(), piece{Token: "a"}, []byte("once")))
	if state, err := s.stateOf(t.Context(), s.events); err != nil || state.Msgs != 1 || unanswered.position != log.position {
		t.Errorf("there are %d messages (%v), and the writer is at %d", state.Msgs, err, unanswered.position)
	}
}

func TestARecordNeverGoesBack(t *testing.T) {
	s := open(t)
	id := newJob(t, s, 1, "").ID
	for _, step := range []struct{ give, want Tally }{
		{Tally{State: Running, Sequence: 5}, Tally{State: Running, Sequence: 5}},
		{Tally{State: Running, Sequence: 4, RunTime: 9}, Tally{State: Running, Sequence: 5}},
		{Tally{State: Running, Sequence: 5, RunTime: 2}, Tally{State: Running, Sequence: 5, RunTime: 2}},
		{Tally{State: Failed, Sequence: 6}, Tally{State: Failed, Sequence: 6}},
		{Tally{State: Running, Sequence: 7}, Tally{State: Failed, Sequence: 6}},
	} {
		if job, err := s.Settle(t.Context(), id, step.give); err != nil || job.Tally != step.want {
			t.Errorf("after %+v: got %+v, %v", step.give, job.Tally, err)
		}
	}
}

func TestANewerFormatIsRefusedAndLeftAlone(t *testing.T) {
	s := open(t)
	id := newJob(t, s, 1, "request").ID
	_, err := s.kv.Put(t.Context(), jobKeys+id, []byte(`{"format":3,"value":[]}`))
	check(t, err)
	var survey Survey
	check(t, survey.Update(t.Context(), s))
	check(t, s.Tidy(t.Context(), &survey, time.Now().Add(time.Hour)))
	if _, err := s.Job(t.Context(), id); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), "upgrade the server") {
		t.Errorf("got %v", err)
	}
	if state, err := s.stateOf(t.Context(), s.records); err != nil || state.Msgs != 3 {
		t.Errorf("%d keys are left, %v", state.Msgs, err)
	}
}

func TestAJobWithAnUnknownFeatureIsRefused(t *testing.T) {
	s := open(t)
	id := newJob(t, s, 1, "").ID
	_, err := s.kv.Put(t.Context(), jobKeys+id, []byte(`{"format":2,"value":{"features":["afresh","telepathy"]}}`))
	check(t, err)
	if _, err := s.Job(t.Context(), id); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), `["telepathy"]`) {
		t.Errorf("got %v", err)
	}
}

func TestASurveyQueuesAJobThatWasLeftOut(t *testing.T) {
	s := open(t)
	job := newJob(t, s, 1, "")
	check(t, s.purge(t.Context(), s.work, queueSubjects+job.ID))
	for range 2 {
		check(t, new(Survey).Update(t.Context(), s))
	}
	if n, err := s.Unfinished(t.Context()); err != nil || n != 1 {
		t.Errorf("the queue holds %d jobs, %v", n, err)
	}
}

func TestTidyRemovesOnlyOldPartsWithoutARecord(t *testing.T) {
	s := open(t)
	fill := func(requestID string) (jobs []Job) {
		for _, size := range []int{1, 2 * pieceBytes} {
			job := newJob(t, s, size, requestID+strings.Repeat("x", len(jobs)))
			check(t, openLog(t, s, job).Append(t.Context(), nil, begin))
			jobs = append(jobs, job)
		}
		return jobs
	}
	size := func(before time.Time) int64 {
		var survey Survey
		check(t, survey.Update(t.Context(), s))
		check(t, s.Tidy(t.Context(), &survey, before))
		bytes, err := s.Bytes(t.Context())
		check(t, err)
		return bytes
	}
	fill("kept")
	kept := size(time.Time{})
	for _, job := range fill("orphaned") {
		check(t, s.purge(t.Context(), s.records, recordSubjects+jobKeys+job.ID))
	}
	_, err := s.js.Publish(t.Context(), chunkSubjects+"unfinished", []byte("upload"))
	check(t, err)
	if young, old := size(time.Now().Add(-time.Hour)), size(time.Now().Add(time.Hour)); young < kept+2*pieceBytes || old != kept {
		t.Errorf("%d bytes should stay; %d do while the orphans are young, and %d later", kept, young, old)
	}
}

func FuzzAnIDIsSafeInASubject(f *testing.F) {
	for _, seed := range []string{newID(), "", "*", "0000000000000000\n", "00000000.0000000", "000000000000000\r"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if plain := strings.Trim(text, "0123456789abcdefghjkmnpqrstvwxyz") == "" && len(text) == idLength; IsID(text) != plain {
			t.Errorf("IsID(%q) = %v", text, !plain)
		}
	})
}
