package amount

import (
	"math"
	"strings"

	"github.com/minsum/minsum/format/internal/sheet"
)

// Settle decides what the doubtful cells mean and brings each column to one unit.
func (r *Reader) Settle() error {
	for _, c := range r.columns {
		for _, mark := range []byte(".,") {
			d := c.doubts[side(mark)]
			if len(d.at) == 0 {
				continue
			}
			decimal, err := r.decimalMark(mark, d.first)
			if err != nil {
				return err
			}
			if decimal != mark {
				for _, i := range d.at {
					c.Values[i] = math.Round(1000 * c.Values[i])
				}
			}
		}
		if err := c.settleUnit(); err != nil {
			return err
		}
	}
	return nil
}

// decimalMark returns the table's decimal mark, for a cell such as 1,234 that has
// the given mark. If no other cell shows it, the delimiter may: semicolons part
// the cells where commas are decimal, and commas where they are not.
func (r *Reader) decimalMark(mark byte, cell sheet.Cell) (byte, error) {
	const cure = "--decimal point or --decimal comma"
	point, comma := r.shown[side('.')], r.shown[side(',')]
	switch {
	case r.Decimal != 0:
		return r.Decimal, nil
	case comma && !point:
		return ',', nil
	case point && !comma:
		return '.', nil
	case point && comma, mark == '.' && r.Delimiter == ';', mark == ',' && r.Delimiter != ';' && r.Delimiter != ',':
		return 0, cell.Faultf("may have decimals or thousands after its %q; settle it with %s", mark, cure)
	case mark == '.' && (r.Delimiter == ',' || r.Delimiter == 0):
		return '.', nil
	}
	decimal, taken := mark, "decimals"
	if r.Delimiter == ',' {
		decimal, taken = '.', "thousands"
	}
	r.Warnings = append(r.Warnings, cell.Faultf("is taken to have %s after its %q; settle it with %s", taken, mark, cure))
	r.Decimal = decimal
	return decimal, nil
}

// Mark returns the decimal mark of the table, as far as it is known after [Reader.Settle].
func (r *Reader) Mark() byte {
	switch point, comma := r.shown[side('.')], r.shown[side(',')]; {
	case r.Decimal != 0:
		return r.Decimal
	case !point && (comma || r.Delimiter == ';'):
		return ','
	}
	return '.'
}

func (c *Column) settleUnit() error {
	bare, smallest := c.byUnit[0].first, Unit(0)
	for unit := Month; unit > 0; unit-- {
		if c.byUnit[unit].first.Text != nil {
			smallest = unit
		}
	}
	switch {
	case c.label != "" && smallest != 0:
		return mixed(c.byUnit[smallest].first, c.labelled)
	case c.label != "" && bare.Text != nil && !strings.ContainsFunc(c.label, isCurrency):
		return mixed(bare, c.labelled)
	case c.label != "" && c.Unit != 0:
		return c.labelled.Faultf("is not a time, and its column is in %v", c.Unit)
	case c.Unit == 0 && smallest != 0 && bare.Text != nil:
		timed := c.byUnit[smallest].first
		return bare.Faultf("has no unit, and %.60q in cell %v has one; say what bare numbers are in with --unit, such as --unit min", timed.Text, timed.Place)
	}
	// Among its like, 1:30 gives the same order whichever it means.
	if c.clocked.Text != nil && (c.timed || c.Unit != 0 && c.Unit != Hour) {
		c.reader.Warnings = append(c.reader.Warnings, c.clocked.Faultf("is taken as hours and minutes; settle it with --clock h:m or --clock m:s"))
	}
	if c.Unit == 0 {
		c.Unit = smallest
	}

	if r := c.reader; r.HoursPerDay == 0 && r.DaysPerWeek == 0 && c.Unit >= Day {
		for unit := Day; unit <= Month; unit++ {
			if first := c.byUnit[unit].first; unit != c.Unit && first.Text != nil {
				r.Warnings = append(r.Warnings, first.Faultf("is turned into %v at 5 days a week and 4 weeks a month; for 7 days, use --hours-per-day 24", c.Unit))
				break
			}
		}
	}
	if c.elapsed.Text != nil {
		c.reader.Warnings = append(c.reader.Warnings, c.elapsed.Faultf("is elapsed time, and is taken as so many days of work"))
	}

	c.Step = 1
	if step := c.byUnit[0].step; step > 0 {
		c.Step = step
	}
	for unit := Nanosecond; unit <= Month && c.Unit != 0; unit++ {
		use := c.byUnit[unit]
		step, ok := c.reader.Convert(use.step, unit, c.Unit)
		if !ok && use.first.Text != nil {
			return use.first.Faultf("%v", errDayLength)
		} else if step > 0 {
			c.Step = min(c.Step, step)
		}
	}
	for i, unit := range c.units {
		if unit != 0 {
			c.Values[i], _ = c.reader.Convert(c.Values[i], unit, c.Unit)
		}
	}
	return nil
}

// ToSeconds turns a settled column into seconds, if its unit allows, and returns the unit's symbol.
func (c *Column) ToSeconds() string {
	if scale := c.Unit.Seconds(); scale != 0 {
		for i := range c.Values {
			c.Values[i] *= scale
		}
		c.Step, c.Unit = c.Step*scale, Second
	}
	return c.Unit.String()
}

// Seconds returns how many seconds a unit has, or 0 if that depends on the length of a day.
func (u Unit) Seconds() float64 { return units[u].nanoseconds / units[Second].nanoseconds }
