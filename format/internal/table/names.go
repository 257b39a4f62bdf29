package table

import (
	"bytes"
	"fmt"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// A register holds the names of the rows, which must differ, and their lines.
type register struct {
	intern.Table
	lines []int
}

func (t *table) enter(names *register, row sheet.Row, r role) {
	if number, fresh := names.Add(t.required(row, r)); fresh {
		names.lines = intern.Append(names.lines, row.Line())
	} else if t.err == nil {
		cure := "rename one of them"
		if r == roleName && t.has(roleID) {
			cure += fmt.Sprintf(", or use --column name=%s", wording.Quote(t.columns[roleID].text))
		}
		t.fail(t.cell(row, r).Faultf("is also on line %d; %s", names.lines[number], cure))
	}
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
