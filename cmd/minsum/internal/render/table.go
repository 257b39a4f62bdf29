package render

import (
	"fmt"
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

const nameColumn = 1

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
	if solve.problem.GetSchedule() != nil { // a job without weight must still be done
		gaining = n
	}
	abridged := s.Width > 0 && !s.All && n > longTable
	columns, reasons := solve.columns(), solve.reasons()
	rows, whys := [][]string{{"#", Text(solve.words.Item)}}, []string{"why"}
	for _, c := range columns {
		rows[0] = append(rows[0], Text(c.heading))
	}
	notes := map[int]string{} // what to say after each row
	for row, i := range shown {
		if abridged && row >= firstRows && (row < gaining-lastRows || row >= gaining) {
			if row < gaining {
				notes[len(rows)-1] = "⋮"
			}
			continue
		}
		cells := append(make([]string, 0, len(rows[0])), strconv.Itoa(i+1), solve.labelAt(i))
		for _, c := range columns {
			cells = append(cells, c.cell(i))
		}
		rows, whys = append(rows, cells), append(whys, Text(reasons.At(i)))
		if row+1 == gaining && gaining < n {
			notes[len(rows)-1] = "-- complete: what follows adds nothing --"
		}
	}

	widths := s.columnWidths(rows)
	beside := s.Width == 0 || s.fits(widths, whys)
	var lines []string
	for r, row := range rows {
		for c, cell := range row {
			cell = fit(cell, widths[c], s.Width > 0)
			padding := strings.Repeat(" ", max(0, widths[c]-widthOf(cell)))
			if row[c] = padding + cell; c == nameColumn {
				row[c] = cell + padding
			}
		}
		line, margin := strings.Join(row, "  "), strings.Repeat(" ", widths[0]+2)
		if beside && len(result.GetReasons()) > 0 {
			line += "  " + whys[r]
		}
		if line = strings.TrimRight(line, " "); r == 0 {
			line = s.style(bold, line)
		}
		if lines = append(lines, line); !beside && r > 0 && whys[r] != "" {
			lines = append(lines, margin+"  "+s.style(faint, whys[r]))
		}
		if notes[r] != "" {
			lines = append(lines, margin+s.style(faint, notes[r]))
		}
	}
	if abridged {
		lines = append(lines, s.style(faint, fmt.Sprintf("%d of %d rows are shown; see them all with --all or --output csv.", len(rows)-1, n)))
	}
	return lines
}

// fits reports whether the terminal has room for the reasons beside the columns. If not, each goes below its row.
func (s Screen) fits(widths []int, whys []string) bool {
	room := s.Width
	for _, width := range widths {
		room -= width + 2
	}
	return !slices.ContainsFunc(whys, func(why string) bool { return widthOf(why) > room })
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
