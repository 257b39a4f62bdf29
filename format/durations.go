package format

import (
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/testname"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// timings are the cases of some timing reports.
type timings struct {
	cases []testname.Case
	times []float64 // NaN where a case has none; never 0
	units []string  // of each report
	zeros []bool    // whether the report said 0
}

// add takes in the times of one report's cases, whose last digit is worth step.
func (t *timings) add(times []float64, step float64, unit string) {
	for _, time := range times {
		if t.zeros = append(t.zeros, time == 0); time == 0 {
			time = step / 2
		}
		t.times = append(t.times, time)
	}
	t.units = append(t.units, unit)
}

func (t *timings) read(file File, main *source) error {
	src, err := open(file, main.options.forSideFile(), main.input)
	if err != nil {
		return err
	}
	read := t.readTable
	if src.workbook == nil {
		head, err := src.head()
		switch {
		case err != nil:
			return err
		case len(head) == 0:
			return src.errorf(0, "the file is empty")
		case head[0] == '<':
			read = t.readJUnit
		case isGoTestJSON(head):
			read = t.readGoTest
		}
	}
	if err := read(src); err != nil {
		return ioError(src.name, err)
	}
	src.warnOfGuess()
	return nil
}

// setDurations gives the items of a cover, which is nil for other problems, the
// costs that Options.Durations hold. Cases that share a name add up. An item without
// a duration takes the median of the others.
func setDurations(src *source, cover *minsumv1.CoverProblem) error {
	if cover == nil {
		return src.errorf(0, "--durations is for the tests of a cover, and this file holds another kind of problem")
	}
	var t timings
	for _, file := range src.options.Durations {
		if err := t.read(file, src); err != nil {
			return err
		}
		if first, last := t.units[0], t.units[len(t.units)-1]; last != first {
			return &Error{File: file.Name, Message: "the durations are not known to be in the same unit as those before; name it with --unit"}
		}
	}
	report := &source{name: src.options.Durations[0].Name, input: src.input}
	if more := len(src.options.Durations) - 1; more > 0 {
		report.name += " and " + counted(more, "other file")
	}

	items := cover.GetItems()
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.GetName()
	}
	matched, leftOver := testname.Match(names, t.cases)
	costs, known, missing, zeros := make([]float64, len(items)), []float64(nil), []string(nil), 0
	for i, cases := range matched {
		for _, c := range cases {
			if !math.IsNaN(t.times[c]) {
				costs[i] += t.times[c]
			}
		}
		if slices.ContainsFunc(cases, func(c int) bool { return t.zeros[c] }) {
			zeros++
		}
		if costs[i] > 0 {
			known = append(known, costs[i])
		} else {
			missing = append(missing, names[i])
		}
	}

	usual := 1.0
	if src.input.Unit = ""; len(known) > 0 {
		slices.Sort(known)
		usual, src.input.Unit = known[(len(known)-1)/2]/2+known[len(known)/2]/2, t.units[0]
		report.notef(0, "durations for %d of %s", len(known), counted(len(items), "test"))
	}
	if len(known) == 0 && len(missing) > 0 {
		report.warnf(0, "no test has a duration here, so every test costs 1; the tests have names such as %s", quote(missing[0]))
	} else if len(missing) > 0 {
		report.warnf(0, "no duration is given for %s; the median, %.6g%s, is assumed", some(missing), usual, src.input.Unit)
	}
	if zeros > 0 {
		report.notef(0, "a duration of 0, as for %s, counts as half the report's resolution", counted(zeros, "test"))
	}
	t.warnOfLeftOver(report, leftOver)
	for i, item := range items {
		if item.Cost = &costs[i]; costs[i] == 0 {
			costs[i] = usual
		}
	}
	return nil
}

func (t *timings) warnOfLeftOver(report *source, leftOver []int) {
	var names []string
	for _, c := range leftOver {
		names = append(names, t.cases[c].String())
	}
	if names = slices.Compact(names); len(names) > 0 {
		report.warnf(0, "no coverage is found for %s; such tests are not in the order", some(names))
	}
}
