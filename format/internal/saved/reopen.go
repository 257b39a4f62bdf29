package saved

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
)

// The columns that are always added. A reason may follow and then, if the order of the
// rows was part of what they said, their first place.
const (
	positionColumn = iota
	workerColumn
	startColumn
	finishColumn
	whyColumn
)

var headers = []string{"position", "worker", "start", "finish"}

const (
	prefix       = "planned " // of each header, if the user's table has one of them
	whyHeader    = "why"
	originHeader = "original row"
)

// Added is the columns that saving has added to a table. The zero value is none.
type Added struct {
	first, count int
	ordered      bool
}

// Any reports whether there are some.
func (a Added) Any() bool { return a.count > 0 }

// Has reports whether a column is one of them.
func (a Added) Has(column int) bool { return column >= a.first && column < a.first+a.count }

// Holds reports whether a row was planned.
func (a Added) Holds(row sheet.Row) bool { return a.Any() && len(row.At(a.first).Text) > 0 }

func addedIn(header sheet.Row) Added {
	for _, cell := range slices.Backward(header.Cells) {
		for _, start := range []string{prefix, ""} {
			count := 0
			for count < len(headers) && string(header.At(cell.Column+count).Text) == start+headers[count] {
				count++
			}
			if count < len(headers) || cell.Column == header.Cells[0].Column {
				continue
			}
			if string(header.At(cell.Column+count).Text) == start+whyHeader {
				count++
			}
			ordered := string(header.At(cell.Column+count).Text) == originHeader
			if ordered {
				count++
			}
			return Added{cell.Column, count, ordered}
		}
	}
	return Added{}
}

// Reopen undoes a saving, if the next row is the header of a saved table: texts lose their
// guards, and the rows come in their first order if that was noted. New rows come last.
func Reopen(rows *sheet.Sheet) (Added, *sheet.Sheet) {
	header := rows.Peek(1)[0]
	added := addedIn(header)
	if !added.Any() {
		return added, rows
	}
	read := func() (sheet.Row, error) {
		row, ok := rows.Next()
		if !ok {
			return row, cmp.Or(rows.Err(), io.EOF)
		}
		for i := 0; i < len(row.Cells) && rows.Delimiter != 0; i++ {
			if text := row.Cells[i].Text; text[0] == guard && needsGuard(text[1:]) {
				row.Cells[i].Text = text[1:]
			}
		}
		return row, nil
	}
	if added.ordered {
		read = restore(read, header.Number, added.first+added.count-1)
	}
	reopened := sheet.Of(read)
	reopened.Name, reopened.Delimiter = rows.Name, rows.Delimiter
	return added, reopened
}

// restore sorts rows by the numbers in a column, which count from the header.
func restore(read func() (sheet.Row, error), header, column int) func() (sheet.Row, error) {
	type entry struct{ number, row int }
	var (
		store   sheet.Store
		entries []entry
	)
	row, err := read()
	for ; err == nil; row, err = read() {
		number, fault := strconv.ParseUint(string(row.At(column).Text), 10, 30)
		if fault != nil && store.Len() > 0 {
			number = math.MaxInt32
		}
		entries = append(entries, entry{int(number), store.Len()})
		store.Append(row)
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.number, b.number) })
	last := -1
	return func() (sheet.Row, error) {
		if len(entries) == 0 {
			return sheet.Row{}, err
		}
		next := entries[0]
		if entries, last = entries[1:], last+1; next.number < math.MaxInt32 {
			last = next.number
		}
		row := store.At(next.row)
		row.Number = header + last
		return row, nil
	}
}

// Placements visits the items of a table that was saved, by their positions.
func (t *Table) Placements(visit func(item uint32, worker string, line int)) error {
	type placement struct {
		position float64
		item     int
		worker   sheet.Cell
	}
	var placements []placement
	seen := make([]bool, t.ItemCount())
	for i := range t.Rows.Len() {
		item := t.item(i)
		if item < 0 || seen[item] {
			continue
		}
		row := t.Rows.At(i)
		cell := row.At(t.Added.first + positionColumn)
		position, ok := amount.Bare(cell.Text, t.Decimal)
		if len(cell.Text) == 0 {
			continue
		} else if !ok {
			return cell.Faultf("is not a position; give the row a number, such as 2.5 to put it between two others")
		}
		seen[item], placements = true, append(placements, placement{position, item, row.At(t.Added.first + workerColumn)})
	}
	slices.SortFunc(placements, func(a, b placement) int {
		return cmp.Or(cmp.Compare(a.position, b.position), cmp.Compare(a.worker.Line, b.worker.Line))
	})
	for _, p := range placements {
		visit(uint32(p.item), string(p.worker.Text), p.worker.Line)
	}
	return nil
}
