package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A display is what a workbook shows a number as. It stores 1:30 as 0.0625 days
// and 50% as 0.5, so the number alone would be misread.
type display uint8

const (
	asNumber display = iota
	asPercent
	asTime
	asDate
)

// A style is how a workbook shows a cell.
type style struct {
	display display
	unit    string // the word after a number, as in 0" days"
	indent  uint8
}

// builtIn returns the display of one of the number formats that have no code in the file.
func builtIn(id int) display {
	switch {
	case id == 9 || id == 10:
		return asPercent
	case id >= 18 && id <= 21 || id >= 45 && id <= 47 || id == 32 || id == 33:
		return asTime
	case id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

// styleOf returns the style of a format code such as `[h]:mm` or `0.0" days"`.
func styleOf(code string) style {
	var (
		symbols []byte // the code without its literal text, colours and conditions
		suffix  string // the literal text after the last of them
	)
	for code != "" && code[0] != ';' {
		symbol, size := utf8.DecodeRuneInString(code)
		var inside string
		switch code = code[size:]; symbol {
		case '"':
			inside, code, _ = strings.Cut(code, `"`)
			suffix += inside
		case '\\', '_', '*':
			_, size = utf8.DecodeRuneInString(code)
			if inside, code = code[:size], code[size:]; symbol == '\\' {
				suffix += inside
			}
		case '[':
			if inside, code, _ = strings.Cut(code, "]"); inside != "" && strings.Trim(inside, "hmsHMS") == "" {
				return style{display: asTime}
			}
		case ' ':
		default:
			symbols, suffix = utf8.AppendRune(symbols, unicode.ToLower(symbol)), ""
		}
	}
	const longestUnit = 20
	suffix = strings.Trim(strings.Replace(suffix, "(s)", "s", 1), " .")
	switch rest := string(symbols); {
	case strings.ContainsAny(rest, "yd"):
		return style{display: asDate}
	case strings.ContainsAny(rest, "hs"):
		return style{display: asTime}
	case strings.Contains(rest, "%"):
		return style{display: asPercent}
	case rest == "" || strings.HasSuffix(rest, ","): // the number is hidden, or shown in thousands
	case len(suffix) <= longestUnit && !strings.ContainsFunc(suffix, func(r rune) bool { return !unicode.IsLetter(r) && r != '%' }):
		return style{unit: suffix}
	}
	return style{}
}

// The days from which a workbook counts its dates.
var (
	epoch1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

// spell writes a stored number as a person would have typed it.
func (s style) spell(stored []byte, epoch time.Time) []byte {
	value, err := strconv.ParseFloat(string(stored), 64)
	switch d := s.display; {
	case err != nil || !(value >= 0 && value < 1e15):
		return stored
	case d == asPercent:
		return fmt.Appendf(nil, "%.15g%%", 100*value)
	case d == asTime && value < 1e6:
		ms := int64(math.Round(value * 24 * 60 * 60 * 1000))
		clock := fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
		return []byte(strings.TrimSuffix(clock, ".000"))
	case d == asDate && value < 1e6:
		return epoch.AddDate(0, 0, int(value)).AppendFormat(nil, time.DateOnly)
	case s.unit != "":
		return fmt.Appendf(nil, "%.15g %s", value, s.unit)
	case value < 1e-9:
		return strconv.AppendFloat(nil, value, 'g', -1, 64)
	}
	return strconv.AppendFloat(nil, value, 'f', -1, 64)
}
