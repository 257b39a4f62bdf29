// Package words says what a problem's parts are called, and puts figures and reasons
// into sentences. The command's table and a saved sheet share it.
package words

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Words are the file's own where it has some, and else the family's.
type Words struct {
	Item, Cost, Weight string // as headings
	Worker             string
	Objective          string // what a better order has less of

	file  *minsumv1.ConvertResponse
	unit  unit
	scale float64 // how many of the problem's units of cost make one that is shown
}

// A unit is one of time, as in "3 days" and "9 a day".
type unit struct{ one, rate string }

var units = map[string]unit{
	"ns": {"nanosecond", "a nanosecond"}, "µs": {"microsecond", "a microsecond"}, "ms": {"millisecond", "a millisecond"}, "s": {"second", "a second"},
	"min": {"minute", "a minute"}, "h": {"hour", "an hour"}, "d": {"day", "a day"}, "w": {"week", "a week"}, "mo": {"month", "a month"},
}

// hourSeconds is how many seconds an hour has.
const hourSeconds = 3600

// For returns the words for a problem and what else Convert has said of its file.
func For(file *minsumv1.ConvertResponse) Words {
	problem := file.GetProblem()
	w := Words{Item: "item", Cost: "cost", Weight: "weight", Worker: "worker", Objective: "cost", file: file, unit: units[file.GetUnit()], scale: 1}
	switch {
	case problem.GetSchedule() != nil:
		w.Item, w.Cost, w.Objective = "task", "duration", "cost of delay"
	case file.GetFailures():
		w.Objective = "expected time to the first failure"
	case problem.GetCover() != nil:
		w.Objective = "waiting for coverage"
	case problem.GetFormula() != nil:
		w.Item, w.Objective = "part", "expected cost"
	case problem.GetSearch() != nil:
		w.Item, w.Worker, w.Objective = "road", "crew", "waiting to be reached"
	case problem.GetColoring() != nil:
		w.Objective = "waiting"
	}
	if file.GetTests() {
		w.Item = "test"
	}
	own := file.GetVocabulary()
	w.Item, w.Cost, w.Weight = cmp.Or(own.GetItem(), w.Item), cmp.Or(own.GetCost(), w.Cost), cmp.Or(own.GetWeight(), w.Weight)
	if file.GetShowHours() {
		w.unit, w.scale = units["h"], hourSeconds
	}
	if w.unit.one != "" {
		w.Cost = w.unit.one + "s"
	}
	return w
}

// Shown returns a cost, a time or an objective in the unit in which it is shown.
func (w Words) Shown(cost float64) float64 { return cost / w.scale }

// Amount words a cost or a time, with its unit if that is known.
func (w Words) Amount(cost float64) string {
	if w.unit.one == "" {
		return Figure(cost)
	}
	return Count(w.Shown(cost), w.unit.one+"s")
}

// HasUnit reports whether the costs are known to be times.
func (w Words) HasUnit() bool { return w.unit.one != "" }

// CountsThings reports whether the weights are numbers of things, such as lines or people.
func (w Words) CountsThings() bool {
	name := strings.ToLower(w.Weight)
	return name == "people" || strings.HasSuffix(name, "s") && !strings.HasSuffix(name, "ss") && (w.file.GetTests() || !strings.Contains(name, " "))
}

// Count words a number of things, given their plural.
func Count(n float64, things string) string {
	if n != 1 {
		return grouped(Figure(n)) + " " + things
	}
	for _, ending := range [][2]string{{"people", "person"}, {"ches", "ch"}, {"ies", "y"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(things, ending[0]); ok {
			return "1 " + stem + ending[1]
		}
	}
	return "1 " + things
}

// grouped puts commas between the thousands of a whole number.
func grouped(figure string) string {
	for at := len(figure) - 3; at > 0 && strings.Trim(figure, "0123456789,") == ""; at -= 3 {
		figure = figure[:at] + "," + figure[at:]
	}
	return figure
}

// Figure writes a number to four digits, or to a whole number if that has more.
func Figure(v float64) string {
	if size := math.Abs(v); size >= 999.95 && size < 1e15 {
		return strconv.FormatFloat(math.Round(v), 'f', 0, 64)
	}
	return strconv.FormatFloat(v+0, 'g', 4, 64)
}

// Floor is [Figure] for a lower bound, which must not be rounded up.
func Floor(v float64) string {
	figure := Figure(v)
	if shown, _ := strconv.ParseFloat(figure, 64); shown > v {
		step := math.Pow(10, math.Floor(math.Log10(v))-3)
		if v < 1e15 {
			step = min(step, 1)
		}
		return Figure(shown - step)
	}
	return figure
}

// Percent writes a fraction, rounded up or down so that the claim it makes stays true.
func Percent(fraction float64, round func(float64) float64) string {
	scale := 10.0
	if fraction < 0.01 {
		scale = 1000
	}
	// Rounding off the last digits first keeps an exact 29% from becoming 28.9%.
	scaled := math.Round(fraction*100*scale*1e9) / 1e9
	return strconv.FormatFloat(round(scaled)/scale, 'f', -1, 64) + "%"
}
