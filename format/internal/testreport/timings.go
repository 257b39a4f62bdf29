package testreport

import (
	"bytes"
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/runes"
	"golang.org/x/text/transform"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
)

// maxSuiteName is how much of the end of a suite's name is kept.
const maxSuiteName = 256

// readJUnit reads the test cases of a JUnit report, however its suites are nested.
func (t *timings) readJUnit(src *source.File) error {
	// The output of tests brings control characters with it, which XML forbids.
	controls := runes.Predicate(func(r rune) bool { return r < ' ' && r != '\n' && r != '\t' })
	d := decode.NewXML(transform.NewReader(src.Text, runes.Remove(controls)))

	numbers := src.Options.Amounts
	times := numbers.Column(amount.Cost, amount.Hint{Unit: amount.Second})
	suites, found := []string{""}, false
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return src.Errorf(syntax.Line, "the XML is damaged or cut short: %.200s", syntax.Msg)
		} else if err != nil {
			return err
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "testsuite" {
			suites = suites[:len(suites)-1]
		}
		start, _ := token.(xml.StartElement)
		value := func(name string) string { return decode.Attribute(start, name) }
		switch start.Name.Local {
		case "testsuites":
			found = true
		case "testsuite":
			name := value("name") // it is copied for each of its cases
			suites, found = append(suites, name[max(0, len(name)-maxSuiteName):]), true
		case "testcase":
			t.cases = append(t.cases, testname.Case{
				Suite: suites[len(suites)-1], File: value("file"), Class: cmp.Or(value("classname"), value("class")), Name: value("name"),
			})
			// A lone comma is decimal: where it parts thousands, decimals follow.
			time := sheet.Cell{Place: sheet.Place{Line: d.Line()}, Text: []byte(strings.TrimSpace(value("time"))), Exact: true}
			if err := times.Add(time); err != nil {
				return err
			}
		}
	}
	if !found {
		return src.Errorf(0, "this XML is not a JUnit report: it has no testsuite element")
	}
	err := numbers.Settle()
	t.add(times.Values, times.Step, "s")
	return err
}

func isGoTestJSON(head []byte) bool {
	return head[0] == '{' || bytes.Contains(head, []byte("\n{\"")) && bytes.Contains(head, []byte(`"Action":`))
}

// readGoTest reads the events of go test -json. Other lines, such as those of
// the compiler, are passed over.
func (t *timings) readGoTest(src *source.File) error {
	var times []float64
	s, found := src.Scan(), false
	step := 0.01 // go test prints two decimals, and JSON drops the zeros
	for s.NextRecord("") {
		if s.Rest[0] != '{' {
			continue
		}
		var event struct {
			Action, Package, Test string
			Elapsed               *float64
		}
		if err := json.Unmarshal(s.Rest, &event); err != nil || event.Action == "" {
			s.Failf("a line should be an event of go test -json, not %s", wording.Quote(s.Rest))
		}
		if found = true; event.Test == "" || event.Action != "pass" && event.Action != "fail" && event.Action != "skip" {
			continue
		}
		time := math.NaN()
		if event.Elapsed != nil {
			if time = *event.Elapsed; time < 0 {
				s.Failf("the elapsed time should be 0 or more, not %v", time)
			}
			_, decimals, _ := strings.Cut(strconv.FormatFloat(time, 'f', -1, 64), ".")
			step = min(step, math.Pow10(-min(len(decimals), 9)))
		}
		t.cases, times = append(t.cases, testname.Case{Class: event.Package, Name: event.Test}), append(times, time)
	}
	if !found {
		s.Failf("the file has no event of go test -json")
	}
	t.add(times, step, "s")
	return s.Err
}

// readTable reads a table of names and durations.
func (t *timings) readTable(src *source.File) error {
	names, column, err := table.Durations(src)
	if err != nil {
		return err
	}
	for _, name := range names {
		t.cases = append(t.cases, testname.Case{Name: name})
	}
	seconds := column.Unit.Seconds()
	if seconds == 0 {
		t.add(column.Values, column.Step, column.Unit.String())
		return nil
	}
	for i := range column.Values {
		column.Values[i] *= seconds
	}
	t.add(column.Values, column.Step*seconds, "s")
	return nil
}
