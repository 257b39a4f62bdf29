package format

import (
	"slices"

	"github.com/minsum/minsum/format/internal/calendar"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Dates turn the times of a plan into dates such as "2027-03-01".
type Dates struct {
	days      *calendar.Calendar
	dayLength float64
}

// NewDates returns those of a calendar, or nil if it is nil or lacks a start, a working day or a day's length.
func NewDates(c *minsumv1.Calendar) *Dates {
	var (
		start    = calendar.Parse(c.GetStart()).In(0)
		week     calendar.Week
		holidays []calendar.Date
	)
	for day := range week {
		week[day] = slices.Contains(c.GetWorkdays(), uint32(day+1))
	}
	for _, text := range c.GetHolidays() {
		if day := calendar.Parse(text).In(0); day != 0 {
			holidays = append(holidays, day)
		}
	}
	if start == 0 || week.Days() == 0 || !(c.GetDayLength() > 0) {
		return nil
	}
	return &Dates{calendar.New(start, week, holidays), c.GetDayLength()}
}

// Span returns the first and the last day of some work. Work that ends as a day does is finished on that day.
func (d *Dates) Span(start, finish float64) (first, last string) {
	from, to := d.days.Span(start/d.dayLength, finish/d.dayLength)
	return from.String(), to.String()
}

// Due returns the last working day that is in time for a job's due time.
func (d *Dates) Due(time float64) string { return d.days.Ending(time / d.dayLength).String() }

// Days returns a span of time in working days.
func (d *Dates) Days(time float64) float64 { return time / d.dayLength }
