package render

import (
	"math"
	"strings"

	"github.com/minsum/minsum/internal/words"
)

// A column is one of the table's, after the item.
type column struct {
	heading string
	cell    func(position int) string
}

// columns returns those that suit the family, under the file's own words.
func (solve Solve) columns() (columns []column) {
	r, p, w := solve.Result, solve.problem, solve.words
	spent, gained := r.GetSpent(), r.GetGained()
	add := func(heading string, cell func(int) string) { columns = append(columns, column{heading, cell}) }
	gain := func(i int) float64 { return gained[i] - last(gained[:i]) }
	if p.GetColoring() != nil { // what is spent is the colour, and an item has no cost of its own
		add(w.Weight, func(i int) string { return Number(gain(i)) })
		add("colour", func(i int) string { return Number(spent[i]) })
		return columns
	}

	if roster := RosterOf(p); staffed(r) && (TeamSize(p) > 1 || roster != nil || p == nil) {
		add(w.Worker, func(i int) string { return roster.Label(r.GetWorkers()[i]) })
	}
	if solve.dates != nil {
		add("days", func(i int) string { return Number(solve.dates.Days(spent[i] - solve.start(i))) })
	} else {
		add(w.Cost, func(i int) string { return solve.figure(spent[i] - solve.start(i)) })
	}
	switch variables := p.GetFormula().GetVariables(); {
	case variables != nil:
		add("chance", func(i int) string { return Number(100*variables[r.GetOrder()[i]].GetProbability()) + "%" })
	case solve.file.GetFailures():
		add("chance", func(i int) string { return Number(100*gain(i)) + "%" })
	default:
		add(solve.gainHeading(), func(i int) string { return Number(gain(i)) })
	}
	if solve.timed() || p.GetSchedule() != nil {
		add("start", func(i int) string { start, _ := solve.span(solve.start(i), spent[i]); return start })
		add("finish", func(i int) string { _, finish := solve.span(solve.start(i), spent[i]); return finish })
	} else {
		add("so far", func(i int) string { return solve.figure(spent[i]) })
	}
	if p.GetSchedule() == nil && last(gained) > 0 {
		add(solve.shareHeading(), func(i int) string { return words.Percent(gained[i]/last(gained), math.Floor) })
	}
	if solve.hasDues() {
		add("due", solve.dueCell)
	}
	if len(solve.late()) > 0 {
		add("late by", solve.lateCell)
	}
	return columns
}

func (solve Solve) gainHeading() string {
	switch w := solve.words; {
	case solve.problem.GetCover() != nil:
		return "new " + strings.ToLower(w.Weight)
	case solve.problem.GetSearch() != nil:
		return w.Weight + " reached"
	default:
		return w.Weight
	}
}

func (solve Solve) shareHeading() string {
	switch p := solve.problem; {
	case solve.file.GetFailures():
		return "found"
	case p.GetCover() != nil:
		return "covered"
	case p.GetFormula() != nil:
		return "settled"
	}
	return "share"
}

func (solve Solve) dueCell(i int) string {
	if due, ok := solve.due(i); ok {
		return solve.dueDate(due)
	}
	return ""
}

func (solve Solve) lateCell(i int) string {
	switch late := solve.lateness(i); {
	case late == 0:
		return ""
	case solve.dates != nil:
		return solve.time(late)
	default:
		return solve.figure(late)
	}
}

func (solve Solve) reasons() *words.Reasons {
	reasons := words.NewReasons(solve.file, solve.Result, solve.labelAt)
	if solve.dates != nil {
		reasons.Dates = solve.dates
	}
	return reasons
}
