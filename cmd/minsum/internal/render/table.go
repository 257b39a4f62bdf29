package render

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// A long table on a terminal shows its first rows, and its last ones that gain weight.
const (
	longTable = 30
	firstRows = 15
	lastRows  = 3
)

const nameColumn, costColumn, spentColumn = 1, 2, 4

// table returns the lines of the order's table.
func (s Screen) table(solve Solve) []string {
	result := solve.Result
	done := Complete(result)
	var shown []int // the positions of the rows
	for i := range result.GetOrder() {
		if solve.shows(i) {
			shown = append(shown, i)
		}
	}
	n, gaining := len(shown), sort.SearchInts(shown, done)
	if solve.timed() && solve.Problem.GetSchedule() != nil { // a job without weight may still be due
		gaining = n
	}
	abridged := s.Width > 0 && !s.All && n > longTable
	headings, cells := solve.columns()
	rows := [][]string{append([]string{"#", "item"}, headings...)}
	notes := map[int]string{} // what to say after each row
	for row, i := range shown {
		if abridged && row >= firstRows && (row < gaining-lastRows || row >= gaining) {
			if row < gaining {
				notes[len(rows)-1] = "⋮"
			}
			continue
		}
		rows = append(rows, append([]string{strconv.Itoa(i + 1), labelAt(result, i)}, cells(i)...))
		if row+1 == gaining && gaining < n {
			notes[len(rows)-1] = "-- complete: what follows adds nothing --"
		}
	}

	if solve.Problem.GetColoring() != nil { // what is spent is the colour, and an item has no cost of its own
		rows[0][spentColumn] = "colour"
		for r, row := range rows {
			rows[r] = slices.Delete(row, costColumn, costColumn+1)
		}
	}
	widths := s.columnWidths(rows)
	var lines []string
	for r, row := range rows {
		for c, cell := range row {
			cell = fit(cell, widths[c], s.Width > 0)
			padding := strings.Repeat(" ", max(0, widths[c]-widthOf(cell)))
			if row[c] = padding + cell; c == nameColumn {
				row[c] = cell + padding
			}
		}
		line := strings.TrimRight(strings.Join(row, "  "), " ")
		if r == 0 {
			line = s.style(bold, line)
		}
		if lines = append(lines, line); notes[r] != "" {
			lines = append(lines, strings.Repeat(" ", widths[0]+2)+s.style(faint, notes[r]))
		}
	}
	if abridged {
		lines = append(lines, s.style(faint, fmt.Sprintf("%d of %d rows are shown; see them all with --all or --output csv.", len(rows)-1, n)))
	}
	return lines
}

// columns returns the headings of the table after the item, and the cells of a position.
func (solve Solve) columns() (headings []string, cells func(i int) []string) {
	if solve.timed() {
		return solve.teamColumns()
	}
	spent, gained := solve.Result.GetSpent(), solve.Result.GetGained()
	headings = []string{"cost", "weight", "spent", "gained", "share"}
	if solve.hours {
		headings[0] = "hours"
	}
	return headings, func(i int) []string {
		share := ""
		if last(gained) > 0 {
			share = percent(gained[i]/last(gained), math.Floor)
		}
		return []string{Number(spent[i] - last(spent[:i])), Number(gained[i] - last(gained[:i])), Number(spent[i]), Number(gained[i]), share}
	}
}

// columnWidths fits the columns to their cells, and the names to the terminal.
func (s Screen) columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for c, cell := range row {
			widths[c] = max(widths[c], widthOf(cell))
		}
	}
	room := 80 // so that one long name does not pad every row of a file
	if s.Width > 0 {
		room = s.Width + widths[nameColumn]
		for _, width := range widths {
			room -= width + 2
		}
	}
	widths[nameColumn] = min(widths[nameColumn], max(room, 16))
	return widths
}

// widthOf returns how many columns of a terminal a cell takes. Most cells are ASCII.
func widthOf(cell string) int {
	for i := range len(cell) {
		if cell[i] >= utf8.RuneSelf {
			return uniseg.StringWidth(cell)
		}
	}
	return len(cell)
}

// fit shortens a cell that is too wide, if it may. It keeps the end, where names
// such as paths differ.
func fit(cell string, width int, shorten bool) string {
	excess := widthOf(cell) - width
	if excess <= 0 || !shorten {
		return cell
	}
	for state := -1; excess >= 0 && cell != ""; {
		var dropped int
		_, cell, dropped, state = uniseg.FirstGraphemeClusterInString(cell, state)
		excess -= dropped
	}
	return "…" + cell
}
