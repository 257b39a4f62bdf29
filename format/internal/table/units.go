package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
)

// passHeader moves past the header, and past a row of units below it, which it reads.
func (t *table) passHeader() {
	t.rows.Next()
	next := t.rows.Peek(1)
	if len(next) == 0 || !t.isOfUnits(next[0]) {
		return
	}
	t.unitRow, _ = t.rows.Next()
	for i := range t.header {
		if cell := t.unitRow.At(t.header[i].column); len(cell.Text) > 0 && string(cell.Text) != t.header[i].text {
			hint, own := readHeading(cell).hint, &t.header[i].hint
			*own = amount.Hint{Unit: cmp.Or(hint.Unit, own.Unit), Clock: cmp.Or(hint.Clock, own.Clock), Percent: hint.Percent || own.Percent}
		}
	}
	t.Notef(t.unitRow.Line(), "this row is read as the units of the columns")
}

// isOfUnits reports whether a row has no number, and a unit where a number should be.
func (t *table) isOfUnits(row sheet.Row) bool {
	const longest = 30
	for _, cell := range row.Cells {
		if !t.added.Has(cell.Column) && (len(cell.Text) > longest || cell.Text[0]-'0' <= 9 && amount.IsNumber(cell.Text)) {
			return false
		}
	}
	name := t.cell(row, roleName).Text
	nameless := amount.IsBlank(name) || name[0] == '(' || name[0] == '[' || string(name) == t.columns[roleName].text ||
		slices.Contains([]string{"unit", "units", "einheit", "text"}, tracker.Key(string(name)))
	return slices.ContainsFunc(t.header[:min(len(t.header), previewColumns)], func(h heading) bool {
		cell := row.At(h.column)
		if len(cell.Text) == 0 || !t.isAmount(h) || string(cell.Text) == h.text {
			return false
		}
		// Beside a name, "S" and "M" are sizes of T-shirts.
		return isUnit(cell) && (nameless && t.has(roleName) || bytes.ContainsAny(cell.Text, "([") || !bytes.ContainsAny(cell.Text, "SM") && nameless)
	})
}

func (t *table) isAmount(h heading) bool {
	return slices.ContainsFunc(amountRoles, func(r role) bool { return h.role == r || t.given[r] != nil && t.given[r].column == h.column }) ||
		fieldOf(h, tracker.Typed).means(roleCost)
}

func isUnit(cell sheet.Cell) bool {
	h := readHeading(cell)
	words := headerWords(h.text)
	return h.hint != amount.Hint{} || strings.ContainsFunc(h.text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }) ||
		len(words) > 0 && slices.Contains([]string{"points", "pts", "sp", "km", "mi", "miles", "usd", "eur", "gbp", "unit", "units"}, words[len(words)-1])
}
