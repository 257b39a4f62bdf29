// Package history reads the past runs of some tests, from a folder of reports or from a
// table, and sums up how long each test takes and when it failed.
package history

import (
	"math"
	"slices"
	"time"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/testrun"
)

// A History is some runs, oldest first.
type History struct {
	Name  string // for messages
	Cases []testname.Case
	Runs  []Run
	Unit  string // of the times; empty if a table does not say
}

// A Run has one result for each of its cases, in the order of their first mention. A
// time is never 0, and is NaN for a case that was skipped.
type Run struct {
	Name    string
	Results []testrun.Result

	started time.Time
	unit    string
}

// Read reads a history from one file: a table, or the report of one run.
func Read(src *source.File) (*History, error) {
	var r reader
	err := r.readFile(src, true)
	r.endRun(src.Name)
	h := &History{Name: src.Name, Cases: r.Cases, Runs: r.runs}
	if len(h.Runs) > 0 {
		h.Unit = h.Runs[0].unit
	}
	return h, err
}

// A reader gathers runs, with its own numbers for the cases.
type reader struct {
	testrun.Reader
	runs []Run

	run     Run     // the one that is being read
	tallies []tally // one for each of its results
	at      []int32 // each case's position in it, if the result there is that case's
	batch   int32   // counts the reports and rows
}

// A tally adds up the executions of a case in one run. Within a report, those that
// pass are parts of it, such as the rows of a data provider. In several reports or
// rows they are repeats, as on several platforms, and the mean counts.
type tally struct {
	passing, failing  float64
	batches, failures int32
	batch             int32
}

// readFile adds a file to the current run. A table with a column of runs brings runs of
// its own, and so is allowed only where the file stands alone.
func (r *reader) readFile(src *source.File, alone bool) error {
	if src.Workbook != nil {
		return r.readTable(src, alone)
	}
	head, err := src.Head()
	if err != nil || len(head) == 0 {
		return err
	} else if !testrun.MayRead(head) {
		return r.readTable(src, alone)
	}
	report, err := r.Read(src, head)
	if err != nil {
		return unreadable{err}
	}
	src.Outcome.HasReport = true
	if r.run.started.IsZero() || !report.Started.IsZero() && report.Started.Before(r.run.started) {
		r.run.started = report.Started
	}
	r.batch++
	for _, result := range report.Results {
		r.add(result, report.Step)
	}
	r.run.unit = "s"
	return nil
}

// An unreadable is the fault of a file that a folder can do without.
type unreadable struct{ error }

func (u unreadable) Unwrap() error { return u.error }

// add takes in an execution, whose time has a last digit that is worth step.
func (r *reader) add(result testrun.Result, step float64) {
	for int(result.Case) >= len(r.at) {
		r.at = append(r.at, 0)
	}
	at := int(r.at[result.Case])
	if at >= len(r.run.Results) || r.run.Results[at].Case != result.Case {
		at, r.at[result.Case] = len(r.run.Results), int32(len(r.run.Results))
		r.run.Results, r.tallies = append(r.run.Results, testrun.Result{Case: result.Case}), append(r.tallies, tally{})
	}
	status, t := &r.run.Results[at].Status, &r.tallies[at]
	if result.Status == testrun.Passed && *status >= testrun.Flaky {
		*status = testrun.Flaky
	} else if result.Status != testrun.Skipped {
		*status = result.Status
	}
	if result.Time == 0 {
		result.Time = step / 2
	}
	switch {
	case result.Status == testrun.Skipped || math.IsNaN(result.Time):
	case result.Status == testrun.Failed:
		t.failing, t.failures = t.failing+result.Time, t.failures+1
	case t.batch == r.batch:
		t.passing += result.Time
	default:
		t.passing, t.batches, t.batch = t.passing+result.Time, t.batches+1, r.batch
	}
}

// endRun keeps the current run, unless it is empty.
func (r *reader) endRun(name string) {
	for i, t := range r.tallies {
		if r.run.Results[i].Time = t.passing / float64(t.batches); t.batches == 0 {
			r.run.Results[i].Time = t.failing / float64(t.failures) // NaN if there are none
		}
	}
	if run := r.run; len(run.Results) > 0 {
		run.Name, run.Results = name, slices.Clone(run.Results)
		r.runs = append(r.runs, run)
	}
	r.run, r.tallies = Run{Results: r.run.Results[:0]}, r.tallies[:0]
}
