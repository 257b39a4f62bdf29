// Package calendar reads dates as people spell them, and counts working days.
package calendar

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A Date is a day, counted from Monday 1 January of the year 1, which is day 1. Zero is none.
type Date int

const (
	daySeconds = 24 * 60 * 60
	unixDay    = 719_163   // 1 January 1970
	lastDay    = 3_652_059 // 31 December 9999
)

// DateOf returns the day that a time falls on, in its own zone.
func DateOf(t time.Time) Date {
	return Date(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix()/daySeconds + unixDay)
}

// Time returns the start of the day in UTC.
func (d Date) Time() time.Time { return time.Unix(int64(d-unixDay)*daySeconds, 0).UTC() }

// String returns the date as in 2027-03-01.
func (d Date) String() string {
	if d == 0 {
		return "after 9999"
	}
	return d.Time().Format(time.DateOnly)
}

// weekday counts from Monday, which is 0.
func (d Date) weekday() int { return int(d+6) % 7 }

// A Week says which days are worked, from Monday.
type Week [7]bool

// MondayToFriday is the usual week.
var MondayToFriday = Week{true, true, true, true, true}

// ParseWeek reads such lists as "mon-fri" and "sun-tue,thu".
func ParseWeek(text string) (week Week, err error) {
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, last := weekdayNamed(strings.TrimSpace(from)), weekdayNamed(strings.TrimSpace(to))
		if first < 0 || last < 0 {
			return week, fmt.Errorf("%.40q should be days of the week, such as mon-fri or sun-tue,thu", text)
		}
		for week[last] = true; first != last; first = (first + 1) % 7 {
			week[first] = true
		}
	}
	return week, nil
}

// Days returns how many are worked.
func (w Week) Days() int { return w.before(7) }

func (w Week) before(weekday int) (days int) {
	for _, worked := range w[:weekday] {
		if worked {
			days++
		}
	}
	return days
}

// A Calendar numbers the working days. Number 0 is the first that is not before its start.
type Calendar struct {
	Start    Date
	Week     Week
	Holidays []Date // those on days that would be worked, in order
}

// New returns a calendar. The week must have a working day.
func New(start Date, week Week, holidays []Date) *Calendar {
	holidays = slices.DeleteFunc(slices.Sorted(slices.Values(holidays)), func(d Date) bool { return !week[d.weekday()] })
	return &Calendar{start, week, slices.Compact(holidays)}
}

// Message returns the calendar as the API has it, given the length of a day in the unit of the costs.
func (c *Calendar) Message(dayLength float64) *minsumv1.Calendar {
	message := &minsumv1.Calendar{Start: c.Start.String(), DayLength: dayLength}
	for day, worked := range c.Week {
		if worked {
			message.Workdays = append(message.Workdays, uint32(day+1))
		}
	}
	for _, day := range c.Holidays {
		message.Holidays = append(message.Holidays, day.String())
	}
	return message
}

// worked returns how many working days there are before a date, ever.
func (c *Calendar) worked(d Date) int {
	holidays, _ := slices.BinarySearch(c.Holidays, d)
	return int(d-1)/7*c.Week.Days() + c.Week.before(d.weekday()) - holidays
}

// Between returns how many working days there are from one date up to, but without,
// another. It is negative if the second comes first.
func (c *Calendar) Between(from, to Date) int { return c.worked(to) - c.worked(from) }

// Day returns the date of a working day, or none if that is after the year 9999.
func (c *Calendar) Day(number int) Date {
	first := sort.Search(lastDay, func(d int) bool { return c.Between(c.Start, Date(d+2)) > number })
	if first == lastDay {
		return 0
	}
	return Date(first + 1)
}

// slack is the share of a day by which a sum of thirds may spill into the next one.
const slack = 1e-7

// Ending returns the day that ends at, or next after, a time in working days from the start.
func (c *Calendar) Ending(time float64) Date {
	return c.Day(int(math.Floor(max(-lastDay, min(time-slack, lastDay)))))
}

// Span returns the first and last day of some work, whose times are in working days from
// the start. Work that ends as a day does is finished on that day, and so is work of no length.
func (c *Calendar) Span(start, finish float64) (first, last Date) {
	finish = max(finish, 2*slack)
	return c.Ending(min(start+2*slack, finish)), c.Ending(finish)
}
