// Package testplan makes the cover whose best order finds a failure soonest: from
// today's list of tests, their past runs, their coverage and the change at hand. It
// also says how such a cover is to be split into shards.
package testplan

import (
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/history"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/testrun"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A suite is the tests to order, and all that is known of them.
type suite struct {
	names []string
	cases []testname.Case // may be nil
	costs []float64       // NaN where unknown
	fresh []bool          // nothing is known of the test
	past  *history.Past   // nil without runs

	sets [][]uint32 // the pieces of code that each test runs
	code []piece
}

// A piece is some code: a line, a block, a branch, or a file that is known only by name.
type piece struct {
	size   float64
	tier   tier
	byName bool
}

func newSuite(names []string) *suite {
	n := len(names)
	return &suite{names: names, costs: slices.Repeat([]float64{math.NaN()}, n), fresh: make([]bool, n), sets: make([][]uint32, n)}
}

// Read reads a history from one file.
func Read(src *source.File) (*minsumv1.Problem, error) {
	h, err := history.Read(src)
	if err != nil {
		return nil, err
	}
	return FromHistory(src, h)
}

// FromHistory returns the cover for the tests that the options list, or else for all of a history.
func FromHistory(src *source.File, h *history.History) (*minsumv1.Problem, error) {
	var tests *history.Tests
	switch o := src.Options; {
	case o.History != nil:
		return nil, src.Errorf(0, "--history goes with a report of coverage, and this is a history itself; drop the flag")
	case o.Only != nil:
		names, err := readList(src)
		if err != nil {
			return nil, err
		}
		tests = h.Match(names)
	case len(h.Runs) == 0:
		return nil, src.Errorf(0, "there are no past runs, and so no tests to order; list today's with --only. A history is made of %s", history.Formats)
	default:
		tests = h.All()
	}
	s := newSuite(tests.Names)
	s.fresh = slices.Repeat([]bool{true}, len(s.names))
	s.recall(src, h, tests)
	return s.problem(src)
}

// Adapt applies the options for a list, a history and a change to the cover in the outcome.
func Adapt(src *source.File) (*minsumv1.Problem, error) {
	original := src.Outcome.Problem
	s, err := suiteOf(src, original)
	if err != nil {
		return nil, err
	}
	if src.Options.Only != nil {
		if s, err = s.only(src); err != nil {
			return nil, err
		}
	}
	s.keepCovered(&src.Outcome.Code)
	if folder := src.Options.History; folder != nil {
		h, err := history.ReadFolder(folder, src.SideOptions(), src.Outcome)
		if err != nil {
			return nil, err
		}
		tests := h.Match(s.names)
		if len(h.Runs) > 0 {
			s.fresh = slices.Repeat([]bool{true}, len(s.names))
		}
		s.recall(src, h, tests)
		if src.Options.Only == nil {
			warnOfLeftOver(src, h, tests)
		}
	}
	problem, err := s.problem(src)
	if err == nil {
		problem.Team, problem.State = original.GetTeam(), original.GetState()
	}
	return problem, err
}

// recall takes in a history. Costs that the tests have already stay.
func (s *suite) recall(main *source.File, h *history.History, tests *history.Tests) {
	src := main.Outcome.Named(h.Name)
	if len(h.Runs) == 0 {
		src.Warnf(0, "there are no past runs here, so nothing is known of failures or durations")
		return
	}
	s.past, s.cases = history.NewPast(tests), tests.Cases
	for _, run := range h.Runs {
		s.past.Add(run)
	}
	known := 0
	for test, seen := range s.past.Seen {
		if seen {
			s.fresh[test], known = false, known+1
		}
	}
	src.Notef(0, "%s, %d with failures, the latest %s; %s known and %d new", wording.Counted(len(h.Runs), "run"), len(s.past.Failures),
		wording.Quote(h.Runs[len(h.Runs)-1].Name), wording.Counted(known, "test"), len(s.names)-known)
	if known == 0 && len(s.names) > 0 {
		src.Warnf(0, "none of the tests is found here: they have names such as %s, and the past runs such as %s", wording.Quote(s.names[0]), wording.Quote(h.Cases[0].String()))
	}
	if slices.ContainsFunc(s.costs, isKnown) {
		src.Notef(0, "the durations in %s are kept", main.Name)
	} else if s.costs = s.past.Durations; slices.ContainsFunc(s.costs, isKnown) {
		main.Outcome.Unit, main.Outcome.Remembers = h.Unit, true
	} else if known > 0 && len(main.Options.Durations) == 0 {
		src.Warnf(0, "no test has a duration here, so every test costs 1")
	}
}

// warnOfLeftOver tells of the tests of the latest run that are not being ordered.
func warnOfLeftOver(main *source.File, h *history.History, tests *history.Tests) {
	if len(h.Runs) == 0 {
		return
	}
	var names []string
	subtest := testname.Subtests(h.Cases)
	for _, result := range h.Runs[len(h.Runs)-1].Results {
		if tests.Of[result.Case] < 0 && !subtest[result.Case] && result.Status != testrun.Skipped {
			names = append(names, h.Cases[result.Case].String())
		}
	}
	if len(names) > 0 {
		main.Outcome.Named(h.Name).Warnf(0, "no coverage is found for %s; such tests are not in the order unless --only lists them", wording.Some(names))
	}
}

func isKnown(cost float64) bool { return !math.IsNaN(cost) }

// problem weighs the suite, with the change that the options name.
func (s *suite) problem(src *source.File) (*minsumv1.Problem, error) {
	changed := false
	if src.Options.Changed != nil {
		var err error
		if changed, err = s.markChange(src); err != nil {
			return nil, err
		}
	}
	if len(src.Options.Durations) == 0 {
		s.assumeCosts(src)
	}
	src.Outcome.Cases, src.Outcome.Failures = s.cases, changed || s.past != nil || len(s.code) == 0
	if o := src.Outcome; o.Failures || slices.Contains(s.fresh, true) { // then the weights are no counts of lines
		o.WeightWord, o.ItemNotes = "", s.notes()
	}
	return s.cover(src.Outcome.Failures), nil
}

func (s *suite) cover(chances bool) *minsumv1.Problem {
	w := s.weigh(chances)
	return build.SetCover(build.Items(s.names, s.costs), w.sets, w.weights)
}

// assumeCosts gives the median to the tests without a duration. That is to be expected of new ones.
func (s *suite) assumeCosts(src *source.File) {
	usual, missing := amount.Median(s.costs), 0
	for test, cost := range s.costs {
		if !isKnown(cost) && isKnown(usual) {
			s.costs[test], missing = usual, missing+1
		}
	}
	if missing > 0 {
		src.Notef(0, "the median, %.6g%s, is assumed for %s without a duration", usual, src.Outcome.Unit, wording.Counted(missing, "test"))
	}
}
