package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/calendar"
	"github.com/minsum/minsum/format/internal/wording"
)

// usualHours is the length of a working day under a calendar, unless the options or the tool give another.
const usualHours = 8

// setDay says how long a day and a week are, as far as that is known.
func (s *tasks) setDay() {
	s.numbers.HoursPerDay = cmp.Or(s.numbers.HoursPerDay, s.tool.HoursPerDay)
	if days := s.Options.Calendar; days.Start != 0 {
		s.numbers.HoursPerDay, s.numbers.DaysPerWeek = cmp.Or(s.numbers.HoursPerDay, usualHours), float64(days.Week.Days())
	}
}

// toDays turns points into days, if the options say how, and settles the unit of the results.
func (s *tasks) toDays() {
	switch perDay := s.Options.PointsPerDay; {
	case perDay != 0 && s.unit != 0:
		s.fail(s.Errorf(0, "--points-per-day is for points or sizes, and these durations are times, in %v", s.unit))
	case perDay != 0:
		s.Durations, s.unit, s.points = slices.Clone(s.Durations), amount.Day, false
		for row, size := range s.Durations {
			if math.IsNaN(size) {
				size = 1
			}
			s.Durations[row] = size / perDay
		}
	case s.Options.Calendar.Start == 0 || s.unit != 0:
	case s.points:
		s.fail(s.Errorf(s.headerLine, "--start needs times, and %v has points or sizes; say how many one worker does in a day with --points-per-day", s.size))
	default:
		s.unit = amount.Day
		s.Warnf(s.headerLine, "the durations have no unit, and are taken as days; name another with --unit, or use --points-per-day")
	}
	if s.Outcome.Unit = s.unit.String(); s.unit == amount.Second && s.tool.Tracker {
		s.Outcome.ShowHours = true
	}
}

// dates reads some columns, any of which may be nil, in the rows that are open.
func (s *tasks) dates(columns ...*column) ([][]calendar.Date, error) {
	reader := calendar.Reader{Order: s.Options.DateOrder}
	read := make([]*calendar.Column, len(columns))
	for i, c := range columns {
		read[i] = reader.Column()
		for row := 0; c != nil && row < len(s.Lines); row++ {
			cell := s.cellOf(c, row)
			if isBlank(cell.Text) || s.Done[row] && !isDate(cell.Text) { // a date in a row that is done still shows the order
				cell.Text = nil
			}
			if err := read[i].Add(cell); err != nil {
				return nil, err
			}
		}
	}
	dates := make([][]calendar.Date, len(columns))
	err := reader.Settle()
	for i, c := range read {
		dates[i] = c.Dates
	}
	return dates, err
}

// dated returns the best column of dates for a role, or nil. It may have been given the role already.
func (s *tasks) dated(r role) *column {
	if i := slices.IndexFunc(s.all, func(c *column) bool { return c.role == r }); i >= 0 {
		return s.all[i]
	}
	for _, c := range s.candidates(r) {
		if s.chosen[r] || slices.ContainsFunc(c.sample(), isDate) {
			return c
		}
	}
	return nil
}

// gatherSpans reads the durations as the working days from each start to its end, both
// counted. It returns nil if the table has no such dates.
func (s *tasks) gatherSpans() func() {
	start, end, r := s.dated(roleStart), s.dated(roleEnd), roleEnd
	if end == nil {
		end, r = s.dated(roleDue), roleDue
	}
	if start == nil || end == nil || s.chosen[roleCost] {
		return nil
	}
	both, work := 0, 0
	for row := range s.Lines {
		if !s.isWork(row) {
			continue
		} else if work++; !isBlank(start.text(row)) && !isBlank(end.text(row)) {
			both++
		}
	}
	if both == 0 || r == roleDue && 2*both <= work { // a due date stands for the end only where that is the custom
		return nil
	}
	dates, err := s.dates(start, end)
	if err != nil {
		s.fail(err)
		return func() {}
	}
	s.size, s.unit, s.spanned = s.take(r, end), amount.Day, true
	s.take(roleStart, start)
	s.sizes = slices.Repeat([]float64{math.NaN()}, len(s.Lines))
	for row, first := range dates[0] {
		last := dates[1][row]
		if first == 0 || last == 0 || !s.isWork(row) {
			continue
		} else if last < first {
			s.fail(s.cellOf(end, row).Faultf("is before the start, %v; mend one of them", first))
		}
		// Work that lies wholly on days off is still work.
		s.sizes[row] = float64(cmp.Or(s.Options.Calendar.Between(first, last+1), int(last-first)+1))
	}
	s.assume(0, "the duration is the working days from %v to %v, both counted; --workdays and --holidays say which those are", start, end)
	return func() { s.finishSizes(nil) }
}

// readDates reads when each task may start and when it is due, as times from the calendar's start.
func (s *tasks) readDates() {
	start, due, days := s.dated(roleStart), s.dated(roleDue), s.Options.Calendar
	if days.Start == 0 {
		s.offerDates(start, due)
		return
	}
	day, _ := s.numbers.Convert(1, amount.Day, s.unit)
	s.Outcome.Calendar = days.Message(day)
	for r, c := range map[role]*column{roleStart: start, roleDue: due} {
		if c != nil && c.role == noRole {
			s.take(r, c)
		}
	}
	columns := []*column{start, due, s.dated(roleEnd)} // the ends may show the order
	dates, err := s.dates(columns...)
	if err != nil {
		if dates, err = s.dates(start, due); err != nil {
			s.fail(err)
			return
		}
	}
	late := 0
	if start != nil {
		s.Releases = make([]float64, len(s.Lines))
	}
	for row, date := range dates[0] {
		if date != 0 && !s.started[row] {
			s.Releases[row] = day * float64(max(0, days.Between(days.Start, date)))
		}
	}
	for row, date := range dates[1] {
		if s.Dues = append(s.Dues, math.NaN()); date != 0 {
			if s.Dues[row] = day * float64(days.Between(days.Start, date+1)); date < days.Start && !s.Done[row] {
				late++
			}
		}
	}
	said := []string{fmt.Sprintf("work starts on %v, %s a week", days.Day(0), wording.Counted(days.Week.Days(), "day"))}
	if len(days.Holidays) > 0 {
		said[0] += ", with " + wording.Counted(len(days.Holidays), "holiday")
	}
	if start != nil {
		said = append(said, fmt.Sprintf("no task starts before its %v, unless you use --column start=", start))
	}
	if late > 0 {
		said = append(said, "overdue already: "+wording.Counted(late, "task"))
	}
	s.Notef(0, "%s", strings.Join(said, "; "))
}

// offerDates says that a calendar would read some columns, either of which may be nil.
func (s *tasks) offerDates(columns ...*column) {
	var headers []string
	for _, c := range columns {
		if c != nil {
			headers = append(headers, c.String())
		}
	}
	if len(headers) > 0 {
		s.hints = append(s.hints, "--start DATE would read the dates in "+strings.Join(headers, " and "))
	}
	if flag := s.Options.CalendarFlag; flag != "" && !s.spanned {
		s.fail(s.Errorf(0, "%s is for the calendar, which --start turns on", flag))
	}
}
