package calendar

import (
	"github.com/minsum/minsum/format/internal/sheet"
)

// A Reader reads the dates of one table. A cell such as 03/04/27 may not say what it
// means, so the reader takes in all of them and settles it by the others.
type Reader struct {
	Order Order // if the user has named it

	columns []*Column
	known   map[string]Spelling // most dates stand in many cells
}

// A Column gathers dates.
type Column struct {
	Dates []Date // none for a blank; ready after [Reader.Settle]

	reader    *Reader
	spellings []Spelling
	shown     [YearFirst]sheet.Cell // the first cell that must have each order, and at 0 the first in doubt
}

// Column starts a column.
func (r *Reader) Column() *Column {
	if r.known == nil {
		r.known = map[string]Spelling{}
	}
	r.columns = append(r.columns, &Column{reader: r})
	return r.columns[len(r.columns)-1]
}

// Add reads the next cell, which may be empty. Its error is a [*sheet.Fault].
func (c *Column) Add(cell sheet.Cell) error {
	s, known := c.reader.known[string(cell.Text)]
	if !known {
		s = Parse(string(cell.Text))
		c.reader.known[string(cell.Text)] = s
	}
	switch order := c.reader.Order; {
	case len(cell.Text) == 0:
	case order != 0 && s[order] == 0 && s.IsDate():
		return cell.Faultf("is no date in the order that --date-order names")
	case s[order] == 0 && !s.IsDate():
		return cell.Faultf("is not a date; write one with its year, such as 2027-03-24 or 24 Mar 2027")
	case (s.Shows() != 0 || s.In(0) == 0) && c.shown[s.Shows()].Text == nil:
		c.shown[s.Shows()] = cell.Clone()
	}
	c.spellings = append(c.spellings, s)
	return nil
}

// order returns the one order that some columns show, or none.
func order(columns ...*Column) (shown Order) {
	for _, c := range columns {
		for _, o := range []Order{DayFirst, MonthFirst} {
			if c.shown[o].Text != nil && shown != 0 && shown != o {
				return 0
			} else if c.shown[o].Text != nil {
				shown = o
			}
		}
	}
	return shown
}

// Settle decides the order of each column: by its own cells, or else by the other columns.
func (r *Reader) Settle() error {
	for _, c := range r.columns {
		o := r.Order
		if day, month := c.shown[DayFirst], c.shown[MonthFirst]; o == 0 && day.Text != nil && month.Text != nil {
			return month.Faultf("has the month first, and %.60q on line %d the day; write the whole column in one way", day.Text, day.Line)
		} else if o == 0 {
			o = order(c)
		}
		if doubt := c.shown[0]; o == 0 && doubt.Text != nil {
			if o = order(r.columns...); o == 0 {
				s := Parse(string(doubt.Text))
				return doubt.Faultf("may be %s or %s; settle it with --date-order dmy or --date-order mdy",
					s[DayFirst].Time().Format("2 January"), s[MonthFirst].Time().Format("2 January"))
			}
		}
		c.Dates = make([]Date, len(c.spellings))
		for i, s := range c.spellings {
			c.Dates[i] = s.In(o)
		}
	}
	return nil
}
