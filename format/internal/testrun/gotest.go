package testrun

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

var goEvent = lazy.Regexp(`(?m)^\s*\{.*"Action": ?"`)

func isGoTest(head []byte) bool {
	return bytes.Contains(head, []byte(`"Action":`)) && goEvent().Match(head)
}

// A goTest is a test or subtest that has begun and not ended.
type goTest struct {
	name             string
	began            int // its place among all that have
	parallel, paused bool
	subtests         []span  // those that were parallel
	longest          float64 // of the others, in case the events of pauses were filtered out
}

// A span is how long a subtest took, and when it ended, if that is known.
type span struct {
	seconds float64
	end     time.Time
}

// A goStream is the reader of the events of go test -json.
type goStream struct {
	*Reader
	open  map[string]map[string]*goTest // by package and name
	begun int
}

var goStatuses = map[string]Status{"pass": Passed, "fail": Failed, "skip": Skipped}

// readGoTest passes over lines that are no events, such as those of the compiler.
func (r *Reader) readGoTest(src *source.File) error {
	g, s := goStream{Reader: r, open: map[string]map[string]*goTest{}}, src.Scan()
	r.report.Step = 0.01 // go test prints two decimals
	for s.NextRecord("") {
		if s.Rest[0] != '{' || bytes.Contains(s.Rest, []byte(`"Action":"output"`)) && bytes.HasSuffix(s.Rest, []byte("}")) {
			continue
		}
		var event struct {
			Time, Action, Package, Test string
			Elapsed                     *float64
		}
		if err := json.Unmarshal(s.Rest, &event); err != nil || event.Action == "" {
			s.Failf("a line should be an event of go test -json, not %s", wording.Quote(s.Rest))
		}
		if r.report.Started.IsZero() {
			r.noteStart(event.Time)
		}
		switch status, ends := goStatuses[event.Action]; {
		case event.Test == "" && ends:
			g.endPackage(event.Package, status)
		case event.Test == "":
		case ends:
			result := Result{Time: math.NaN(), Status: status}
			if event.Elapsed != nil {
				if result.Time = *event.Elapsed; result.Time < 0 || result.Time > longestTime {
					s.Failf("the elapsed time should be from 0 to %g, not %v", longestTime, result.Time)
				}
				r.noteDigits(result.Time)
			}
			at, _ := time.Parse(time.RFC3339, event.Time) // it is optional
			g.end(event.Package, event.Test, result, at)
		case event.Action == "run" || event.Action == "pause" || event.Action == "cont":
			test := g.test(event.Package, event.Test)
			test.paused = event.Action == "pause"
			test.parallel = test.parallel || test.paused
		}
	}
	return s.Err
}

func (g *goStream) test(pkg, name string) *goTest {
	if g.open[pkg] == nil {
		g.open[pkg] = map[string]*goTest{}
	}
	if g.open[pkg][name] == nil {
		g.open[pkg][name] = &goTest{name: name, began: g.begun}
		g.begun++
	}
	return g.open[pkg][name]
}

// end adds a test's result. Its Elapsed leaves out the time that it waited for parallel
// subtests, which is put back.
func (g *goStream) end(pkg, name string, result Result, at time.Time) {
	test := g.test(pkg, name)
	delete(g.open[pkg], name)
	result.Time += busyTime(test.subtests)
	result.Time = max(result.Time, test.longest)
	result.Case = g.Number(testname.Case{Class: pkg, Name: name})
	g.add(result)

	const mostLevels = 32 // a subtest's own name may hold slashes
	for range mostLevels {
		cut := strings.LastIndexByte(name, '/')
		if cut < 0 || math.IsNaN(result.Time) {
			return
		}
		if name = name[:cut]; g.open[pkg][name] == nil && strings.Contains(name, "/") {
			continue
		}
		if parent := g.test(pkg, name); test.parallel {
			parent.subtests = append(parent.subtests, span{result.Time, at})
		} else {
			parent.longest = max(parent.longest, result.Time)
		}
		return
	}
}

// busyTime returns for how long any of some subtests ran. Where the ends are unknown, that is the longest.
func busyTime(spans []span) (seconds float64) {
	slices.SortStableFunc(spans, func(a, b span) int { return b.end.Compare(a.end) })
	reached := 0.0 // counting back from the last end
	for _, s := range spans {
		from := 0.0
		if !s.end.IsZero() {
			from = math.Round(100*spans[0].end.Sub(s.end).Seconds()) / 100
		}
		seconds, reached = seconds+max(0, from+s.seconds-max(from, reached)), max(reached, from+s.seconds)
	}
	return seconds
}

// endPackage fails the tests that were running when their package timed out or crashed.
func (g *goStream) endPackage(pkg string, status Status) {
	var running []*goTest
	for _, test := range g.open[pkg] {
		if status == Failed && !test.paused {
			running = append(running, test)
		}
	}
	slices.SortFunc(running, func(a, b *goTest) int { return cmp.Compare(a.began, b.began) })
	for _, test := range running {
		g.add(Result{Time: math.NaN(), Case: g.Number(testname.Case{Class: pkg, Name: test.name}), Status: Failed})
	}
	delete(g.open, pkg)
}
