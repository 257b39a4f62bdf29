// Package saved hands a table back in a new order, and reads such a table again.
package saved

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
)

// A Table is the user's own.
type Table struct {
	Sheet         string
	Header, Units sheet.Row // the units may have no cells
	Rows          *sheet.Store
	Items         []int32 // the item that each row is about, or -1; nil if each is the next item
	Added         Added   // by an earlier saving

	Ordered            bool // the order of the rows is part of what they say
	Delimiter, Decimal byte
	Numeric            []int // the columns of amounts
	Indented           int   // the column whose indents matter, or -1
}

// A Slot is what is added to the rows of an item. Its times are numbers or dates.
type Slot struct {
	Position                   int // from 1; 0 if the order leaves the item out
	Worker, Start, Finish, Why string
}

// Number writes one to the 15 digits that a spreadsheet keeps.
func Number(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func (t *Table) item(row int) int {
	if t.Items == nil {
		return row
	}
	return int(t.Items[row])
}

// ItemCount returns one more than the last item that has a row.
func (t *Table) ItemCount() int {
	if len(t.Items) == 0 {
		return t.Rows.Len()
	}
	return int(slices.Max(t.Items)) + 1
}

// own returns the cells of a row without those that an earlier saving added.
func (t *Table) own(row sheet.Row) (cells []sheet.Cell) {
	cells = make([]sheet.Cell, 0, len(row.Cells)+len(headers)+2)
	for _, cell := range row.Cells {
		if cell.Column != t.Indented {
			cell.Indent = 0
		}
		if t.Added.Has(cell.Column) {
			continue
		}
		cell.Column -= t.Added.before(cell.Column)
		cells = append(cells, cell)
	}
	return cells
}

// rows yields those of the new table. A cell is exact if it is to be a number or a date.
// With typed set, that includes the amounts that were written as text.
func (t *Table) rows(slots []Slot, typed bool) iter.Seq[[]sheet.Cell] {
	order, width := make([]int, t.Rows.Len()), 0
	widen := func(row sheet.Row) {
		if cells := t.own(row); len(cells) > 0 {
			width = max(width, cells[len(cells)-1].Column+1)
		}
	}
	widen(t.Header)
	widen(t.Units)
	for row := range order {
		if order[row] = row; t.Delimiter == 0 { // a cell of a workbook needs no header
			widen(t.Rows.At(row))
		}
	}
	position := func(row int) int {
		if item := t.item(row); item >= 0 && slots[item].Position > 0 {
			return slots[item].Position
		}
		return math.MaxInt
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(position(a), position(b)) })

	add := func(cells []sheet.Cell, column int, text string, exact bool) []sheet.Cell {
		return append(cells, sheet.Cell{Place: sheet.Place{Column: width + column}, Text: []byte(text), Exact: exact})
	}
	explained := slices.ContainsFunc(slots, func(slot Slot) bool { return slot.Why != "" })
	added := t.addedHeaders(t.own(t.Header), explained)
	numbered := func(cells []sheet.Cell, row sheet.Row) []sheet.Cell {
		if !t.Ordered {
			return cells
		}
		return add(cells, len(added)-1, strconv.Itoa(row.Number-t.Header.Number), true)
	}
	return func(yield func([]sheet.Cell) bool) {
		cells := t.own(t.Header)
		for column, header := range added {
			cells = add(cells, column, header, false)
		}
		if !yield(cells) || len(t.Units.Cells) > 0 && !yield(numbered(t.own(t.Units), t.Units)) {
			return
		}
		for _, i := range order {
			row := t.Rows.At(i)
			if typed {
				t.typeAmounts(row)
			}
			if cells = t.own(row); position(i) < math.MaxInt {
				slot := slots[t.item(i)]
				cells = add(cells, positionColumn, strconv.Itoa(slot.Position), true)
				cells = add(cells, workerColumn, slot.Worker, slot.Worker != "" && slot.Worker[0] != '0' && strings.Trim(slot.Worker, "0123456789") == "")
				cells = add(add(cells, startColumn, slot.Start, true), finishColumn, slot.Finish, true)
				if slot.Why != "" {
					cells = add(cells, whyColumn, slot.Why, false)
				}
			}
			if !yield(numbered(cells, row)) {
				return
			}
		}
	}
}

// typeAmounts makes numbers of the amounts that have no unit. An id such as 007 stays text.
func (t *Table) typeAmounts(row sheet.Row) {
	for i, cell := range row.Cells {
		if cell.Exact || !slices.Contains(t.Numeric, cell.Column) {
			continue
		}
		if value, ok := amount.Bare(cell.Text, t.Decimal); ok {
			row.Cells[i].Text, row.Cells[i].Exact = strconv.AppendFloat(nil, value, 'f', -1, 64), true
		}
	}
}

// addedHeaders returns those of the new columns, which differ from the user's own.
func (t *Table) addedHeaders(own []sheet.Cell, explained bool) []string {
	added := slices.Clone(headers)
	if explained {
		added = append(added, whyHeader)
	}
	if slices.ContainsFunc(own, func(cell sheet.Cell) bool { return slices.Contains(added, strings.ToLower(string(cell.Text))) }) {
		for i := range added {
			added[i] = prefix + added[i]
		}
	}
	if t.Ordered {
		added = append(added, originHeader)
	}
	return added
}
