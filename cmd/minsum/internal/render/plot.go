package render

import (
	"fmt"
	"sort"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const plotHeight = 8

// plot draws weight gained against cost spent as bars, up to where the order is
// complete. The input order, which may be nil, shows as dots.
func (s Screen) plot(solve Solve) []string {
	result, input := solve.Result, solve.InputOrder
	width, total := max(min(s.Width-8, 64), 10), last(result.GetGained())
	span := result.GetSpent()[Complete(result)-1]
	if span == 0 {
		span = last(result.GetSpent())
	}
	// height returns a column's height in eighths of a row.
	height := func(r *minsumv1.Result, column int) int {
		cost := span * float64(column+1) / float64(width) * (1 + 1e-12)
		done := sort.Search(len(r.GetSpent()), func(i int) bool { return r.GetSpent()[i] > cost })
		return int(last(r.GetGained()[:done])/total*plotHeight*8 + 0.5)
	}

	title := Text("Share of the " + strings.ToLower(solve.gain()) + ", against " + strings.ToLower(solve.words.Cost))
	if input != nil {
		title += s.style(faint, "  (· the input order)")
	}
	lines, bars := []string{title}, []rune(" ▁▂▃▄▅▆▇█")
	for row := plotHeight - 1; row >= 0; row-- {
		var cells strings.Builder
		for column := range width {
			switch filled := max(0, min(8, height(result, column)-8*row)); {
			case input == nil || (height(input, column)-1)/8 != row:
				cells.WriteRune(bars[filled])
			case filled >= 4 && s.styled():
				cells.WriteString("\x1b[7m·\x1b[27m") // in reverse, so that it leaves no hole in the bar
			default:
				cells.WriteRune('·')
			}
		}
		tick := map[int]string{plotHeight - 1: "100%", plotHeight/2 - 1: "50%"}[row]
		lines = append(lines, fmt.Sprintf("%5s │%s", tick, s.style(accent, cells.String())))
	}
	return append(lines, "      └"+strings.Repeat("─", width), fmt.Sprintf("       0%*s", width-1, solve.words.Amount(span)))
}
