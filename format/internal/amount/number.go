package amount

import (
	"math"
	"strconv"
	"strings"
)

// A number is a run of digits and marks, read without knowing the file's custom.
type number struct {
	value float64
	step  float64 // what its last digit is worth
	mark  byte    // the decimal mark that it shows the file to use, or 0

	// In 1,234 the mark may just as well part thousands. Then doubt is that mark
	// and value is 1.234.
	doubt byte
}

// other returns the point for the comma, and the comma for the point.
func other(mark byte) byte { return '.' + ',' - mark }

func isDigit(c byte) bool { return c-'0' <= 9 }

// cutNumber reads the number that a text starts with, as in 1234.5, 1.234,5,
// 1 234, 1'234, 12,34,567 or 1,5e3, and returns the rest. A percent sign right
// after it counts as part of it.
func cutNumber(text string) (n number, rest string, ok bool) {
	end := 0
	for end < len(text) && (isDigit(text[end]) || text[end] == '.' || text[end] == ',' ||
		(text[end] == ' ' || text[end] == '\'') && end > 0 && end+1 < len(text) && isDigit(text[end+1])) {
		end++
	}
	whole, fraction, exponent := text[:end], "", 0
	if rest = text[end:]; len(rest) > 1 && rest[0]|' ' == 'e' {
		after := strings.TrimLeft(rest[1:], "+-0123456789")
		if power, err := strconv.ParseInt(rest[1:len(rest)-len(after)], 10, 16); err == nil {
			exponent, rest = int(power), after
		}
	}
	if after, percent := strings.CutPrefix(strings.TrimLeft(rest, " "), "%"); percent {
		exponent, rest = exponent-2, after
	}

	if last := strings.LastIndexAny(whole, ".,"); last >= 0 && strings.IndexByte(whole, whole[last]) < last {
		n.mark = other(whole[last])
	} else if last >= 0 {
		n.mark, whole, fraction = whole[last], whole[:last], whole[last+1:]
	}
	digits, ok := ungroup(whole)
	if !ok || digits+fraction == "" || strings.ContainsAny(fraction, " '") {
		return n, rest, false
	}
	if len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && len(rest) == len(text)-end {
		n.mark, n.doubt = 0, n.mark
	}
	exponent -= len(fraction)
	value, err := strconv.ParseFloat(digits+fraction+"e"+strconv.Itoa(exponent), 64)
	n.value, n.step = value, math.Pow10(min(exponent, 0))
	return n, rest, err == nil && (value > 0 || strings.Trim(digits+fraction, "0") == "")
}

// ungroup drops the marks between thousands, if they stand where such marks do.
func ungroup(whole string) (digits string, ok bool) {
	at := strings.IndexAny(whole, ".,' ")
	if at < 0 {
		return whole, true
	}
	groups := strings.Split(whole, whole[at:at+1])
	for i, group := range groups[1:] {
		if lakh := len(group) == 2 && whole[at] == ',' && i+2 < len(groups); len(group) != 3 && !lakh {
			return "", false
		}
	}
	digits = strings.Join(groups, "")
	return digits, at >= 1 && at <= 3 && whole[0] != '0' && !strings.ContainsAny(digits, ".,' ")
}

// Plain reads digits with perhaps a decimal point, and returns what the last of them is worth.
func Plain(text []byte) (value, step float64, ok bool) {
	n, ok := plainNumber(text)
	return n.value, n.step, ok && n.mark != ',' && n.doubt != ','
}

// plainNumber reads the commonest cells, such as 12 and 0.25, without allocating.
func plainNumber(text []byte) (n number, ok bool) {
	const exactDigits = 15 // a double holds so many
	if len(text) == 0 || len(text) > exactDigits || !isDigit(text[0]) {
		return n, false
	}
	digits, point := 0.0, -1
	for i, c := range text {
		switch {
		case isDigit(c):
			digits = 10*digits + float64(c-'0')
		case (c == '.' || c == ',') && point < 0:
			point = i
		default:
			return n, false
		}
	}
	if point < 0 {
		return number{value: digits, step: 1}, true
	}
	places := len(text) - 1 - point
	n = number{value: digits / math.Pow10(places), step: math.Pow10(-places), mark: text[point]}
	if places == 3 && point <= 3 && text[0] != '0' {
		n.mark, n.doubt = 0, n.mark
	}
	return n, true
}
