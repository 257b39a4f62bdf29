package history

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/testrun"
)

// Tests are what a history's cases belong to.
type Tests struct {
	Names []string
	Cases []testname.Case // one of each test's; the zero value if it has none
	Of    []int32         // the test of each case, or -1
}

// Match finds the cases of some tests, whose names may be spelled otherwise.
func (h *History) Match(names []string) *Tests {
	t := &Tests{Names: names, Cases: make([]testname.Case, len(names)), Of: slices.Repeat([]int32{-1}, len(h.Cases))}
	matched, leftOver := testname.Match(names, h.Cases)
	for test, cases := range matched {
		for _, c := range cases {
			t.Of[c], t.Cases[test] = int32(test), h.Cases[c]
		}
	}
	// Runs from different tools spell one test in several ways, of which only one has matched.
	if len(leftOver) > 0 {
		known := make(map[string]int32, len(names))
		for test, name := range names {
			known[testname.Key(name)] = int32(test)
		}
		for _, c := range leftOver {
			if test, ok := known[testname.Key(h.Cases[c].String())]; ok && matched[test] != nil && h.Cases[c].String() != t.Cases[test].String() {
				t.Of[c] = test
			}
		}
	}
	return t
}

// All makes a test of every case, except that Go's subtests are part of their parents.
// Namesakes from different files or suites are told apart as "file::name".
func (h *History) All() *Tests {
	t := &Tests{Of: slices.Repeat([]int32{-1}, len(h.Cases))}
	where := func(c testname.Case) string {
		if c.File == "" && c.String() == c.Name {
			return c.Suite
		}
		return c.File
	}
	alike := func(a, b string) bool {
		return a == "" || b == "" || a == b || path.IsAbs(a) && path.Base(a) == path.Base(b)
	}
	first, shared := map[string]string{}, map[string]bool{}
	for _, c := range h.Cases {
		if other, known := first[c.String()]; !known {
			first[c.String()] = where(c)
		} else if !alike(other, where(c)) {
			shared[c.String()] = true
		}
	}
	numbers, subtest := map[string]int32{}, testname.Subtests(h.Cases)
	for i, c := range h.Cases {
		name := c.String()
		if shared[name] && where(c) != "" {
			name = where(c) + "::" + name
		}
		if subtest[i] && strings.HasPrefix(c.Name, "Test") || name == "" {
			continue
		}
		if _, known := numbers[name]; !known {
			numbers[name], t.Names, t.Cases = int32(len(t.Names)), append(t.Names, name), append(t.Cases, c)
		}
		t.Of[i] = numbers[name]
	}
	return t
}

// A Past is what some runs say of each of some tests.
type Past struct {
	Durations []float64 // NaN where none is known
	Seen      []bool    // some run lists the test, if only as skipped
	Failures  []Failure // oldest first
	Runs      int

	tests  *Tests
	passed []bool // the duration is from passes
	at     []int32
	run    []testrun.Result
}

// A Failure is a run in which tests failed.
type Failure struct {
	Run           int // from 1
	Failed, Flaky []uint32
	Breadth       float64 // the share of the run's tests that failed beside the first
}

// NewPast returns the past of some tests before any run.
func NewPast(t *Tests) *Past {
	n := len(t.Names)
	return &Past{Durations: slices.Repeat([]float64{math.NaN()}, n), Seen: make([]bool, n), tests: t, passed: make([]bool, n), at: make([]int32, n)}
}

// ByTest returns a run with tests in place of cases, which is valid until the next call.
// A test takes the sum of its cases' times, and the worst of their statuses.
func (p *Past) ByTest(run Run) []testrun.Result {
	p.run = p.run[:0]
	for _, result := range run.Results {
		test := p.tests.Of[result.Case]
		if test < 0 {
			continue
		}
		result.Case = uint32(test)
		if at := int(p.at[test]); at >= len(p.run) || p.run[at].Case != result.Case {
			p.at[test], p.run = int32(len(p.run)), append(p.run, result)
		} else if sum := &p.run[at]; math.IsNaN(sum.Time) {
			sum.Time, sum.Status = result.Time, max(sum.Status, result.Status)
		} else if sum.Status = max(sum.Status, result.Status); !math.IsNaN(result.Time) {
			sum.Time += result.Time
		}
	}
	return p.run
}

// adaptation is how far a duration moves towards each new one. On dune, whose times are
// noisy, 0.3 did a little better than 0.1 and 0.7.
const adaptation = 0.3

// Add takes in the next run. A failure's time counts only for a test that has never
// passed, since a test that fails may end at once, or hang.
func (p *Past) Add(run Run) {
	p.Runs++
	failure := Failure{Run: p.Runs}
	for _, result := range p.ByTest(run) {
		test, passed := result.Case, result.Status != testrun.Failed
		if p.Seen[test] = true; result.Status == testrun.Flaky {
			failure.Flaky = append(failure.Flaky, test)
		} else if !passed {
			failure.Failed = append(failure.Failed, test)
		}
		switch duration := &p.Durations[test]; {
		case math.IsNaN(result.Time), p.passed[test] && !passed:
		case math.IsNaN(*duration), passed && !p.passed[test]:
			*duration, p.passed[test] = result.Time, passed
		default:
			*duration += float64(adaptation * (result.Time - *duration)) // the conversion keeps any machine from fusing the two
		}
	}
	if len(failure.Failed)+len(failure.Flaky) == 0 {
		return
	}
	var counts [testrun.Failed + 1]int
	for _, result := range run.Results {
		counts[result.Status]++
	}
	broken := counts[testrun.Flaky] + counts[testrun.Failed]
	failure.Breadth = float64(broken-1) / float64(broken+counts[testrun.Passed])
	p.Failures = append(p.Failures, failure)
}

// Of returns the past of some of the tests, which are numbered by their place in the list.
func (p *Past) Of(tests []uint32) *Past {
	part, place := &Past{}, make([]uint32, len(p.Seen))
	for i, test := range tests {
		part.Durations, part.Seen, place[test] = append(part.Durations, p.Durations[test]), append(part.Seen, p.Seen[test]), uint32(i+1)
	}
	among := func(all []uint32) (some []uint32) {
		for _, test := range all {
			if place[test] > 0 {
				some = append(some, place[test]-1)
			}
		}
		return some
	}
	for _, f := range p.Failures {
		if f.Failed, f.Flaky = among(f.Failed), among(f.Flaky); len(f.Failed)+len(f.Flaky) > 0 {
			part.Failures = append(part.Failures, f)
		}
	}
	return part
}
