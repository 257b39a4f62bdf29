package words

import (
	"cmp"
	"math"
	"strings"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Dates turn times into dates such as "2027-03-01".
type Dates interface {
	Span(start, finish float64) (first, last string)
	Due(time float64) string
}

// Reasons puts those of a result into words.
type Reasons struct {
	Words
	Dates Dates // nil without a calendar

	result    *minsumv1.Result
	label     func(position int) string
	positions map[uint32]int
}

// NewReasons takes a function that writes the item at a position.
func NewReasons(file *minsumv1.ConvertResponse, result *minsumv1.Result, label func(position int) string) *Reasons {
	return &Reasons{Words: For(file), result: result, label: label}
}

// At returns the reason for a position, or "" if there is none.
func (r *Reasons) At(position int) string {
	if position >= min(len(r.result.GetReasons()), len(r.result.GetOrder())) {
		return ""
	}
	reason := r.result.GetReasons()[position]
	switch value := reason.GetValue(); reason.GetKind() {
	case minsumv1.ReasonKind_REASON_KIND_SEARCH:
		return "no one reason; the search put it here"
	case minsumv1.ReasonKind_REASON_KIND_RUNNING:
		return "under way"
	case minsumv1.ReasonKind_REASON_KIND_FIRST:
		return "put first"
	case minsumv1.ReasonKind_REASON_KIND_BEST_RETURN:
		return r.best(value, "is left")
	case minsumv1.ReasonKind_REASON_KIND_BEST_READY:
		return r.best(value, "can start")
	case minsumv1.ReasonKind_REASON_KIND_UNBLOCKS:
		if r.file.GetProblem().GetSearch() != nil {
			return "leads to " + r.other(reason)
		}
		return "unblocks " + r.other(reason)
	case minsumv1.ReasonKind_REASON_KIND_WAITS_FOR:
		if value > 0 {
			return "waits for " + r.other(reason) + ", and then " + r.Amount(value)
		}
		return "waits for " + r.other(reason)
	case minsumv1.ReasonKind_REASON_KIND_RELEASE:
		if r.Dates != nil {
			first, _ := r.Dates.Span(value, value+r.file.GetCalendar().GetDayLength())
			return "cannot start before " + r.day(first)
		}
		return "cannot start before " + r.Amount(value)
	case minsumv1.ReasonKind_REASON_KIND_DUE:
		return r.due(value)
	case minsumv1.ReasonKind_REASON_KIND_GAIN:
		return r.gain(r.result.GetOrder()[position], value)
	case minsumv1.ReasonKind_REASON_KIND_NO_GAIN:
		return "adds nothing"
	case minsumv1.ReasonKind_REASON_KIND_CONFLICT:
		return "conflicts with " + r.other(reason)
	case minsumv1.ReasonKind_REASON_KIND_NO_CONFLICT:
		return "fits the first colour"
	}
	return ""
}

// other returns the label of the item that a reason speaks of.
func (r *Reasons) other(reason *minsumv1.Reason) string {
	if r.positions == nil {
		r.positions = make(map[uint32]int, len(r.result.GetOrder()))
		for i, item := range r.result.GetOrder() {
			r.positions[item] = i
		}
	}
	for _, item := range reason.GetItems() {
		if position, listed := r.positions[item]; listed {
			return r.label(position)
		}
	}
	return "another " + r.Item
}

func (r *Reasons) best(density float64, rivals string) string {
	if math.IsInf(density, 1) {
		return "takes no time"
	}
	rate, scale := cmp.Or(r.unit.rate, "per unit of "+strings.ToLower(r.Cost)), r.scale
	if r.Dates != nil {
		rate, scale = "a day", r.file.GetCalendar().GetDayLength()
	} else if r.unit.rate == "" && strings.Contains(strings.ToLower(r.Cost), "point") {
		rate = "a point"
	}
	return Figure(density*scale) + " " + rate + ", the best return of what " + rivals
}

func (r *Reasons) due(time float64) string {
	switch {
	case r.Dates != nil:
		return "due " + r.day(r.Dates.Due(time))
	case time <= 0:
		return "overdue"
	case r.HasUnit():
		return "due in " + r.Amount(time)
	}
	return "due at " + r.Amount(time)
}

// day writes a date as people say it, with its year unless that is the plan's first.
func (r *Reasons) day(date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if first, _ := r.Dates.Span(0, 0); err != nil {
		return date
	} else if strings.HasPrefix(first, day.Format("2006-")) {
		return day.Format("2 January")
	}
	return day.Format("2 January 2006")
}

func (r *Reasons) gain(item uint32, weight float64) string {
	name := strings.ToLower(r.Weight)
	switch p, notes := r.file.GetProblem(), r.file.GetItemNotes(); {
	case int(item) < len(notes) && notes[item] != "":
		return notes[item]
	case r.file.GetFailures():
		return Figure(100*weight) + "% chance of the first failure"
	case p.GetFormula() != nil:
		return "settles it in " + Figure(100*weight) + "% of cases"
	case p.GetCover() != nil && r.CountsThings():
		return "covers " + Count(weight, "new "+name)
	case p.GetSearch() != nil && r.CountsThings():
		return "reaches " + Count(weight, name)
	case p.GetSearch() != nil:
		return "reaches " + grouped(Figure(weight)) + " in " + name
	}
	return "adds " + grouped(Figure(weight)) + " in " + name
}
