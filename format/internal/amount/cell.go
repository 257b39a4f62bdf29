package amount

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A reading is what one cell says.
type reading struct {
	number
	unit    Unit
	label   string // a currency, or a unit that is not one of time
	percent bool
	elapsed bool // it is clock time rather than work, as in 3 edays
	clock   bool // it has the form 1:30, which may be hours or minutes
}

// multiples are the letters of 10k and $1.5M.
var multiples = map[string]float64{"k": 1e3, "K": 1e3, "M": 1e6}

// The errors go on from the cell that they are about.
var (
	errNotNumber = errors.New("is not a number")
	errNegative  = errors.New("is negative; it must be 0 or more")
	errDayLength = errors.New("must be turned into another unit, and a day may have 8 hours or 24; say which with --hours-per-day")
)

// IsBlank reports whether a cell is empty, or says so in one of the usual ways.
func IsBlank(text []byte) bool {
	return len(text) == 0 || len(text) <= 4 && !isDigit(text[0]) &&
		slices.Contains([]string{"-", "–", "—", "n/a", "na", "none", "null"}, strings.ToLower(string(text)))
}

// IsNumber reports whether a cell holds an amount of any kind.
func IsNumber(text []byte) bool {
	_, ok := Value(text)
	return ok
}

// Value returns the amount in a cell, without regard to its unit, or false if there is none.
func Value(text []byte) (float64, bool) {
	if n, ok := plainNumber(text); ok {
		return n.value, true
	}
	r, err := (&Column{kind: Cost, reader: &Reader{HoursPerDay: 24}}).parse(text)
	return r.value, err == nil
}

// IsTime reports whether a cell holds an amount with a unit of time.
func IsTime(text []byte) bool {
	r, err := (&Column{kind: Cost, reader: &Reader{HoursPerDay: 24}}).parse(text)
	return err == nil && r.unit != 0
}

// Bare returns the number in a cell that has only digits and marks, given the decimal mark.
func Bare(text []byte, decimal byte) (float64, bool) {
	n, rest, ok := cutNumber(string(text))
	if n.doubt != 0 && n.doubt != decimal {
		n.value = math.Round(1000 * n.value)
	}
	return n.value, ok && rest == "" && text[len(text)-1] != '%'
}

func isCurrency(r rune) bool { return unicode.Is(unicode.Sc, r) }

// plainMarks maps the spaces and marks of typography to those of the keyboard.
func plainMarks(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case r == '’':
		return '\''
	case r == '−':
		return '-'
	}
	return r
}

func (c *Column) parse(cell []byte) (r reading, err error) {
	const longest = 400 // the largest double has 309 digits
	if len(cell) == 0 || len(cell) > longest {
		return r, errNotNumber
	}
	var ok bool
	if r.number, ok = plainNumber(cell); ok {
		return r, nil
	}
	text := strings.Map(plainMarks, width.Fold.String(string(cell)))
	start := strings.IndexAny(text, "0123456789.,")
	if start < 0 {
		return r, errNotNumber
	}
	r.label, text = strings.Trim(text[:start], " +~"), text[start:]
	if digits := len(text) - len(strings.TrimLeft(text, "0123456789.,")); r.label == "e" && c.kind == Cost { // Smartsheet's e3d is 3ed
		r.label, text = "", text[:digits]+" e"+strings.TrimLeft(text[digits:], " ")
	}
	switch code := len(r.label) == 3 && strings.Trim(r.label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""; {
	case strings.ContainsAny(r.label, "-("):
		return r, errNegative
	case r.label != "" && !code && !strings.ContainsFunc(r.label, isCurrency):
		return r, errNotNumber
	case r.label == "" && c.kind == Cost && strings.Contains(text, ":"):
		return c.parseClock(text)
	}

	var rest string
	if r.number, rest, ok = cutNumber(text); !ok {
		return r, errNotNumber
	}
	r.percent = strings.Contains(text[:len(text)-len(rest)], "%")
	word, more := cutWord(rest)
	switch value, unit := Time(r.value, word); {
	case rest == "":
		return r, nil
	case c.kind == Weight && !r.percent && more == "" && multiples[word] != 0:
		r.value, r.step = r.value*multiples[word], r.step*multiples[word]
		if r.doubt == '.' { // nobody parts thousands before such a letter
			r.mark, r.doubt = '.', 0
		}
		return r, nil
	case r.label != "" || r.percent || word == "":
		return r, errNotNumber
	case c.kind == Cost && unit != 0:
		r.value, r.unit, r.elapsed = value, unit, UnitOf(word) == 0
		return c.parseParts(r, strings.TrimSuffix(more, "?")) // which marks an estimate in project planners
	case more != "" || c.kind == Probability:
		return r, errNotNumber
	}
	r.label = word
	return r, nil
}

// cutWord splits the unit or currency that a text starts with from what follows.
func cutWord(text string) (word, rest string) {
	text = strings.TrimLeft(text, " ")
	rest = strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsLetter(r) || isCurrency(r) || r == '/' })
	return text[:len(text)-len(rest)], strings.TrimLeft(rest, " .,")
}

// parseParts adds the smaller parts of a duration such as "1h 30m" or "1h30" to its first.
func (c *Column) parseParts(r reading, rest string) (reading, error) {
	for rest != "" {
		part, after, ok := cutNumber(rest)
		var word string
		word, rest = cutWord(after)
		unit := UnitOf(word)
		if after == "" && (r.unit == Hour || r.unit == Minute) {
			unit = r.unit - 1
		}
		if !ok || unit == 0 || unit >= r.unit {
			return r, errNotNumber
		}
		sofar, ok := c.reader.Convert(r.value, r.unit, unit)
		if !ok {
			return r, errDayLength
		}
		r.number, r.unit = number{value: sofar + part.value, step: part.step}, unit
	}
	return r, nil
}

// parseClock reads 1:30 and 1:30:15.5. The unit is the smallest that the time needs.
func (c *Column) parseClock(text string) (r reading, err error) {
	parts := strings.Split(text, ":")
	for i, part := range parts {
		n, ok := plainNumber([]byte("0" + part))
		if !ok || part == "" || len(parts) > 3 || i > 0 && (n.value >= 60 || len(part) < 2) || i < len(parts)-1 && n.step < 1 {
			return r, errNotNumber
		}
		r.value, r.step = 60*r.value+n.value, n.step
	}
	switch {
	case len(parts) == 3 && strings.HasSuffix(text, ":00"):
		r.value, r.unit = r.value/60, Minute
	case len(parts) == 3 || r.step < 1:
		r.unit = Second
	case c.clock != 0:
		r.unit = c.clock - 1
	default:
		r.unit, r.clock = Minute, true
	}
	return r, nil
}
