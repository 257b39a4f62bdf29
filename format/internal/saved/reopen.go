package saved

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
)

// The added columns. The first four are always there. A reason may follow and then, if the
// order of the rows was part of what they said, their first place.
const (
	positionColumn = iota
	workerColumn
	startColumn
	finishColumn
	whyColumn
	originColumn
)

var headers = []string{"position", "worker", "start", "finish"}

const (
	prefix       = "planned " // of each header, if the user's table has one of them
	whyHeader    = "why"
	originHeader = "original row"
)

// Added is the columns that saving has added to a table, wherever they have been moved since.
// The zero value is none.
type Added struct {
	columns [originColumn + 1]int // each plus one, so that 0 is none
}

// column returns where one of them is, or -1.
func (a Added) column(which int) int { return a.columns[which] - 1 }

// Any reports whether there are some.
func (a Added) Any() bool { return a.column(positionColumn) >= 0 }

// Has reports whether a column is one of them.
func (a Added) Has(column int) bool { return slices.Contains(a.columns[:], column+1) }

// before returns how many of them stand to the left of a column.
func (a Added) before(column int) (count int) {
	for which := range a.columns {
		if at := a.column(which); at >= 0 && at < column {
			count++
		}
	}
	return count
}

// Holds reports whether a row was planned.
func (a Added) Holds(row sheet.Row) bool {
	return a.Any() && len(row.At(a.column(positionColumn)).Text) > 0
}

// keyOf returns a header without its case, and with one space between its words.
func keyOf(header sheet.Cell) string {
	return strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(string(header.Text), "_", " "))), " ")
}

// addedIn finds the added columns. Their plain headers may well be a user's own, so those
// count only side by side as they were written, unless the table is known to be an order.
func addedIn(header sheet.Row, isOrder bool) Added {
	var plain, prefixed Added
	for _, cell := range header.Cells {
		key, marked := strings.CutPrefix(keyOf(cell), prefix)
		switch which := slices.Index(headers, key); {
		case key == originHeader:
			plain.columns[originColumn], prefixed.columns[originColumn] = cell.Column+1, cell.Column+1
		case key == whyHeader && marked:
			prefixed.columns[whyColumn] = cell.Column + 1
		case key == whyHeader && plain.Any(): // the user's own stands before the positions
			plain.columns[whyColumn] = cell.Column + 1
		case which >= 0 && marked:
			prefixed.columns[which] = cell.Column + 1
		case which >= 0:
			plain.columns[which] = cell.Column + 1
		}
	}
	first := plain.columns[positionColumn]
	inPlace := first > header.Cells[0].Column+1 && [whyColumn]int(plain.columns[:]) == [...]int{first, first + 1, first + 2, first + 3}
	switch {
	case prefixed.Any():
		return prefixed
	case plain.Any() && len(header.Cells) > 1 && (inPlace || isOrder || plain.column(originColumn) >= 0):
		return plain
	}
	return Added{}
}

// Reopen undoes a saving, if the next row is the header of a saved table: texts lose their
// guards, and the rows come in their first order if that was noted. New rows come last.
func Reopen(rows *sheet.Sheet, isOrder bool) (Added, *sheet.Sheet) {
	header := rows.Peek(1)[0]
	added := addedIn(header, isOrder)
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
	if origin := added.column(originColumn); origin >= 0 {
		read = restore(read, header.Number, origin)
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

// A Placement is where a table puts an item.
type Placement struct {
	Item   uint32
	Name   string // if the item is known only by that
	Worker string
	Line   int

	position float64
}

// Placements returns those of the items of a table that was saved, by their positions.
func (t *Table) Placements() (placements []Placement, err error) {
	seen := make([]bool, t.ItemCount())
	for i := range t.Rows.Len() {
		item, row := t.item(i), t.Rows.At(i)
		if item < 0 || seen[item] || !t.Added.Holds(row) {
			continue
		}
		p, err := placementIn(row, t.Added, t.Decimal)
		if err != nil {
			return nil, err
		}
		p.Item, seen[item] = uint32(item), true
		placements = append(placements, p)
	}
	return byPosition(placements), nil
}

// placementIn reads a row's position and worker.
func placementIn(row sheet.Row, columns Added, decimal byte) (Placement, error) {
	cell := row.At(columns.column(positionColumn))
	position, ok := amount.Bare(cell.Text, decimal)
	if !ok {
		return Placement{}, cell.Faultf("is not a position; give the row a number, such as 2.5 to put it between two others")
	}
	return Placement{Worker: string(row.At(columns.column(workerColumn)).Text), Line: row.Line(), position: position}, nil
}

func byPosition(placements []Placement) []Placement {
	slices.SortFunc(placements, func(a, b Placement) int {
		return cmp.Or(cmp.Compare(a.position, b.position), cmp.Compare(a.Line, b.Line))
	})
	return placements
}
