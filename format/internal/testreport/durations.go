package testreport

import (
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/api"
)

// SetDurations gives the items of a cover the costs that
// Options.Durations hold. Cases that share a name add up. An item without
// a duration keeps the one from past runs, or takes the median of the others.
func SetDurations(src *source.File) error {
	cover := src.Outcome.Problem.GetCover()
	if len(src.Options.Durations) == 0 {
		return nil
	} else if cover == nil {
		return src.Errorf(0, "--durations is for the tests of a cover, and this file holds another kind of problem")
	}
	var t timings
	for _, file := range src.Options.Durations {
		if err := t.read(file, src); err != nil {
			return err
		}
		if first, last := t.units[0], t.units[len(t.units)-1]; last != first {
			return &source.Error{File: file.Name, Message: "the durations are not known to be in the same unit as those before; name it with --unit"}
		}
	}
	report := src.Outcome.Named(src.Options.Durations[0].Name)
	if more := len(src.Options.Durations) - 1; more > 0 {
		report.Name += " and " + wording.Counted(more, "other file")
	}

	items := cover.GetItems()
	names := api.Names(items)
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
		if costs[i] == 0 && src.Outcome.Remembers && src.Outcome.Unit == t.units[0] {
			costs[i] = items[i].GetCost()
		}
		if costs[i] > 0 {
			known = append(known, costs[i])
		} else {
			missing = append(missing, names[i])
		}
	}

	usual := 1.0
	if src.Outcome.Unit = ""; len(known) > 0 {
		usual, src.Outcome.Unit = amount.Median(known), t.units[0]
		report.Notef(0, "durations for %d of %s", len(known), wording.Counted(len(items), "test"))
	}
	if len(known) == 0 && len(missing) > 0 {
		report.Warnf(0, "no test has a duration here, so every test costs 1; the tests have names such as %s", wording.Quote(missing[0]))
	} else if len(missing) > 0 {
		report.Warnf(0, "no duration is given for %s; the median, %.6g%s, is assumed", wording.Some(missing), usual, src.Outcome.Unit)
	}
	if zeros > 0 {
		report.Notef(0, "a duration of 0, as for %s, counts as half the report's resolution", wording.Counted(zeros, "test"))
	}
	if src.Options.Only == nil {
		t.warnOfLeftOver(report, leftOver)
	}
	if src.Outcome.Cases == nil {
		src.Outcome.Cases = make([]testname.Case, len(items))
		for i, cases := range matched {
			if len(cases) > 0 {
				src.Outcome.Cases[i] = t.cases[cases[0]]
			}
		}
	}
	for i, item := range items {
		if item.Cost = &costs[i]; costs[i] == 0 {
			costs[i] = usual
		}
	}
	return nil
}

func (t *timings) warnOfLeftOver(report *source.File, leftOver []int) {
	var names []string
	for _, c := range leftOver {
		names = append(names, t.cases[c].String())
	}
	if names = slices.Compact(names); len(names) > 0 {
		report.Warnf(0, "no coverage is found for %s; such tests are not in the order", wording.Some(names))
	}
}
