package testrun

import (
	"bytes"
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tags"
)

// readXML tells JUnit XML from TRX.
func (r *Reader) readXML(src *source.File, text []byte) error {
	t := tags.Scan(text)
	for t.Next() {
		switch string(t.Name) {
		case "testsuites", "testsuite":
			return r.readJUnit(src, t)
		case "TestRun":
			return r.readTRX(src, t)
		case "html", "coverage":
			return ErrNotReport
		}
	}
	if err := t.Err(src); err != nil {
		return err
	}
	return ErrNotReport
}

// maxSuiteName is how much of the end of a suite's name is kept, since each of its cases has a copy.
const maxSuiteName = 256

// A junit is the reader of a JUnit report, however its suites are nested.
type junit struct {
	*Reader
	tags     *tags.Scanner
	clock    clock
	suites   [][]byte
	depth    int      // of the open case, or 0
	subtests []uint32 // the results that may be those of Go's subtests
}

// readJUnit goes on from the report's first tag.
func (r *Reader) readJUnit(src *source.File, t *tags.Scanner) error {
	j := junit{Reader: r, tags: t, clock: clock{src: src, tags: t, report: &r.report}, suites: [][]byte{nil}}
	for more := true; more; more = t.Next() {
		switch name := t.Name; {
		case !t.Opens && string(name) == "testsuite":
			j.suites = j.suites[:len(j.suites)-1]
		case !t.Opens && t.Depth() < j.depth:
			j.depth = 0
		case !t.Opens:
		case string(name) == "testcase":
			if err := j.openCase(); err != nil {
				return err
			}
		case string(name) == "testsuite":
			suite := t.Raw("name")
			j.suites = append(j.suites, bytes.ToValidUTF8(suite[max(0, len(suite)-maxSuiteName):], nil))
			fallthrough
		case string(name) == "testsuites":
			j.clock.noteMark(t.Raw("time"))
			if stamp := t.Raw("timestamp"); stamp != nil {
				r.noteStart(string(stamp))
			}
		case j.depth > 0 && t.Depth() == j.depth+1:
			result := &r.report.Results[len(r.report.Results)-1]
			result.Status = statusAfter(result.Status, name)
		}
	}
	if err := t.Err(src); err != nil {
		return err
	}
	j.clock.settle()
	r.includeSubtests(j.subtests)
	return nil
}

func (j *junit) openCase() (err error) {
	var file, class, name, time []byte
	result := Result{Status: Passed}
	for _, a := range j.tags.Attributes {
		switch string(a.Name) {
		case "name":
			name = a.Value
		case "classname", "class":
			if len(a.Value) > 0 && (class == nil || len(a.Name) > len("class")) {
				class = a.Value
			}
		case "file":
			file = a.Value
		case "time":
			time = a.Value
		case "status", "result": // of GoogleTest and CTest
			if slices.Contains([]string{"notrun", "disabled", "skipped", "suppressed"}, string(a.Value)) {
				result.Status = Skipped
			}
		}
	}
	suite := j.suites[len(j.suites)-1]
	result.Case, j.depth = j.number(suite, file, class, name, tags.Unescape), j.tags.Depth()
	if result.Time, err = j.clock.read(time); err != nil {
		return err
	}
	// pytest's names are unique, and its plugins write a try that failed as a case that passed.
	if try := j.earlier(result.Case); try != nil && try.Status == Passed && string(suite) == "pytest" {
		try.Status = Failed
	}
	if bytes.HasPrefix(name, []byte("Test")) && bytes.IndexByte(name, '/') > 0 {
		j.subtests = append(j.subtests, uint32(len(j.report.Results)))
	}
	j.add(result)
	return nil
}

// statusAfter returns the status of a case that has one more child. Those for retries are Surefire's.
func statusAfter(status Status, child []byte) Status {
	switch string(child) {
	case "failure", "error":
		return Failed
	case "flakyFailure", "flakyError", "rerunFailure", "rerunError":
		return max(status, Flaky)
	case "skipped":
		if status != Failed {
			return Skipped
		}
	}
	return status
}

// includeSubtests makes each Go test last as long as its longest subtest. Go's own
// figure leaves out those that are parallel, and JUnit XML does not say which they are.
func (r *Reader) includeSubtests(results []uint32) {
	if len(results) == 0 {
		return
	}
	longest := map[[2]string]float64{}
	for _, at := range results {
		result := r.report.Results[at]
		c := r.Cases[result.Case]
		if key := [2]string{c.Class, c.Parent()}; result.Time > longest[key] {
			longest[key] = result.Time
		}
	}
	for i, result := range r.report.Results {
		c := r.Cases[result.Case]
		r.report.Results[i].Time = max(result.Time, longest[[2]string{c.Class, c.Name}])
	}
}
