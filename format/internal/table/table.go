// Package table reads a problem from a spreadsheet or the export of a tracker. It gives
// each column a role by its header, and tells the kind of problem from the roles.
package table

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// A table is the rows below a header, and the role of each column. After its
// first error it yields no more rows, so a reader checks only at the end.
type table struct {
	*source.File
	mapper     Mapper // nil unless it may be a map
	rows       *sheet.Sheet
	header     []heading
	headerLine int
	fields     int // in the header of a text file
	headerRow  sheet.Row
	unitRow    sheet.Row   // has no cells if there is none
	added      saved.Added // the columns that saving a plan has added
	tool       *tracker.Tool

	kind            string
	columns, rivals [roleCount]*heading
	more            [roleCount][]*heading // the other columns of a role that has several
	given           [roleCount]*heading   // by the options
	chosen          [roleCount]bool       // likewise, perhaps as none
	marks           []heading             // the columns of a 0/1 matrix

	numbers   amount.Reader
	amounts   [roleCount]*amount.Column
	asides    []string // how each row starts that is left out
	asideLine int      // of the first
	err       error

	kept    sheet.Store // the rows that hold data, if the options ask for them
	items   []int32     // the item that each is about, or -1; nil if each is the next item
	ordered bool        // their order is part of what they say
	numeric []int       // the columns of amounts
	hints   []string    // how to put the unused columns to use
}

// openTable finds the header of a table, which is still the next row.
func openTable(src *source.File, roles ...role) (*table, error) {
	rate := rater{wanted: src.Options.Columns, roles: roles}
	rows, err := openSheet(src, rate)
	if err != nil {
		return nil, err
	}
	return findHeader(src, rows, rate)
}

func findHeader(src *source.File, rows *sheet.Sheet, rate rater) (*table, error) {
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
	t := &table{File: src, rows: rows, headerLine: first.Line(), fields: first.Fields, numbers: src.Options.Amounts, tool: tracker.Typed}
	t.numbers.Delimiter = rows.Delimiter
	t.added, t.rows = saved.Reopen(rows, src.Options.IsOrder)
	if t.headerRow = t.rows.Peek(1)[0]; t.added.Any() {
		src.Outcome.WasSaved = true
		t.Notef(0, "this is a saved plan, so its added columns are not read; --initial-order starts from them")
	}
	t.readHeader()
	return t, nil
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
	t.more[roleAfter] = t.repeatsOf(t.columns[roleAfter])
	for i, r := range amountRoles {
		if t.has(r) {
			hint := t.columns[r].hint
			hint.Unit = cmp.Or(t.Options.Unit, hint.Unit)
			t.amounts[r] = t.numbers.Column(amount.Kind(i), hint)
		}
	}
	return nil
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
