// Package amount reads costs, weights and probabilities as people write them in
// tables: 1,5 and 1 200 € and 12% and 1h 30m.
//
// A cell alone may not say what it means, so a [Reader] takes in all the cells of
// a table and settles the doubtful ones by the others.
package amount

import (
	"math"
	"strings"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
)

// A Kind is what a column holds.
type Kind int

// The kinds. Only a cost may be a time.
const (
	Cost Kind = iota
	Weight
	Probability
)

// A Reader reads the columns of one table. Its errors and warnings are [*sheet.Fault].
type Reader struct {
	Decimal     byte    // the decimal mark, or 0 to find it out
	Delimiter   byte    // of the file, which hints at its decimal mark; 0 for none
	Clock       Unit    // of the first part of 1:30, if it is known
	HoursPerDay float64 // 0 if it is not known
	DaysPerWeek float64 // 0 for five, or seven of 24 hours

	Warnings []*sheet.Fault
	UsedDay  bool // some value has depended on the hours of a day

	shown   [2]bool // whether some cell has shown each decimal mark
	columns []*Column
}

// side numbers the two decimal marks.
func side(mark byte) int {
	if mark == ',' {
		return 1
	}
	return 0
}

// A Hint is what a header says about the cells below it.
type Hint struct {
	Unit    Unit // of bare numbers, and of the values
	Clock   Unit // of the first part of 1:30
	Percent bool // bare probabilities are percentages
}

// A Column gathers amounts. Its fields are ready after [Reader.Settle].
type Column struct {
	Values []float64 // NaN for a blank cell
	Unit   Unit      // of the values: the hint's, else the smallest in any cell
	Step   float64   // what the finest digit in any cell is worth

	Blanks     int
	FirstBlank sheet.Place

	reader  *Reader
	kind    Kind
	clock   Unit
	percent bool

	units    []Unit // of each value
	byUnit   [Month + 1]usage
	label    string
	labelled sheet.Cell // the first cell with a label
	clocked  sheet.Cell // the first such as 1:30
	elapsed  sheet.Cell // the first such as 3 edays
	timed    bool       // some other cell has a unit of time
	doubts   [2]doubts
}

// usage is the first cell with some unit that is not 0, and the finest step of any.
type usage struct {
	first sheet.Cell
	step  float64
}

// doubts are the cells whose one mark may part decimals or thousands.
type doubts struct {
	first sheet.Cell
	at    []int
}

// Column starts a column.
func (r *Reader) Column(kind Kind, hint Hint) *Column {
	c := &Column{reader: r, kind: kind, clock: hint.Clock, percent: hint.Percent && kind == Probability}
	if r.Clock != 0 {
		c.clock = r.Clock
	}
	if kind == Cost {
		c.Unit = hint.Unit
	}
	r.columns = append(r.columns, c)
	return c
}

// Reserve makes room for n more cells.
func (c *Column) Reserve(n int) {
	c.Values, c.units = intern.Grow(c.Values, n), intern.Grow(c.units, n)
}

// remember keeps a cell unless one is kept already.
func remember(first *sheet.Cell, cell sheet.Cell) {
	if first.Text == nil {
		*first = cell.Clone()
	}
}

// Add reads the next cell.
func (c *Column) Add(cell sheet.Cell) error {
	if IsBlank(cell.Text) {
		if c.Blanks++; c.Blanks == 1 {
			c.FirstBlank = cell.Place
		}
		c.Put(math.NaN())
		return nil
	}
	r, err := c.parse(cell.Text)
	if err != nil {
		return cell.Faultf("%v", err)
	}
	if err := c.noteMarks(cell, r.number); err != nil {
		return err
	}
	if c.percent && !r.percent {
		r.value /= 100
	}
	if c.kind == Probability && r.value > 1 {
		return cell.Faultf("is not a probability; write one from 0 to 1, or a percentage with its %% sign")
	}
	if r.label != "" {
		if remember(&c.labelled, cell); c.label != "" && !strings.EqualFold(strings.TrimSuffix(r.label, "s"), strings.TrimSuffix(c.label, "s")) {
			return mixed(cell, c.labelled)
		}
		c.label = r.label
	} else {
		use := &c.byUnit[r.unit]
		if use.step == 0 || r.step < use.step {
			use.step = r.step
		}
		if r.value != 0 {
			remember(&use.first, cell)
		}
	}
	if r.elapsed {
		remember(&c.elapsed, cell)
	}
	if r.clock {
		remember(&c.clocked, cell)
	} else if r.unit != 0 {
		c.timed = true
	}
	c.Values, c.units = intern.Append(c.Values, r.value), intern.Append(c.units, r.unit)
	return nil
}

// Put takes a value in place of the next cell, in whatever unit the column turns out to have.
func (c *Column) Put(value float64) {
	c.Values, c.units = intern.Append(c.Values, value), intern.Append(c.units, 0)
}

// Label returns the currency, or the unit other than one of time, that the cells have.
func (c *Column) Label() string { return c.label }

func mixed(cell, earlier sheet.Cell) error {
	return cell.Faultf("and %.60q in cell %v are not in the same unit; write the whole column in one", earlier.Text, earlier.Place)
}

// noteMarks records what a number shows, or leaves open, about the decimal mark.
func (c *Column) noteMarks(cell sheet.Cell, n number) error {
	switch decimal := c.reader.Decimal; {
	case cell.Exact:
	case n.mark != 0 && decimal != 0 && n.mark != decimal:
		return cell.Faultf("does not have the decimal mark that --decimal names")
	case n.mark != 0:
		c.reader.shown[side(n.mark)] = true
	case n.doubt != 0 && c.kind != Probability:
		d := &c.doubts[side(n.doubt)]
		remember(&d.first, cell)
		d.at = intern.Append(d.at, len(c.Values))
	}
	return nil
}
