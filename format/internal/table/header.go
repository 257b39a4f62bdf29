package table

import (
	"bufio"
	"bytes"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
)

// These bound the work on a table that is long or wide; real headers lie well within them.
const (
	previewRows    = 50  // how far down a header is looked for
	previewColumns = 200 // how many columns are rated, or looked at for a warning
	longestHeading = 100 // in bytes; a longer one has no role
)

// A rater says how sure it is that a row is a header: the number of roles that
// it names, or 0 if that is fewer than two.
type rater struct {
	wanted map[string]string // as in [source.Options].Columns
	roles  []role            // those that count; all if nil
}

func (r rater) row(row sheet.Row) int {
	var named [roleCount]bool
	for _, cell := range row.Cells[:min(len(row.Cells), previewColumns)] {
		named[readHeading(cell).role] = true
		for word, header := range r.wanted {
			if header != "" && len(cell.Text) <= utf8.UTFMax*len(header) && headerKey(header) == headerKey(string(cell.Text)) {
				named[roleNamed(word)] = true
			}
		}
	}
	rating := 0
	for each := roleName; each < roleCount; each++ {
		if named[each] && (r.roles == nil || slices.Contains(r.roles, each)) {
			rating++
		}
	}
	if rating < 2 {
		return 0
	}
	return rating
}

// header returns how many rows stand above the header, and its rating. If no row
// names two roles, as in a matrix, it is the first that is as wide as the rows get.
func (r rater) header(rows *sheet.Sheet) (above, rating int) {
	preview := rows.Peek(previewRows)
	widths := make([]int, len(preview))
	for i, row := range preview {
		if score := r.row(row); score > rating {
			above, rating = i, score
		}
		widths[i] = row.Width()
	}
	if rating == 0 && len(preview) > 0 {
		wide := slices.Sorted(slices.Values(widths))[len(widths)*3/4]
		above = slices.IndexFunc(widths, func(width int) bool { return width >= wide })
	}
	return above, rating
}

func (r rater) sheet(rows *sheet.Sheet) int {
	_, rating := r.header(rows)
	return rating
}

// HasHeader reports whether a text starts as a table does.
func HasHeader(head []byte) bool {
	return rater{}.sheet(sheet.Delimited(bufio.NewReaderSize(bytes.NewReader(head), source.HeadSize), rater{}.sheet)) > 0
}

// openSheet returns the rows of a text file, or of the right sheet of a workbook.
func openSheet(src *source.File, rate rater) (*sheet.Sheet, error) {
	want := src.Options.Sheet
	if src.Workbook == nil {
		if want != "" {
			return nil, src.Errorf(0, "--sheet is for an XLSX workbook, and this is a text file")
		}
		return sheet.Delimited(src.Text, rate.sheet), nil
	}
	file, err := io.ReadAll(src.Workbook)
	if err != nil {
		return nil, err
	}
	book, err := sheet.OpenWorkbook(file, src.Budget)
	if err != nil {
		return nil, err
	}
	var (
		names, rivals []string
		best          *sheet.Sheet
		bestRating    int
	)
	for _, tab := range book.Tabs {
		names = append(names, tab.Name)
		if want != "" && strings.EqualFold(strings.TrimSpace(tab.Name), strings.TrimSpace(want)) {
			return book.Open(tab), nil
		} else if want != "" || tab.Hidden {
			continue
		}
		rows := book.Open(tab)
		rating := rate.sheet(rows)
		if err := rows.Err(); err != nil {
			return nil, err
		}
		if len(rows.Peek(1)) == 0 {
			continue
		}
		if best == nil || bestRating == 0 && rating > 0 {
			best, bestRating, rivals = rows, rating, nil
		} else if rating > 0 || bestRating == 0 {
			rivals = append(rivals, tab.Name)
		}
	}
	switch {
	case want != "":
		return nil, src.Errorf(0, "--sheet: no sheet is named %s; there are %s.%s", wording.Quote(want), wording.Some(names), suggest.Nearest(want, names))
	case best == nil:
		return nil, src.Errorf(0, "the workbook is empty")
	case len(rivals) > 0:
		src.Warnf(0, "the sheet %s is read, and not %s; choose another with --sheet", wording.Quote(best.Name), wording.Some(rivals))
	}
	return best, nil
}

// assign gives each role its column: the one that the options name, or else the
// one with the best synonym. Where two are as good, t.rivals has the second.
func (t *table) assign() error {
	for _, word := range slices.Sorted(maps.Keys(t.Options.Columns)) {
		r, header := roleNamed(word), t.Options.Columns[word]
		if t.chosen[r] = true; header == "" {
			continue
		}
		i := slices.IndexFunc(t.header, func(h heading) bool { return h.text == header })
		if key := headerKey(header); i < 0 && key != "" {
			i = slices.IndexFunc(t.header, func(h heading) bool { return headerKey(h.text) == key || h.key == key })
		}
		if i < 0 {
			return t.Errorf(t.headerLine, "--column: no column is headed %s; there are %s.%s",
				wording.Quote(header), wording.Some(t.headers()), suggest.Nearest(header, t.headers()))
		}
		t.columns[r] = &t.header[i]
	}
	given := t.columns
	for i := range t.header {
		h := &t.header[i]
		if h.role == noRole || t.chosen[h.role] || slices.Contains(given[:], h) {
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

// linkColumns returns all the columns of a role that lists tasks. An export may
// repeat one, for as many links as any task has.
func (t *table) linkColumns(r role) (columns []*heading) {
	if !t.has(r) {
		return nil
	}
	stem := headerStem(t.columns[r].text)
	for i := range t.header {
		h := &t.header[i]
		if h == t.columns[r] || stem != "" && headerStem(h.text) == stem && !slices.Contains(t.columns[:], h) {
			columns = append(columns, h)
		}
	}
	return columns
}

// unused returns the columns that have no role.
func (t *table) unused() (columns []heading) {
	taken := map[int]bool{}
	for _, h := range slices.Concat(t.columns[:], t.linkColumns(roleAfter), t.linkColumns(roleBlocks)) {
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
