package render

import (
	"bufio"
	"fmt"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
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
	Result     *minsumv1.Result
	InputOrder *minsumv1.Result // may be nil
	Unwished   *minsumv1.Result // the best without the state's first items, if it has any
	Elapsed    time.Duration
	Worker     int  // if not 0, show only this one's items, counted from 1
	Factor     bool // show the greedy's guarantee even where more is known

	file    *minsumv1.ConvertResponse
	problem *minsumv1.Problem // may be nil
	words   words.Words
	dates   *format.Dates // nil without a calendar
}

// NewSolve takes a problem with what is known of its file.
func NewSolve(file *minsumv1.ConvertResponse, result *minsumv1.Result) Solve {
	return Solve{Result: result, file: file, problem: file.GetProblem(), words: words.For(file), dates: format.NewDates(file.GetCalendar())}
}

// Report writes the order as a table, a plot of it on a terminal, and a summary.
// Errors surface when w is flushed.
func (s Screen) Report(w *bufio.Writer, solve Solve) {
	var lines []string
	if len(solve.Result.GetOrder()) > 0 {
		lines = append(s.table(solve), "")
	}
	if staffed(solve.Result) && last(solve.Result.GetSpent()) > 0 {
		lines = append(append(lines, s.lanes(solve)...), "")
	} else if s.Width > 0 && last(solve.Result.GetGained()) > 0 && last(solve.Result.GetSpent()) > 0 {
		lines = append(append(lines, s.plot(solve)...), "")
	}
	lines = append(lines, s.style(bold, solve.verdict()))
	for _, fact := range solve.facts() {
		lines = append(lines, s.fact(fact[0], fact[1]))
	}
	// Where a handful of items complete a cover, the table of the order says it all.
	if done := Complete(solve.Result); solve.problem.GetCover() != nil && (solve.file.GetTests() && done > 0 || done > 3) {
		lines = append(append(lines, ""), s.Milestones(solve)...)
	}
	for _, line := range lines {
		_, _ = w.WriteString(line)
		_ = w.WriteByte('\n')
	}
}

func (s Screen) fact(label, text string) string {
	return s.style(bold, fmt.Sprintf("%-12s", label)) + " " + text
}

// The styles are Select Graphic Rendition codes.
const (
	bold   = "1"
	faint  = "2"
	accent = "36"
	alarm  = "31"
)

func (s Screen) styled() bool { return s.Width > 0 && os.Getenv("NO_COLOR") == "" }

func (s Screen) style(code, text string) string {
	if !s.styled() {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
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
