package render

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"time"

	"golang.org/x/term"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A Screen is where a report goes.
type Screen struct {
	Width int  // of the terminal; 0 for a pipe or a file, which gets plain text and every row
	All   bool // show every row on a terminal too
}

// TerminalWidth returns the width of a terminal, or 0 if the file is none.
func TerminalWidth(file *os.File) int {
	if !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// A Solve is what a report is about.
type Solve struct {
	Problem    *minsumv1.Problem // may be nil
	Result     *minsumv1.Result
	InputOrder *minsumv1.Result // may be nil
	Elapsed    time.Duration
	Tests      bool   // the items are tests
	Unit       string // of the costs, if they are times
}

// Report writes the order as a table, a plot of it on a terminal, and a summary.
// Errors surface when w is flushed.
func (s Screen) Report(w *bufio.Writer, solve Solve) {
	var lines []string
	if len(solve.Result.GetOrder()) > 0 {
		lines = append(s.table(solve.Result), "")
	}
	if s.Width > 0 && last(solve.Result.GetGained()) > 0 && last(solve.Result.GetSpent()) > 0 {
		lines = append(append(lines, s.plot(solve.Result, solve.InputOrder)...), "")
	}
	for _, fact := range summary(solve) {
		lines = append(lines, s.style(bold, fmt.Sprintf("%-12s", fact[0]))+" "+fact[1])
	}
	// Where a handful of items complete a cover, the table of the order says it all.
	if done := Complete(solve.Result); solve.Problem.GetCover() != nil && (solve.Tests && done > 0 || done > 3) {
		lines = append(append(lines, ""), s.Milestones(solve)...)
	}
	for _, line := range lines {
		_, _ = w.WriteString(line)
		_ = w.WriteByte('\n')
	}
}

// The styles are Select Graphic Rendition codes.
const (
	bold   = "1"
	faint  = "2"
	accent = "36"
)

func (s Screen) style(code, text string) string {
	if s.Width == 0 || os.Getenv("NO_COLOR") != "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// summary returns labelled facts about a result, in plain words.
func summary(solve Solve) [][2]string {
	r := solve.Result
	objective := Number(r.GetObjective())
	if weight := last(r.GetGained()); weight > 0 && weight != 1 {
		objective += fmt.Sprintf(" (on average, weight is gained after a cost of %s)", Number(r.GetObjective()/weight))
	}
	facts := [][2]string{{"Objective", objective}}

	if r.GetOptimal() {
		facts = append(facts, [2]string{"Proven gap", "0%: this order is optimal"})
	} else {
		facts = append(facts, [2]string{"Proven gap", fmt.Sprintf("%s: no order is below %s",
			percent(r.GetGap(), math.Ceil), Number(r.GetLowerBound()))})
	}

	guarantee := "no worst-case factor is proven for this run"
	if factor := r.GetGuarantee(); factor == 1 {
		guarantee = "always optimal"
	} else if factor > 1 {
		guarantee = "never more than " + Number(factor) + " times the best"
	}
	facts = append(facts, [2]string{"Guarantee", fmt.Sprintf("%s (%s)", guarantee, Text(r.GetMethod()))})

	if solve.InputOrder != nil {
		facts = append(facts, [2]string{"Input order", compare(r.GetObjective(), solve.InputOrder.GetObjective())})
	}
	if n := Complete(r); n > 0 && n < len(r.GetOrder()) {
		facts = append(facts, [2]string{"Complete", fmt.Sprintf("all weight is gained after %d of %d items, at a cost of %s",
			n, len(r.GetOrder()), Number(r.GetSpent()[n-1]))})
	}
	if why := stopped[r.GetStopReason()]; why != "" {
		facts = append(facts, [2]string{"Stopped", fmt.Sprintf("after %v, %s", solve.Elapsed.Round(time.Millisecond), why)})
	}
	return facts
}

var stopped = map[minsumv1.StopReason]string{
	minsumv1.StopReason_STOP_REASON_GREEDY_ONLY: "with the greedy steps alone",
	minsumv1.StopReason_STOP_REASON_WORK_LIMIT:  "with its work done; a --time-limit may narrow the gap",
	minsumv1.StopReason_STOP_REASON_GAP_LIMIT:   "at the gap limit",
	minsumv1.StopReason_STOP_REASON_TIME_LIMIT:  "at the time limit",
	minsumv1.StopReason_STOP_REASON_DEADLINE:    "ahead of the deadline",
	minsumv1.StopReason_STOP_REASON_INTERRUPTED: "on an interrupt, with the best order so far",
}

func compare(objective, input float64) string {
	switch {
	case math.Abs(objective-input) <= 1e-9*input:
		return Number(input) + ", just as good"
	case objective < input:
		return fmt.Sprintf("%s; this order is %s lower", Number(input), percent(1-objective/input, math.Floor))
	}
	return Number(input) + ", which is better; pass it as --initial-order to improve on it"
}

// Complete returns how many items it takes to gain all the weight.
func Complete(result *minsumv1.Result) int {
	gained := result.GetGained()
	if last(gained) == 0 {
		return 0
	}
	n := len(gained)
	for n > 1 && gained[n-2] == last(gained) {
		n--
	}
	return n
}

func last(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[len(values)-1]
}
