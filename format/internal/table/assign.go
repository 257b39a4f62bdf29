package table

import (
	"maps"
	"slices"

	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
)

// readHeader makes the headings. One that lists tasks stands for all the columns that it is merged across.
func (t *table) readHeader() {
	const widestMerge = 100
	cells := t.headerRow.Cells
	for i, cell := range cells {
		if t.added.Has(cell.Column) {
			continue
		}
		h := readHeading(cell)
		t.header = append(t.header, h)
		for h.role.links() && h.column < cell.Column+min(int(cell.Span), widestMerge) && (i+1 == len(cells) || h.column+1 < cells[i+1].Column) {
			h.column++
			t.header = append(t.header, h)
		}
	}
}

// headed returns the first column with a header, for a flag that names it.
func (t *table) headed(flag, header string) (*heading, error) {
	i := slices.IndexFunc(t.header, func(h heading) bool { return h.text == header })
	if key := headerKey(header); i < 0 && key != "" {
		i = slices.IndexFunc(t.header, func(h heading) bool { return headerKey(h.text) == key || h.key == key })
	}
	if i < 0 {
		return nil, t.Errorf(t.headerLine, "%s: no column is headed %s; there are %s.%s",
			flag, wording.Quote(header), wording.Some(t.headers()), suggest.Nearest(header, t.headers()))
	}
	return &t.header[i], nil
}

// assign gives each role its column: the one that the options name, or else the
// one with the best synonym. Where two are as good, t.rivals has the second.
func (t *table) assign() (err error) {
	for _, header := range t.Options.IgnoreColumns {
		h, err := t.headed("--ignore-column", header)
		if err != nil {
			return err
		}
		text := h.text
		if t.header = slices.DeleteFunc(t.header, func(h heading) bool { return h.text == text }); len(t.header) == 0 {
			return t.Errorf(0, "--ignore-column: no column is left")
		}
	}
	for _, word := range slices.Sorted(maps.Keys(t.Options.Columns)) {
		r, header := roleNamed(word), t.Options.Columns[word]
		if t.chosen[r] = true; header == "" {
			continue
		}
		if t.given[r], err = t.headed("--column", header); err != nil {
			return err
		}
	}
	t.columns = t.given
	for i := range t.header {
		h := &t.header[i]
		if h.role == noRole || t.chosen[h.role] || slices.Contains(t.given[:], h) {
			continue
		}
		if best := t.columns[h.role]; best == nil || h.rank < best.rank {
			t.columns[h.role], t.rivals[h.role] = h, nil
		} else if h.rank == best.rank && !h.repeats(best) {
			t.rivals[h.role] = h
		}
	}
	if !t.has(roleName) {
		t.move(roleID, roleName)
	}
	return nil
}

// repeats reports whether a column goes on with the list of tasks in another.
func (h *heading) repeats(first *heading) bool {
	return h.role.links() && headerStem(h.text) == headerStem(first.text)
}

// repeatsOf returns the other columns that go on with a list of tasks, which may be nil.
// An export may repeat one, for as many links as any task has.
func (t *table) repeatsOf(first *heading) (columns []*heading) {
	if first == nil {
		return nil
	}
	stem := headerStem(first.text)
	for i := range t.header {
		if h := &t.header[i]; stem != "" && headerStem(h.text) == stem && !slices.Contains(t.columns[:], h) {
			columns = append(columns, h)
		}
	}
	return columns
}

// unused returns the columns that have no role.
func (t *table) unused() (columns []heading) {
	taken := map[int]bool{}
	for _, h := range slices.Concat(t.columns[:], slices.Concat(t.more[:]...)) {
		if h != nil {
			taken[h.column] = true
		}
	}
	for _, h := range t.marks {
		taken[h.column] = true
	}
	return slices.DeleteFunc(slices.Clone(t.header), func(h heading) bool { return taken[h.column] })
}

// move gives the column of one role to another.
func (t *table) move(from, to role) {
	t.columns[to], t.rivals[to] = t.columns[from], t.rivals[from]
	t.columns[from], t.rivals[from] = nil, nil
}

func (t *table) headers() []string { return textsOf(t.header) }

func textsOf(columns []heading) []string {
	texts := make([]string, len(columns))
	for i, h := range columns {
		texts[i] = h.text
	}
	return texts
}
