package render

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A Replay is how soon the failed runs of a history would have failed.
type Replay struct {
	Total int           `json:"totalRuns"`
	Unit  string        `json:"unit"`
	Runs  []ReplayedRun `json:"failedRuns"`
}

// A ReplayedRun has the time to a run's first failure in two orders, and that of the whole run.
type ReplayedRun struct {
	Name    string  `json:"run"`
	Tests   int     `json:"tests"`
	Failed  int     `json:"failed"`
	Ordered float64 `json:"firstFailure"`
	Input   float64 `json:"inputOrderFirstFailure"`
	Whole   float64 `json:"wholeRun"`
}

// JSON writes a replay as one line.
func (r Replay) JSON(w io.Writer) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return writeSafeJSON(w, text)
}

// Replay writes a row for each run, and a summary. Errors surface when w is flushed.
func (s Screen) Replay(w *bufio.Writer, r Replay) {
	if len(r.Runs) == 0 {
		_, _ = fmt.Fprintf(w, "None of the %d runs after the first has a failure, so there is nothing to compare.\n", r.Total-1)
		return
	}
	time := func(amount float64) string { return strings.TrimSpace(Number(amount) + " " + r.Unit) }
	var (
		ordered, input []float64
		sooner, later  int
	)
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	_, _ = fmt.Fprintln(table, "run\ttests\tfailed\twhole run\tthis order\tinput order")
	for _, run := range r.Runs {
		_, _ = fmt.Fprintf(table, "%s\t%d\t%d\t%s\t%s\t%s\n", Text(run.Name), run.Tests, run.Failed, time(run.Whole), time(run.Ordered), time(run.Input))
		ordered, input = append(ordered, run.Ordered), append(input, run.Input)
		if differs := math.Abs(run.Ordered-run.Input) > 1e-9*run.Input; differs && run.Ordered < run.Input {
			sooner++
		} else if differs {
			later++
		}
	}
	_ = table.Flush()
	beside := func(summary func([]float64) float64) string {
		return fmt.Sprintf("%s to the first failure, beside %s in the input order", time(summary(ordered)), time(summary(input)))
	}
	_, _ = fmt.Fprintf(w, "\n%s\n%s\n%s\n", s.fact("Mean", beside(mean)), s.fact("Median", beside(median)),
		s.fact("Failed runs", fmt.Sprintf("%d of %d: %d sooner, %d later and %d as soon", len(r.Runs), r.Total, sooner, later, len(r.Runs)-sooner-later)))
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value / float64(len(values))
	}
	return sum
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return mean(sorted[(len(sorted)-1)/2 : len(sorted)/2+1])
}
