package render

import (
	"strings"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// HourSeconds is how many seconds an hour has.
const HourSeconds = 3600

// InHours returns the solve, whose costs are seconds, as it would be in hours.
func (solve Solve) InHours() Solve {
	solve.Unit, solve.Result, solve.InputOrder = "h", inHours(solve.Result), inHours(solve.InputOrder)
	solve.hours = true
	return solve
}

func inHours(result *minsumv1.Result) *minsumv1.Result {
	if result == nil {
		return nil
	}
	r := proto.CloneOf(result)
	r.Objective, r.LowerBound, r.GreedyObjective = r.Objective/HourSeconds, r.LowerBound/HourSeconds, r.GreedyObjective/HourSeconds
	for _, times := range [][]float64{r.GetStarts(), r.GetSpent()} {
		for i := range times {
			times[i] /= HourSeconds
		}
	}
	return r
}

// scale returns how many of the problem's units of time make one that is shown.
func (solve Solve) scale() float64 {
	if solve.hours {
		return HourSeconds
	}
	return 1
}

// timed reports whether to show when each item starts and finishes.
func (solve Solve) timed() bool { return staffed(solve.Result) || solve.Dates != nil }

// start returns that of the item at a position.
func (solve Solve) start(i int) float64 {
	if staffed(solve.Result) {
		return solve.Result.GetStarts()[i]
	}
	return last(solve.Result.GetSpent()[:i])
}

// span words the start and the finish of some work: as dates, if there is a calendar.
func (solve Solve) span(start, finish float64) (first, last string) {
	if solve.Dates == nil {
		return Number(start), Number(finish)
	}
	return solve.Dates.Span(start*solve.scale(), finish*solve.scale())
}

// dueDate words a due time.
func (solve Solve) dueDate(due float64) string {
	if solve.Dates == nil {
		return Number(due)
	}
	return solve.Dates.Due(due * solve.scale())
}

// time words a span of a schedule, in its unit if that is known, and under a calendar in working days.
func (solve Solve) time(amount float64) string {
	if solve.Dates != nil {
		return Number(solve.Dates.Days(amount*solve.scale())) + " d"
	}
	return strings.TrimSpace(Number(amount) + " " + solve.Unit)
}

// moment words when something is finished.
func (solve Solve) moment(finish float64) string {
	if _, day := solve.span(finish, finish); solve.Dates != nil {
		return "on " + day + ", after " + solve.time(finish) + " of work"
	}
	return "after " + solve.time(finish)
}
