package table

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/saved"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// handOver gives the outcome the table's own rows, if the options ask for them.
func (t *table) handOver() {
	if !t.Options.Keep || t.kind == "coloring" { // whose rows are not its items
		return
	}
	own := &saved.Table{
		Sheet: t.rows.Name, Header: t.headerRow, Units: t.unitRow, Rows: &t.kept, Items: t.items, Added: t.added, Ordered: t.ordered,
		Delimiter: t.rows.Delimiter, Decimal: t.numbers.Mark(), Numeric: t.numeric, Indented: -1,
	}
	for _, r := range amountRoles {
		if t.has(r) {
			own.Numeric = append(own.Numeric, t.columns[r].column)
		}
	}
	if t.tool.Planner {
		own.Indented = t.columns[roleName].column
	}
	t.Outcome.Table = own
}

// preview fills in the opening rows, if the options ask for them. It returns what adds
// the roles, once they are known or reading has failed.
func (t *table) preview() (finish func()) {
	const mostRows, mostColumns, longest = 8, 1000, 80
	p := t.Options.Preview
	if p == nil {
		return func() {}
	}
	shown := slices.Clone(t.header[:min(len(t.header), mostColumns)])
	rows := t.rows.Peek(1 + mostRows)[1:]
	for _, h := range shown {
		c := &minsumv1.TablePreview_Column{Header: h.text}
		for _, row := range rows {
			text := row.At(h.column).Text
			if len(text) > longest {
				text = append(text[:longest:longest], "…"...)
			}
			c.Cells = append(c.Cells, strings.ToValidUTF8(string(text), ""))
		}
		p.Columns = append(p.Columns, c)
	}
	return func() {
		roles := map[int]string{}
		for r := roleName; r < roleCount; r++ {
			for _, h := range append(t.more[r], t.columns[r]) {
				if h != nil {
					roles[h.column] = t.word(r)
				}
			}
			if t.kind == "" || t.kind == "schedule" && (r <= roleBlocks || r > roleProbability) || t.kind != "schedule" && r <= roleProbability {
				p.Roles = append(p.Roles, t.word(r))
			}
		}
		for i, h := range shown {
			p.Columns[i].Role = roles[h.column]
		}
	}
}
