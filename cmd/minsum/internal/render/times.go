package render

import (
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/words"
)

// figure writes a cost or a time in the unit that is shown.
func (solve Solve) figure(cost float64) string { return Number(solve.words.Shown(cost)) }

// timed reports whether to show when each item starts and finishes.
func (solve Solve) timed() bool { return staffed(solve.Result) || solve.dates != nil }

// start returns that of the item at a position.
func (solve Solve) start(i int) float64 {
	_, start := api.Slot(solve.Result, i)
	return start
}

// span words the start and the finish of some work: as dates, if there is a calendar.
func (solve Solve) span(start, finish float64) (first, last string) {
	if solve.dates == nil {
		return solve.figure(start), solve.figure(finish)
	}
	return solve.dates.Span(start, finish)
}

// dueDate words a due time.
func (solve Solve) dueDate(due float64) string {
	if solve.dates == nil {
		return solve.figure(due)
	}
	return solve.dates.Due(due)
}

// time words a span of a schedule, in its unit if that is known, and under a calendar in working days.
func (solve Solve) time(amount float64) string {
	if solve.dates != nil {
		return words.Count(solve.dates.Days(amount), "days")
	}
	return solve.words.Amount(amount)
}

// moment words when something is finished.
func (solve Solve) moment(finish float64) string {
	if _, day := solve.span(finish, finish); solve.dates != nil {
		return "on " + day + ", after " + solve.time(finish) + " of work"
	}
	return "after " + solve.time(finish)
}
