package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	mostLanes  = 16  // unless all rows are asked for
	widestLane = 110 // in columns
	widestName = 16  // of a worker
)

// A track is a line of the chart, a character and a style for each column.
type track struct {
	runes  []rune
	styles []string
}

func newTrack(width int) *track {
	return &track{slices.Repeat([]rune{' '}, width), make([]string, width)}
}

func (t *track) write(from int, text []rune, style string) {
	for i := range copy(t.runes[from:], text) {
		t.styles[from+i] = style
	}
}

func (s Screen) track(t *track) string {
	var line strings.Builder
	for from, to := 0, 0; from < len(t.runes); from = to {
		for to < len(t.runes) && t.styles[to] == t.styles[from] {
			to++
		}
		if text := string(t.runes[from:to]); t.styles[from] == "" {
			line.WriteString(text)
		} else {
			line.WriteString(s.style(t.styles[from], text))
		}
	}
	return strings.TrimRight(line.String(), " ")
}

// lanes draws a line for each worker who has items, with time running to the right.
// Beneath it, a mark with an item's number stands at its due date.
func (s Screen) lanes(solve Solve) []string {
	r, roster, end := solve.Result, RosterOf(solve.problem), last(solve.Result.GetSpent())
	positions := map[uint32][]int{}
	for i, worker := range r.GetWorkers() {
		if solve.shows(i) {
			positions[worker] = append(positions[worker], i)
		}
	}
	workers, margin := slices.Sorted(maps.Keys(positions)), 0
	if !s.All {
		workers = workers[:min(len(workers), mostLanes)]
	}
	name := func(worker uint32) string { return fit(roster.Label(worker), widestName, true) }
	for _, worker := range workers {
		margin = max(margin, widthOf(name(worker)))
	}
	width := min(max(cmp.Or(s.Width, 80)-margin-2, 20), widestLane)
	column := func(time float64) int { return int(max(0, time)/end*float64(width) + 0.5) }

	lines := []string{"Who does what"}
	if solve.hasDues() {
		lines[0] += s.style(faint, "  (^ due, ! late)")
	}
	for _, worker := range workers {
		bars, dues := newTrack(width), newTrack(width)
		for _, i := range positions[worker] {
			from, style, fill := min(column(r.GetStarts()[i]), width-1), accent, '='
			if solve.lateness(i) > 0 {
				style, fill = alarm, '!'
			}
			// An item that takes no time, such as an epic, is drawn only to show that it is late.
			instant := r.GetSpent()[i] == r.GetStarts()[i] && style != alarm
			if length := column(r.GetSpent()[i]) - from; length > 0 || !instant && bars.styles[from] != alarm {
				bars.write(from, bar(i+1, solve.labelAt(i), max(length, 1), fill), style)
			}
			if due, ok := solve.due(i); ok && due <= end {
				mark := []rune("^" + strconv.Itoa(i+1))
				if at := max(column(due)-1, 0); at+len(mark) <= width {
					dues.write(at, mark, style)
				} else {
					dues.write(at+1-len(mark), append(mark[1:], '^'), style)
				}
			}
		}
		lines = append(lines, strings.Repeat(" ", margin-widthOf(name(worker)))+name(worker)+" "+s.track(bars))
		if marks := s.track(dues); marks != "" {
			lines = append(lines, strings.Repeat(" ", margin+1)+marks)
		}
	}
	left, right := "0", solve.time(end)
	if solve.dates != nil {
		left, right = solve.span(0, end)
	}
	lines = append(lines, fmt.Sprintf("%*s%s%*s", margin+1, "", left, width-len(left), right))
	if more := len(positions) - len(workers); more > 0 {
		lines = append(lines, s.style(faint, fmt.Sprintf("%d more workers have items; see them with --all or --worker.", more)))
	}
	return lines
}

// bar returns an item's bar, with its number and as much of its name as fits.
func bar(number int, name string, length int, fill rune) []rune {
	runes, digits := slices.Repeat([]rune{fill}, length), strconv.Itoa(number)
	if length == 1 {
		return runes
	}
	runes[0], runes[length-1] = '[', ']'
	if room := length - 2; len(digits) <= room {
		text := []rune(digits)
		// A late bar keeps some of its fill, which is all that marks it without colour.
		if spare := room - len(text) - 2; spare >= 3 && widthOf(name) == utf8.RuneCountInString(name) {
			text = append(append(text, ' '), []rune(name)[:min(spare, utf8.RuneCountInString(name))]...)
		}
		copy(runes[1:], text)
	}
	return runes
}
