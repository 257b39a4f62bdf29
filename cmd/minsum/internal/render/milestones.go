package render

import (
	"fmt"
	"sort"
	"strconv"
	"unicode/utf8"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

// Milestones returns the lines of a table that says how many items and how much
// cost reach each share of a cover's weight, beside the input order. It is empty if
// there is no weight to gain.
func (s Screen) Milestones(solve Solve) []string {
	if Complete(solve.Result) == 0 {
		return nil
	}
	rows := [][3]string{{"Coverage", "this order", "input order"}}
	if solve.file.GetFailures() {
		rows[0][0] = "Failures"
	}
	for _, share := range []int{50, 90, 99, 100} {
		rows = append(rows, [3]string{strconv.Itoa(share) + "%", solve.reach(solve.Result, share), solve.reach(solve.InputOrder, share)})
	}
	width := 0
	for _, row := range rows {
		width = max(width, utf8.RuneCountInString(row[1]))
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("%8s     %-*s    %s", row[0], width, row[1], row[2]))
	}
	lines[0] = s.style(bold, lines[0])
	return lines
}

// reach says what an order, which may be nil, takes to gain a percentage of the weight.
func (solve Solve) reach(order *minsumv1.Result, percentage int) string {
	n := Complete(order)
	if n == 0 {
		return "unknown"
	}
	if gained := order.GetGained(); percentage < 100 {
		n = 1 + sort.Search(n-1, func(i int) bool { return 100*gained[i] >= float64(percentage)*last(gained)*(1-1e-12) })
	}
	count, spent := words.Count(float64(n), solve.items()), order.GetSpent()[n-1]
	if solve.words.HasUnit() {
		return count + " in " + solve.words.Amount(spent)
	} else if spent != float64(n) {
		return count + " at " + solve.cost(spent)
	}
	return count
}
