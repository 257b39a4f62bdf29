package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// surveyedRows is how far down the columns without a role are looked at, for
// signs that they should have one.
const surveyedRows = 1000

// survey returns the cells of a column, among the first rows, that are not blank.
func (t *table) survey(h heading) (cells [][]byte) {
	for _, row := range t.rows.Peek(surveyedRows) {
		if text := row.At(h.column).Text; !amount.IsBlank(text) {
			cells = append(cells, text)
		}
	}
	return cells
}

// unusedNumbers returns the headers of the unused columns that hold numbers other than 0 and 1.
func (t *table) unusedNumbers() []string {
	numeric := map[int]bool{}
	for _, row := range t.rows.Peek(previewRows) {
		for _, cell := range row.Cells {
			if _, isMark := mark(cell.Text); !isMark && amount.IsNumber(cell.Text) {
				numeric[cell.Column] = true
			}
		}
	}
	return textsOf(slices.DeleteFunc(t.unused(), func(h heading) bool { return !numeric[h.column] || h.role == roleID }))
}

func isPriority(h heading) bool { return strings.HasPrefix(h.key, "prio") || h.key == "rank" }

// warnOfPlan tells of the unused columns of a schedule that seem to bear on its
// order. The column of ids may be nil.
func (t *table) warnOfPlan(ids *heading) {
	unused := t.unused()
	if len(unused) == 0 {
		return
	}
	rows := map[string]int{} // by the name and by the id
	for i, row := range t.rows.Peek(surveyedRows) {
		if rows[string(t.cell(row, roleName).Text)] = i; ids != nil {
			rows[string(row.At(ids.column).Text)] = i
		}
	}
	warned := t.has(roleWeight)
	for _, h := range unused[:min(len(unused), previewColumns)] {
		switch {
		case isPriority(h) && !warned:
			t.warnOfPriority(h)
			warned = true
		case h.key == "outlinelevel" && len(slices.CompactFunc(t.survey(h), bytes.Equal)) > 1:
			t.Warnf(t.headerLine, "%s is not used, so a summary row counts as a task beside those below it; remove such rows", wording.Quote(h.text))
		case !t.chosen[h.role] && !strings.Contains(h.key, "parent") && !strings.Contains(h.key, "epic") && t.namesTasks(h, rows):
			t.Warnf(t.headerLine, "%s is not used, although it names other tasks; if those come first, use --column after=%[1]s, "+
				"and if they must wait, --column blocks=%[1]s", wording.Quote(h.text))
		}
	}
}

func (t *table) warnOfPriority(h heading) {
	cure := "if more means more important, use --column weight=" + wording.Quote(h.text)
	if slices.ContainsFunc(t.survey(h), func(text []byte) bool { return !amount.IsNumber(text) }) {
		cure = "add a column of numbers headed weight, in which more means more important"
	}
	t.Warnf(t.headerLine, "%s is not taken as the weight, since 1 usually means most urgent, so every task weighs 1; %s", wording.Quote(h.text), cure)
}

// namesTasks reports whether most cells of a column start with the name or the id
// of another row. A number does not count, for it may be one of anything.
func (t *table) namesTasks(h heading, rows map[string]int) bool {
	balance := 0
	for i, row := range t.rows.Peek(surveyedRows) {
		text := row.At(h.column).Text
		if amount.IsBlank(text) {
			continue
		}
		names := func(name []byte) bool {
			other, known := rows[string(name)]
			return known && other != i && len(name) > 0 && !amount.IsNumber(name)
		}
		if end := bytes.IndexAny(text, "\n;,|"); names(text) || end > 0 && names(sheet.Tidy(text[:end])) {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}
