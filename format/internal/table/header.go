package table

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
)

// These bound the work on a table that is long or wide; real headers lie well within them.
const (
	previewRows    = 50  // how far down a header is looked for
	previewColumns = 200 // how many columns are rated, or looked at for a warning
	longestHeading = 100 // in bytes; a longer one has no role
)

// A rater says how sure it is that a row is a header, by the roles that it names. The
// rating is 0 if those are fewer than two.
type rater struct {
	wanted map[string]string // as in [source.Options].Columns
	roles  []role            // those that count; all if nil
}

func (r rater) row(row sheet.Row) int {
	var named [roleCount]bool
	keys := map[string]bool{}
	for _, cell := range row.Cells[:min(len(row.Cells), previewColumns)] {
		h := readHeading(cell)
		if named[h.role] = true; r.roles == nil && h.role == noRole && h.key != "" {
			if field := fieldOf(h, tracker.Typed); len(field.meanings) > 0 && field.meanings[0].rank < labelRank {
				named[field.meanings[0].role] = true
			}
		}
		keys[tracker.Key(h.key)] = true
		for word, header := range r.wanted {
			if header != "" && len(cell.Text) <= utf8.UTFMax*len(header) && headerKey(header) == headerKey(string(cell.Text)) {
				named[roleNamed(word)] = true
			}
		}
	}
	// Such words as "Start" and "Owner" also stand in the titles above a plan, so they count for less.
	const mainRole = 4
	main, lesser := 0, 0
	for each := roleName; each < roleCount; each++ {
		switch {
		case !named[each] || r.roles != nil && !slices.Contains(r.roles, each):
			continue
		case each <= roleProbability:
			main++
		default:
			lesser++
		}
	}
	if r.roles == nil && tracker.Recognise(func(key string) bool { return keys[key] }) != tracker.Typed {
		main += 2
	}
	scored := named[roleCriticality] || named[roleReach] && named[roleImpact]
	if main < 2 && (!named[roleName] || lesser == 0) && !scored {
		return 0
	}
	return mainRole*main + min(lesser, mainRole-1)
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
