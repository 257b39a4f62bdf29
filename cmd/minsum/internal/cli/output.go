package cli

import (
	"bufio"
	"os"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// A presentation is what an output needs to know that the request does not carry.
type presentation struct {
	afresh   bool   // the server has not continued the order afresh, so the output must
	tests    bool   // the items are tests
	failures bool   // the weights are their chances of failure
	unit     string // of the costs, if they are times

	assumed, hours bool // as in [format.Input]
	calendar       *minsumv1.Calendar
}

// An output prints the events of one solve: the result on standard output, and
// warnings and live progress on standard error.
type output struct {
	presentation
	cmd     *cobra.Command
	format  string
	worker  int
	problem *minsumv1.Problem
	screen  render.Screen
	stdout  *bufio.Writer
	live    *render.Live // nil unless standard error is a terminal
	warned  bool
	result  *minsumv1.Result // once it has been shown
}

// outputFlags say how to print a solve.
type outputFlags struct {
	format string
	all    bool
	worker int // from 1; 0 for all
}

func (f *outputFlags) register(cmd *cobra.Command) {
	f.format = "table"
	choiceFlag(cmd, &f.format, "output", "what to print", "table", "json", "jsonl", "csv", "names")
	cmd.Flags().BoolVar(&f.all, "all", false, "show every row of a long table on a terminal")
	cmd.Flags().Var(positiveCount(&f.worker), "worker", "print only the items of the worker with this `number`, from 1")
}

// checkWorker refuses a worker that the problem does not have.
func checkWorker(worker int, problem *minsumv1.Problem) error {
	if size := render.TeamSize(problem); worker > size {
		return usagef("--worker: there is no worker %d, since the team has %d; set its size with --workers", worker, size)
	}
	return nil
}

// open starts the output for a solve. The problem, if not nil, lets a table
// compare the result with the input order.
func (f *outputFlags) open(cmd *cobra.Command, problem *minsumv1.Problem, shown presentation) *output {
	o := &output{
		presentation: shown, cmd: cmd, format: f.format, worker: f.worker, problem: problem,
		screen: render.Screen{Width: render.TerminalWidth(os.Stdout), All: f.all}, stdout: bufio.NewWriterSize(os.Stdout, 64<<10),
	}
	if width := render.TerminalWidth(os.Stderr); width > 0 && (o.format != "jsonl" || o.screen.Width == 0) {
		o.live = render.StartLive(os.Stderr, width, shown.hours)
	}
	return o
}

func (o *output) wantsSteps() bool { return o.format == "jsonl" || o.live != nil }

func (o *output) close() {
	if o.live != nil {
		o.live.Stop()
		o.live = nil
	}
}

func (o *output) show(event *minsumv1.SolveResponse) error {
	result := event.GetResult()
	if result != nil {
		o.result = result
		o.close()
		if err := o.continueAfresh(result); err != nil {
			return err
		}
	}
	if !o.warned && (event.GetStarted() != nil || result != nil) {
		o.warned = true
		o.aside(func() { warn(o.cmd, append(event.GetStarted().GetWarnings(), result.GetWarnings()...)) })
	}
	if len(result.GetWorkers()) > 0 && (o.tests || o.worker > 0) {
		o.cmd.PrintErrln("plan fingerprint:", fingerprint(result))
	}
	if o.live != nil {
		o.live.Update(event)
	}
	var err error
	own := render.OfWorker(result, o.worker)
	switch {
	case o.format == "jsonl" && result != nil:
		err = render.JSON(o.stdout, &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: own}, Elapsed: event.GetElapsed()})
	case o.format == "jsonl":
		err = render.JSON(o.stdout, event)
	case result == nil:
		return nil
	case o.format == "json":
		err = render.JSON(o.stdout, own)
	case o.format == "csv":
		err = render.CSV(o.stdout, own, render.RosterOf(o.problem), format.NewDates(o.calendar))
	case o.format == "names":
		render.Names(o.stdout, own)
		if o.tests { // standard output is for the test runner
			for _, line := range (render.Screen{}).Milestones(o.solve(event)) {
				o.cmd.PrintErrln(line)
			}
		}
	default:
		o.screen.Report(o.stdout, o.solve(event))
	}
	if err != nil {
		return err
	}
	return o.stdout.Flush()
}

func (o *output) continueAfresh(result *minsumv1.Result) error {
	if !o.afresh || len(result.GetWorkers()) > 0 {
		return nil
	}
	reordered, err := server.Local{}.Afresh(o.cmd.Context(), o.problem, result.GetOrder())
	if violation(err).GetField() == "options.afresh" {
		return nil // any client may have set a job's label
	} else if err == nil {
		result.Order, result.Names, result.Spent = reordered.GetOrder(), reordered.GetNames(), reordered.GetSpent()
	}
	return err
}

func (o *output) solve(event *minsumv1.SolveResponse) render.Solve {
	solve := render.Solve{
		Problem: o.problem, Result: event.GetResult(), InputOrder: o.inputOrder(),
		Elapsed: event.GetElapsed().AsDuration(), Tests: o.tests, Failures: o.failures, Unit: o.unit, Worker: o.worker,
		Assumed: o.assumed, Dates: format.NewDates(o.calendar),
	}
	if o.hours {
		return solve.InHours()
	}
	return solve
}

// aside prints to standard error without mixing with the live line.
func (o *output) aside(write func()) {
	if o.live != nil {
		o.live.Aside(write)
	} else {
		write()
	}
}

// inputOrder returns nil if there is nothing to compare with, as when a newer
// server has solved a problem that this program cannot, or the input order ends too late.
func (o *output) inputOrder() *minsumv1.Result {
	result, err := traceOrder(o.cmd.Context(), o.problem, nil, nil)
	if err != nil {
		return nil
	}
	return result
}
