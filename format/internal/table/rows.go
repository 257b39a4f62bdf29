package table

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// records yields the rows that hold data, and gathers their amounts.
func (t *table) records() iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		for row := range t.body() {
			if !t.isUsed(row) {
				continue
			}
			if t.keep(row); !yield(row) {
				return
			}
			t.gather(row)
		}
	}
}

// body yields the rows below the header, without rules, comments and totals.
func (t *table) body() iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		for t.err == nil {
			row, ok := t.rows.Next()
			if !ok {
				t.fail(t.rows.Err())
				return
			}
			if isRule(row) {
				continue
			}
			if first := row.Cells[0].Text; first[0] == '#' || isTotal(first) || isTotal(t.cell(row, roleName).Text) || t.isBanner(row) {
				if row = row.Clone(); t.isAside(row) {
					continue
				}
			}
			if !yield(row) {
				return
			}
		}
	}
}

// keep checks a row that holds data, and saves what will be needed of it.
func (t *table) keep(row sheet.Row) {
	if t.fields > 0 && row.Width() > t.fields {
		t.fail(row.Cells[len(row.Cells)-1].Faultf("stands beyond the header; a cell that holds %q needs quotes around it", t.rows.Delimiter))
	}
	if t.Decoded.Guessed() != "" {
		t.checkCodePage(t.cell(row, roleName), t.cell(row, roleElement), t.cell(row, roleFrom), t.cell(row, roleTo))
	}
	if t.Options.Keep {
		t.kept.Append(row)
	}
}

// checkCodePage refuses a name that shows the file not to be in Windows-1252, as was guessed.
func (t *table) checkCodePage(cells ...sheet.Cell) {
	for i := 0; i < len(cells) && t.Decoded.Guessed() != ""; i++ {
		if word := decode.Garbled(string(cells[i].Text)); word != "" {
			t.fail(t.Errorf(cells[i].Line, "the file is not UTF-8, and as Windows-1252 cell %v reads %s; save it as UTF-8, or name its code page "+
				"with --encoding, such as windows-1250, windows-1251, macintosh or shift_jis", cells[i].Place, wording.Quote(word)))
		}
	}
}

// isBanner reports whether a row is one cell that is merged across the columns that are read.
func (t *table) isBanner(row sheet.Row) bool {
	cell := row.Cells[0]
	return cell.Span > 0 && len(row.Cells) == 1 && slices.ContainsFunc(t.columns[:], func(h *heading) bool {
		return h != nil && h.column > cell.Column && h.column <= cell.Column+int(cell.Span)
	})
}

func (t *table) gather(row sheet.Row) {
	for _, r := range amountRoles {
		if !t.has(r) {
			continue
		}
		cell := t.cell(row, r)
		t.checkCalculated(cell)
		t.fail(t.amounts[r].Add(cell))
	}
}

func (t *table) checkCalculated(cell sheet.Cell) {
	if string(cell.Text) == sheet.Uncalculated {
		t.fail(t.Errorf(cell.Line, "cell %v has a formula but not its value; open the workbook in a spreadsheet and save it again", cell.Place))
	}
}

// isUsed reports whether a row has anything in a column that is read.
func (t *table) isUsed(row sheet.Row) bool {
	for r := roleName; r <= roleProbability; r++ {
		if len(t.cell(row, r).Text) > 0 {
			return true
		}
	}
	return len(t.marks) > 0
}

// isRule reports whether a row is a line drawn across the table, or a Markdown fence.
func isRule(row sheet.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell sheet.Cell) bool {
		return len(cell.Text) < 3 || len(bytes.TrimLeft(cell.Text, "-=:+`")) > 0
	})
}

// subtotal is the one total that may stand above other rows.
const subtotal = "subtotal"

func isTotal(text []byte) bool {
	text = bytes.TrimSuffix(text, []byte(":"))
	return slices.ContainsFunc([]string{"total", "totals", "sum", "grand total", "summe", "gesamt", subtotal}, func(word string) bool {
		return len(text) == len(word) && strings.EqualFold(string(text), word)
	})
}

// isAside reports whether a row is a comment or a total, and notes it for a warning.
func (t *table) isAside(row sheet.Row) bool {
	first := row.Cells[0].Text
	switch {
	case t.added.Holds(row):
		return false
	case t.tool.Tracker: // which writes no such rows; but someone may have summed its columns
		isText := func(cell sheet.Cell) bool { return !amount.IsNumber(cell.Text) }
		if !isTotal(first) || len(t.rows.Peek(1)) > 0 || slices.ContainsFunc(row.Cells[1:], isText) {
			return false
		}
	case t.isBanner(row):
	case first[0] == '#':
		if len(first) > 1 && first[1] != ' ' || len(row.Cells) > 1 && row.Fields == t.fields {
			return false
		}
	case len(t.rows.Peek(1)) > 0 && !bytes.EqualFold(bytes.TrimSuffix(t.cell(row, roleName).Text, []byte(":")), []byte(subtotal)),
		len(t.marks) == 0 && !t.has(roleCost) && !t.has(roleWeight):
		return false
	default:
		for _, r := range []role{roleAfter, roleBlocks, roleCovers, roleElement, roleTo} {
			if len(t.cell(row, r).Text) > 0 {
				return false
			}
		}
	}
	if t.asides = append(t.asides, string(first)); len(t.asides) == 1 {
		t.asideLine = row.Line()
	}
	return true
}

// required returns a row's cell for a role, which must not be empty.
func (t *table) required(row sheet.Row, r role) []byte {
	cell := t.cell(row, r)
	if len(cell.Text) == 0 {
		t.fail(t.Errorf(cell.Line, "cell %v is empty, and every row needs its %s", cell.Place, wording.Quote(t.columns[r].text)))
	}
	t.checkCalculated(cell)
	return cell.Text
}
