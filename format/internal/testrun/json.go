package testrun

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
)

// ctrf is a report in the Common Test Report Format. Its times are milliseconds.
type ctrf struct {
	Results struct {
		Summary struct{ Start any }
		Tests   []struct {
			Name, Status, FilePath string
			Duration               *float64
			Suite                  any // a name, or a list of them
			Flaky, Flake           bool
			Retries, Retry         float64
		}
	}
}

// readJSON tells CTRF from the file of pytest-split.
func (r *Reader) readJSON(src *source.File, text []byte) error {
	var report ctrf
	err := json.Unmarshal(text, &report)
	lines := source.LineCounter{Text: text}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return src.Errorf(lines.LineAt(int(syntax.Offset)), "the JSON is damaged or cut short: %.200v", err)
	} else if report.Results.Tests == nil {
		return r.readSplit(src, text)
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return src.Errorf(lines.LineAt(int(wrong.Offset)), "in CTRF, %.100s cannot be this %.100s", strings.ToLower(wrong.Field), wrong.Value)
	}
	return r.readCTRF(src, &report)
}

// ctrfStatuses lacks those that count as skipped: skipped, pending and other.
var ctrfStatuses = map[string]Status{"passed": Passed, "failed": Failed}

func (r *Reader) readCTRF(src *source.File, report *ctrf) error {
	if start, _ := report.Results.Summary.Start.(float64); start > 0 && start < math.MaxInt64 {
		r.report.Started = time.UnixMilli(int64(start))
	}
	r.report.Step = 1e-3
	for _, test := range report.Results.Tests {
		if test.Name == "" {
			return ErrNotReport
		}
		result := Result{Time: math.NaN(), Status: ctrfStatuses[strings.ToLower(test.Status)]}
		if result.Status == Passed && (test.Flaky || test.Flake || test.Retries > 0 || test.Retry > 0) {
			result.Status = Flaky
		}
		if test.Duration != nil && *test.Duration != -1 { // Playwright's mark for a test that never began
			result.Time = *test.Duration / 1000
		}
		suite, _ := test.Suite.(string)
		levels, _ := test.Suite.([]any)
		for _, level := range levels {
			name, _ := level.(string)
			suite = strings.TrimSpace(suite + " " + name)
		}
		if err := r.addTimed(src, testname.Case{Suite: suite, File: test.FilePath, Name: test.Name}, result); err != nil {
			return err
		}
	}
	return nil
}

// readSplit reads .test_durations: an object from each test to its seconds, or in early versions a list of such pairs.
func (r *Reader) readSplit(src *source.File, text []byte) error {
	var (
		seconds = map[string]float64{}
		pairs   [][2]any
	)
	if json.Unmarshal(text, &seconds) != nil && json.Unmarshal(text, &pairs) != nil {
		return ErrNotReport
	}
	for _, pair := range pairs {
		name, named := pair[0].(string)
		time, timed := pair[1].(float64)
		if seconds[name] = time; !named || !timed {
			return ErrNotReport
		}
	}
	r.report.Step = 1e-3 // its times have all the digits of a double, unless they were edited
	for _, name := range slices.Sorted(maps.Keys(seconds)) {
		if err := r.addTimed(src, testname.Case{Name: name}, Result{Time: seconds[name], Status: Passed}); err != nil {
			return err
		}
	}
	return nil
}

// addTimed adds a result whose time is any number from JSON.
func (r *Reader) addTimed(src *source.File, c testname.Case, result Result) error {
	if result.Time < 0 || result.Time > longestTime {
		return src.Errorf(0, "the duration of %s should be from 0 to %g s, not %v s", wording.Quote(c.Name), longestTime, result.Time)
	}
	result.Case = r.Number(c)
	r.noteDigits(result.Time)
	r.add(result)
	return nil
}
