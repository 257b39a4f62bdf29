// Package table reads a problem from a spreadsheet or the export of a tracker. It gives
// each column a role by its header, and tells the kind of problem from the roles.
package table

import (
	"bytes"
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
)

// A table is the rows below a header, and the role of each column. After its
// first error it yields no more rows, so a reader checks only at the end.
type table struct {
	*source.File
	rows       *sheet.Sheet
	header     []heading
	headerLine int
	fields     int // in the header of a text file

	kind            string
	columns, rivals [roleCount]*heading
	chosen          [roleCount]bool // by the options
	marks           []heading       // the columns of a 0/1 matrix

	numbers   amount.Reader
	amounts   [roleCount]*amount.Column
	asides    []string // how each row starts that is left out
	asideLine int      // of the first
	err       error
}

// openTable finds the header of a table, which is still the next row.
func openTable(src *source.File, roles ...role) (*table, error) {
	rate := rater{wanted: src.Options.Columns, roles: roles}
	rows, err := openSheet(src, rate)
	if err != nil {
		return nil, err
	}
	above, rating := rate.header(rows)
	if rating == 0 && rows.Err() != nil {
		return nil, rows.Err()
	} else if len(rows.Peek(1)) == 0 {
		return nil, src.Errorf(0, "the table is empty")
	}
	for range above {
		rows.Next()
	}
	src.Outcome.HasTable = true
	first := rows.Peek(1)[0]
	t := &table{File: src, rows: rows, headerLine: first.Line(), fields: first.Fields, numbers: src.Options.Amounts}
	t.numbers.Delimiter = rows.Delimiter
	for _, cell := range first.Cells {
		t.header = append(t.header, readHeading(cell))
	}
	return t, t.assign()
}

func (t *table) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *table) has(r role) bool { return t.columns[r] != nil }

// cell returns a row's cell for a role, which is empty if the role has no column.
func (t *table) cell(row sheet.Row, r role) sheet.Cell {
	if !t.has(r) {
		return sheet.Cell{}
	}
	return row.At(t.columns[r].column)
}

// word returns what the table's kind of problem calls a role.
func (t *table) word(r role) string {
	if r == roleCost && (t.kind == "schedule" || t.kind == "durations") {
		return "duration"
	}
	return r.String()
}

// amountRoles gives the role of each kind of amount.
var amountRoles = []role{amount.Cost: roleCost, amount.Weight: roleWeight, amount.Probability: roleProbability}

// use drops the columns of all roles but these, of which the first few are required.
func (t *table) use(required int, roles ...role) error {
	for r := roleName; r < roleCount; r++ {
		switch at := slices.Index(roles, r); {
		case at < 0:
			t.columns[r] = nil
		case t.rivals[r] != nil:
			return t.Errorf(t.headerLine, "both %s and %s could be the %s column; choose with --column %[3]s=HEADER",
				wording.Quote(t.columns[r].text), wording.Quote(t.rivals[r].text), t.word(r))
		case at < required && !t.has(r):
			return t.Errorf(t.headerLine, "none of %s is known as the %s column; name it with --column %[2]s=HEADER", wording.Some(t.headers()), t.word(r))
		}
	}
	for word, header := range t.Options.Columns {
		if header != "" && !t.has(roleNamed(word)) {
			return t.Errorf(0, "--column: this %s has no use for the role %s; if it is another kind of problem, say so with --kind", t.kind, word)
		}
	}
	for i, r := range amountRoles {
		if t.has(r) {
			hint := t.columns[r].hint
			hint.Unit = cmp.Or(t.Options.Unit, hint.Unit)
			t.amounts[r] = t.numbers.Column(amount.Kind(i), hint)
		}
	}
	return nil
}

// records yields the rows that hold data, and gathers their amounts.
func (t *table) records() iter.Seq[sheet.Row] {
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
			if first := row.Cells[0].Text; first[0] == '#' || isTotal(first) || isTotal(t.cell(row, roleName).Text) {
				if row = row.Clone(); t.isAside(row) {
					continue
				}
			}
			if t.fields > 0 && row.Width() > t.fields {
				t.fail(row.Cells[len(row.Cells)-1].Faultf("stands beyond the header; a cell that holds %q needs quotes around it", t.rows.Delimiter))
			} else if t.isUsed(row) {
				if !yield(row) {
					return
				}
				t.gather(row)
			}
		}
	}
}

func (t *table) gather(row sheet.Row) {
	for _, r := range amountRoles {
		if !t.has(r) {
			continue
		}
		cell := t.cell(row, r)
		if string(cell.Text) == sheet.Uncalculated {
			t.fail(t.Errorf(cell.Line, "cell %v has a formula but not its value; open the workbook in a spreadsheet and save it again", cell.Place))
		}
		t.fail(t.amounts[r].Add(cell))
	}
}

// isUsed reports whether a row has anything in a column that is read.
func (t *table) isUsed(row sheet.Row) bool {
	for r := roleName; r < roleCount; r++ {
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
	return cell.Text
}

// settle ends the reading, and makes the values of the amounts ready.
func (t *table) settle() error {
	if t.err == nil {
		t.err = t.numbers.Settle()
	}
	if len(t.asides) > 0 {
		t.Warnf(t.asideLine, "left out as a comment or a total: %s", wording.Some(t.asides))
	}
	for _, doubt := range t.numbers.Warnings {
		t.Warnf(doubt.Line, "%s", doubt.Message)
	}
	return t.err
}

// values returns the amounts of a role, with NaN for a blank, or nil if it has no column.
func (t *table) values(r role) []float64 {
	if t.amounts[r] == nil {
		return nil
	}
	return t.amounts[r].Values
}

// defaulted is values, with a warning of any blanks.
func (t *table) defaulted(r role) []float64 {
	if column := t.amounts[r]; column != nil && column.Blanks == 1 {
		t.Warnf(column.FirstBlank.Line, "cell %v is empty, so its %s is taken as 1", column.FirstBlank, t.word(r))
	} else if column != nil && column.Blanks > 1 {
		t.Warnf(column.FirstBlank.Line, "cell %v and %d more below it are empty, so their %s is taken as 1", column.FirstBlank, column.Blanks-1, t.word(r))
	}
	return t.values(r)
}
