// Package render prints results for people and for programs. Whatever a user
// wrote stays text: it cannot steer a terminal or become a spreadsheet's formula.
package render

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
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

// Number writes a figure for people.
func Number(v float64) string { return words.Figure(v) }

// labelAt is the function of that name for people, who also get what the file calls the item.
func (solve Solve) labelAt(i int) string {
	own, labels := labelAt(solve.Result, i), solve.file.GetItemLabels()
	if item := solve.Result.GetOrder()[i]; int(item) < len(labels) && labels[item] != "" {
		return Text(labels[item]) + " (" + own + ")"
	}
	return own
}
