// Package render prints results for people and for programs. Whatever a user
// wrote stays text: it cannot steer a terminal or become a spreadsheet's formula.
package render

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// steers reports whether a character breaks a line or acts on a terminal.
func steers(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// Text escapes the characters of a message that would steer a terminal.
func Text(message string) string {
	var b strings.Builder
	for _, r := range message {
		if steers(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// label is how an item is written on a line of its own. No two items share one.
// An item without a name goes by its position, marked with # if others have names.
func label(name string, item uint32, named bool) string {
	switch {
	case !named:
		return strconv.Itoa(int(item))
	case name == "":
		return "#" + strconv.Itoa(int(item))
	case name[0] == '"', name[0] == '#' && strings.Trim(name[1:], "0123456789") == "",
		strings.ContainsFunc(name, steers), strings.TrimSpace(name) != name:
		return strconv.Quote(name)
	}
	return name
}

// labelAt returns the label of the item at a position of a result's order.
func labelAt(result *minsumv1.Result, i int) string {
	if len(result.GetNames()) == 0 {
		return label("", result.GetOrder()[i], false)
	}
	return label(result.GetNames()[i], result.GetOrder()[i], true)
}

// AllLabels returns what [Names] prints for each item, given all their names.
func AllLabels(names []string) []string {
	named := strings.Join(names, "") != ""
	labels := make([]string, len(names))
	for item, name := range names {
		labels[item] = label(name, uint32(item), named)
	}
	return labels
}

// Number writes a whole number in full, and others to about seven digits.
func Number(v float64) string {
	if size := math.Abs(v); size < 1e15 && (v == math.Trunc(v) || size >= 1e6) {
		return strconv.FormatInt(int64(math.RoundToEven(v)), 10)
	}
	return strconv.FormatFloat(v, 'g', 7, 64)
}

// percent writes a fraction, rounded up or down so that the claim it makes stays true.
func percent(fraction float64, round func(float64) float64) string {
	scale := 10.0
	if fraction < 0.01 {
		scale = 1000
	}
	// Rounding off the last digits first keeps an exact 29% from becoming 28.9%.
	scaled := math.Round(fraction*100*scale*1e9) / 1e9
	return strconv.FormatFloat(round(scaled)/scale, 'f', -1, 64) + "%"
}
