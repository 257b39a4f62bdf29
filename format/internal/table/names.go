package table

import (
	"bytes"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// A register holds the names or the ids of the rows.
type register struct {
	intern.Table
	lines []int   // where each is, if they must differ
	items []int32 // else the row that has each, or several; nil while that is its number
}

const several = -1

// enter adds the name of a row, which must be new.
func (t *table) enter(names *register, row sheet.Row) {
	if number, fresh := names.Add(t.required(row, roleName)); fresh {
		names.lines = intern.Append(names.lines, row.Line())
	} else if t.err == nil {
		t.fail(t.cell(row, roleName).Faultf("is also on line %d; rename one of them", names.lines[number]))
	}
}

// put adds the name of a row, and reports whether it is new.
func (r *register) put(name []byte, row int) bool {
	number, fresh := r.Add(name)
	if fresh && int(number) == row && r.items == nil {
		return true
	}
	for len(r.items) < r.Len() {
		r.items = intern.Append(r.items, int32(len(r.items)))
	}
	if r.items[number] = several; fresh {
		r.items[number] = int32(row)
	}
	return fresh
}

// item returns the one that has the name with a number, or several.
func (r *register) item(number uint32) int32 {
	if r.items == nil {
		return int32(number)
	}
	return r.items[number]
}

// warnOfTwins tells of two names that differ only in case. In a table small enough
// to have been typed, that is more likely a slip than two things.
func (t *table) warnOfTwins(names *intern.Table) {
	const typed = 100_000
	var folded intern.Table
	for i := uint32(0); int(i) < names.Len() && names.Len() <= typed; i++ {
		if twin, fresh := folded.Add(bytes.ToLower(names.Name(i))); !fresh {
			t.Warnf(0, "%s and %s differ only in case, and are taken as two things", wording.Quote(names.Name(twin)), wording.Quote(names.Name(i)))
			return
		}
	}
}
