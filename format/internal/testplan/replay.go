package testplan

import (
	"iter"
	"slices"

	"github.com/minsum/minsum/format/internal/history"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testrun"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// A PastRun is that of package format, which describes it.
type PastRun struct {
	Name          string
	Problem       *minsumv1.Problem
	Durations     []float64
	Failed, Flaky []uint32
}

// Replay yields each run after the first in which a test failed, with the problem that
// the runs before it make of its tests. The options may keep tests together.
func Replay(h *history.History, options source.Options) iter.Seq[PastRun] {
	return func(yield func(PastRun) bool) {
		tests := h.All()
		past := history.NewPast(tests)
		for i, run := range h.Runs {
			results := past.ByTest(run)
			if i > 0 && slices.ContainsFunc(results, func(r testrun.Result) bool { return r.Status >= testrun.Flaky }) {
				src := &source.File{Options: options, Outcome: &source.Outcome{}} // its notes would repeat for every run
				if !yield(replayRun(src, run.Name, results, tests, past)) {
					return
				}
			}
			past.Add(run)
		}
	}
}

func replayRun(src *source.File, name string, results []testrun.Result, all *history.Tests, past *history.Past) PastRun {
	run, s, tests := PastRun{Name: name}, newSuite(make([]string, len(results))), make([]uint32, len(results))
	for i, result := range results {
		tests[i], s.names[i], s.fresh[i] = result.Case, all.Names[result.Case], !past.Seen[result.Case]
		src.Outcome.Cases = append(src.Outcome.Cases, all.Cases[result.Case])
	}
	s.past = past.Of(tests)
	s.costs = s.past.Durations
	s.assumeCosts(src)
	if run.Problem = s.cover(true); src.Options.Workers > 0 {
		src.Outcome.Problem, src.Outcome.Tests, run.Problem.Team = run.Problem, true, &minsumv1.Team{Size: uint32(src.Options.Workers)}
		_ = Shard(src) // it refuses only other kinds of problem
	}
	for i, result := range results {
		switch result.Status {
		case testrun.Skipped:
			result.Time = 0
		case testrun.Flaky:
			run.Flaky = append(run.Flaky, uint32(i))
		case testrun.Failed:
			run.Failed = append(run.Failed, uint32(i))
		}
		if !isKnown(result.Time) {
			result.Time = api.OrOne(run.Problem.GetCover().GetItems()[i].Cost)
		}
		run.Durations = append(run.Durations, result.Time)
	}
	return run
}
