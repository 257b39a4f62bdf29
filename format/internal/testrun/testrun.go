// Package testrun reads the report of one run of tests: how each case ended, and how
// long it took.
package testrun

import (
	"bytes"
	"errors"
	"math"
	"time"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/internal/lazy"
)

// A Status is how a case ended. Of two, the greater is the worse.
type Status uint8

// The statuses. A flaky case failed, and then passed a retry.
const (
	Skipped Status = iota
	Passed
	Flaky
	Failed
)

// A Result is one execution of a case.
type Result struct {
	Time   float64 // in seconds; NaN if the report gives none
	Case   uint32  // a position in [Reader.Cases]
	Status Status
}

// A Report is what one file says.
type Report struct {
	Results []Result
	Step    float64   // what the finest digit of any time is worth
	Started time.Time // zero if the report does not say
}

// A Reader reads reports one after another, and numbers their cases. The zero value is ready.
type Reader struct {
	Cases []testname.Case

	keys   intern.Table
	key    []byte
	text   bytes.Buffer
	report Report

	latest []int32 // the position of each case's last result; see [Reader.earlier]
}

// Formats lists what [Reader.Read] reads, for messages.
const Formats = "JUnit XML, TRX, CTRF, go test -json, pytest-split's .test_durations"

// ErrNotReport is the error for a file in none of the [Formats].
var ErrNotReport = errors.New("this is in none of the formats of test reports that are read: " + Formats + ", or a table")

var jsonStart = lazy.Regexp(`\A(\{|\[\s*[\[\]{])`)

// MayRead reports whether a text, which is not empty, starts as a report does and as no table does.
func MayRead(head []byte) bool { return head[0] == '<' || jsonStart().Match(head) || isGoTest(head) }

var ctrfStart = lazy.Regexp(`\A\{\s*"(results"\s*:\s*\{|reportFormat")`)

// Recognise names the format of a text that is surely a report, or returns "".
func Recognise(head []byte) string {
	switch {
	case head[0] == '<' && bytes.Contains(head, []byte("<testsuite")):
		return "JUnit"
	case head[0] == '<' && bytes.Contains(head, []byte("<TestRun")):
		return "TRX"
	case ctrfStart().Match(head):
		return "CTRF"
	case isGoTest(head):
		return "go test"
	}
	return ""
}

// Read reads a report, which is valid until the next call. The head of its text must pass [MayRead].
func (r *Reader) Read(src *source.File, head []byte) (_ *Report, err error) {
	r.report = Report{Results: r.report.Results[:0], Step: 1}
	if isXML := head[0] == '<'; !isXML && isGoTest(head) {
		err = r.readGoTest(src)
	} else if r.text.Reset(); isXML {
		err = r.whole(src, r.readXML)
	} else {
		err = r.whole(src, r.readJSON)
	}
	return &r.report, err
}

func (r *Reader) whole(src *source.File, read func(*source.File, []byte) error) error {
	if _, err := r.text.ReadFrom(src.Text); err != nil {
		return err
	}
	return read(src, r.text.Bytes())
}

// number returns the number of a case, whose parts go through decode if it is new.
// The suite tells cases apart only where nothing else does, since some runners put
// the time or the shard in its name.
func (r *Reader) number(suite, file, class, name []byte, decode func([]byte) string) uint32 {
	r.key = append(append(append(append(append(r.key[:0], file...), 0), class...), 0), name...)
	if len(file) == 0 && (len(class) == 0 || bytes.Equal(class, name)) {
		r.key = append(append(r.key, 0), suite...)
	}
	number, fresh := r.keys.Add(r.key)
	if fresh {
		r.Cases = append(r.Cases, testname.Case{Suite: decode(suite), File: decode(file), Class: decode(class), Name: decode(name)})
		r.latest = append(r.latest, 0)
	}
	return number
}

// Number returns the position of a case in r.Cases, to which it is added if it is new.
func (r *Reader) Number(c testname.Case) uint32 {
	return r.number([]byte(c.Suite), []byte(c.File), []byte(c.Class), []byte(c.Name), func(text []byte) string { return string(text) })
}

func (r *Reader) add(result Result) {
	r.latest[result.Case] = int32(len(r.report.Results))
	r.report.Results = append(r.report.Results, result)
}

// earlier returns the last result of a case in this report, or nil.
func (r *Reader) earlier(number uint32) *Result {
	if at := int(r.latest[number]); at < len(r.report.Results) && r.report.Results[at].Case == number {
		return &r.report.Results[at]
	}
	return nil
}

// noteStart keeps the earliest of the times that a report gives. One without a zone is
// taken as UTC, so that every machine reads it alike.
func (r *Reader) noteStart(text string) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05 MST", "2006-01-02T15:04:05Z0700", time.DateTime} {
		if at, err := time.ParseInLocation(layout, text, time.UTC); err == nil {
			if at.Unix() > 0 && (r.report.Started.IsZero() || at.Before(r.report.Started)) {
				r.report.Started = at
			}
			return
		}
	}
}

// longestTime, in seconds, is beyond any test and keeps sums of times within the solver's range.
const longestTime = 1e50

// finestStep is a nanosecond, which no runner's clock outdoes.
const finestStep = 1e-9

// noteDigits lowers the report's step to the last digit of a time from JSON, which drops final zeros.
func (r *Reader) noteDigits(time float64) {
	for r.report.Step > 2*finestStep {
		if steps := time / r.report.Step; !(math.Abs(steps-math.Round(steps)) > 1e-12*steps) {
			return
		}
		r.report.Step /= 10
	}
}
