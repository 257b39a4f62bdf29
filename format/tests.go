package format

import (
	"fmt"
	"iter"
	"slices"

	"github.com/minsum/minsum/format/internal/history"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testplan"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const historyFormat = "history"

// TestOptions are for a cover whose items are tests.
type TestOptions struct {
	// History has past runs, in a table or with a report or a subfolder for each. It may be empty.
	History *Folder
	// Changed is a unified diff. The tests that run what it touches go first.
	Changed *File
	// Only lists the tests to order, one a line. The problem has exactly these.
	Only *File
	// Together is "file" or "class", to give one worker all the tests that share it.
	Together string
	// Branches makes elements of the branches in lcov files, beside the lines.
	Branches bool
}

func (t TestOptions) check() error {
	if t.Together != "" && t.Together != "file" && t.Together != "class" {
		return fmt.Errorf("--together: %s should be file or class", wording.Quote(t.Together))
	}
	return nil
}

func (t TestOptions) forReaders() source.TestOptions {
	return source.TestOptions{
		History: (*source.Folder)(t.History), Changed: (*source.Stream)(t.Changed), Only: (*source.Stream)(t.Only), Together: t.Together, Branches: t.Branches,
	}
}

// chooseTests applies the options that say which tests there are, and which matter.
func chooseTests(src *source.File) (err error) {
	if o, t := src.Outcome, src.Options; t.Branches && o.Format != "lcov" {
		return src.Errorf(0, "--branches is for lcov, and this is read as %s", o.Format)
	} else if t.Adapts() && o.Format != historyFormat {
		o.Problem, err = testplan.Adapt(src)
	}
	return err
}

// hasTests reports whether the items of a problem are known to be tests.
func (o Options) hasTests(format string) bool {
	return o.Tests.forReaders().Adapts() || o.Tests.Together != "" || len(o.Durations) > 0 || slices.Contains([]string{"lcov", "coveragepy", "gocover", historyFormat}, format)
}

// unusedBy returns the options without those for tables that tests' reports have made use of.
func (o Options) unusedBy(outcome *source.Outcome) Options {
	if outcome.IsMap {
		o.Columns, o.IgnoreColumns, o.Weights = nil, nil, nil
	}
	if outcome.HasReport {
		o.Decimal = ""
	}
	if outcome.Format == historyFormat && outcome.HasTable {
		o.Sheet = ""
	}
	return o
}

// A Replay is a history, ready to be ordered run by run.
type Replay struct {
	// Runs yields each run after the first in which a test failed, oldest first.
	Runs iter.Seq[PastRun]
	// Total counts all the runs.
	Total int
	// Unit and Warnings are as in [Input].
	Unit     string
	Warnings []string
}

// A PastRun is a run as it could have been planned, and as it turned out.
type PastRun struct {
	Name string
	// Problem has the run's tests, in the order of its reports, with only what the runs before it tell.
	Problem *minsumv1.Problem
	// Durations are what each item took.
	Durations []float64
	// Failed has the items that failed, and Flaky those that failed and then passed a retry.
	Failed, Flaky []uint32
}

// ReadReplay reads a history as [TestOptions].History does. Of the options it takes those
// for encodings and numbers, Workers and Together. Any error is an [*Error].
func ReadReplay(folder Folder, options Options) (*Replay, error) {
	if err := options.check(); err != nil {
		return nil, placed(folder.Name, err)
	}
	src := &source.File{Options: options.forReaders(), Outcome: &source.Outcome{}}
	h, err := history.ReadFolder((*source.Folder)(&folder), src.SideOptions(), src.Outcome)
	if err != nil {
		return nil, placed(folder.Name, err)
	}
	switch src.Name = h.Name; {
	case len(h.Runs) < 2:
		return nil, placed(h.Name, src.Errorf(0, "a replay takes two runs or more, and this has %d; a history is made of %s", len(h.Runs), history.Formats))
	case !src.Outcome.HasTable && options.unusedBy(src.Outcome).numberFlag() != "":
		return nil, placed(h.Name, src.Errorf(0, "%s is for the numbers of a table, and this has only reports", options.unusedBy(src.Outcome).numberFlag()))
	case options.Tests.Together != "" && options.Workers == 0:
		return nil, placed(h.Name, src.Errorf(0, "--together is for tests that are split with --workers"))
	}
	runs := func(yield func(PastRun) bool) {
		for run := range testplan.Replay(h, src.Options) {
			if !yield(PastRun(run)) {
				return
			}
		}
	}
	return &Replay{Runs: runs, Total: len(h.Runs), Unit: h.Unit, Warnings: src.Outcome.Warnings}, nil
}
