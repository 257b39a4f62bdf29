package format

import (
	"bytes"
	"fmt"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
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
			cure += fmt.Sprintf(", or use --column name=%s", quote(t.columns[roleID].text))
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
			t.warnf(0, "%s and %s differ only in case, and are taken as two things", quote(names.Name(twin)), quote(names.Name(i)))
			return
		}
	}
}
