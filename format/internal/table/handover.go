package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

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

// noteWords gives the outcome the headers of the items, their costs and their weights.
func (t *table) noteWords() {
	o := t.Outcome
	if t.kind != "search" && t.kind != "coloring" {
		o.ItemWord = t.heading(roleName)
	}
	o.CostWord, o.WeightWord = t.heading(roleCost), cmp.Or(o.WeightWord, t.heading(roleWeight), t.heading(roleValue))
}

// heading returns a role's header without what it has in brackets, or "" if it has none or that is too long to show.
func (t *table) heading(r role) string {
	const longest = 24
	if !t.has(r) || len(t.more[r]) > 0 || r == roleValue && (t.has(roleCriticality) || t.has(roleRisk)) {
		return ""
	}
	text := t.columns[r].text
	if inner, custom := strings.CutPrefix(text, "Custom field ("); custom {
		text = strings.TrimSuffix(inner, ")")
	}
	if at := strings.IndexAny(text, "(["); at > 0 {
		text = text[:at]
	}
	if text = strings.Join(strings.Fields(text), " "); utf8.RuneCountInString(text) > longest {
		return ""
	}
	return text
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
