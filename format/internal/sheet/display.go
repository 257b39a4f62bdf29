package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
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

// displayOf returns the display of a format code such as `[h]:mm` or `0.0" days"`.
func displayOf(code string) display {
	var symbols []byte // the code without its literal text, colours and conditions
	for code = strings.ToLower(code); code != "" && code[0] != ';'; {
		symbol := code[0]
		switch code = code[1:]; symbol {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
		case '[':
			var inside string
			if inside, code, _ = strings.Cut(code, "]"); inside != "" && strings.Trim(inside, "hms") == "" {
				return asTime
			}
		default:
			symbols = append(symbols, symbol)
		}
	}
	switch rest := string(symbols); {
	case strings.ContainsAny(rest, "yd"):
		return asDate
	case strings.ContainsAny(rest, "hs"):
		return asTime
	case strings.Contains(rest, "%"):
		return asPercent
	}
	return asNumber
}

// spell writes a stored number as a person would have typed it.
func (d display) spell(stored []byte) []byte {
	value, err := strconv.ParseFloat(string(stored), 64)
	switch {
	case err != nil || !(value >= 0 && value < 1e15):
		return stored
	case d == asPercent:
		return fmt.Appendf(nil, "%.15g%%", 100*value)
	case d == asTime && value < 1e6:
		ms := int64(math.Round(value * 24 * 60 * 60 * 1000))
		clock := fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
		return []byte(strings.TrimSuffix(clock, ".000"))
	case d == asDate && value < 1e6:
		return time.Date(1899, 12, 30+int(value), 0, 0, 0, 0, time.UTC).AppendFormat(nil, time.DateOnly)
	case value < 1e-9:
		return strconv.AppendFloat(nil, value, 'g', -1, 64)
	}
	return strconv.AppendFloat(nil, value, 'f', -1, 64)
}
