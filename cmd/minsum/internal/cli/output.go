package cli

import (
	"bufio"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// A presentation is what an output needs to know that the request does not carry.
type presentation struct {
	afresh bool                      // the server has not continued the order afresh, so the output must
	file   *minsumv1.ConvertResponse // how the file was read; a job's has no problem until that is fetched
}

// An output prints the events of one solve: the result on standard output, and
// warnings and live progress on standard error.
type output struct {
	presentation
	cmd      *cobra.Command
	input    *format.Input // nil for a job
	format   string
	worker   int
	steps    bool
	unwished *minsumv1.Result // as in [render.Solve]
	screen   render.Screen
	stdout   *bufio.Writer
	live     *render.Live // nil unless standard error is a terminal
	warned   bool
	result   *minsumv1.Result // once it has been shown
}

// outputFlags say how to print a solve.
type outputFlags struct {
	format     string
	all, steps bool
	worker     int // from 1; 0 for all
}

func (f *outputFlags) register(cmd *cobra.Command, moreFormats ...string) {
	f.format = "table"
	choiceFlag(cmd, &f.format, "output", "what to print", append([]string{"table", "json", "jsonl", "csv", "names"}, moreFormats...)...)
	cmd.Flags().BoolVar(&f.all, "all", false, "show every row of a long table on a terminal")
	cmd.Flags().Var(positiveCount(&f.worker), "worker", "print only the items of the worker with this `number`, from 1")
}

// registerSteps is for the commands that follow a solve from its start.
func (f *outputFlags) registerSteps(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.steps, "steps", false, "show the greedy steps as they come, and their guarantee; on standard error unless the output is the table")
}

// checkWorker refuses a worker that the problem does not have.
func checkWorker(worker int, problem *minsumv1.Problem) error {
	if size := render.TeamSize(problem); worker > size {
		return usagef("--worker: there is no worker %d, since the team has %d; set its size with --workers", worker, size)
	}
	return nil
}

// open starts the output for a solve.
func (f *outputFlags) open(cmd *cobra.Command, shown presentation) *output {
	o := &output{
		presentation: shown, cmd: cmd, format: f.format, worker: f.worker, steps: f.steps,
		screen: render.Screen{Width: render.TerminalWidth(os.Stdout), All: f.all}, stdout: bufio.NewWriterSize(os.Stdout, 64<<10),
	}
	if width := render.TerminalWidth(os.Stderr); width > 0 && (o.format != "jsonl" || o.screen.Width == 0) {
		o.live = render.StartLive(os.Stderr, width, shown.file)
	}
	return o
}

func (o *output) wantsSteps() bool { return o.format == "jsonl" || o.steps || o.live != nil }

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
	if len(result.GetWorkers()) > 0 && (o.file.GetTests() || o.worker > 0) {
		o.cmd.PrintErrln("plan fingerprint:", fingerprint(result))
	}
	if o.live != nil {
		o.live.Update(event)
	}
	if step := event.GetStep(); step != nil && o.steps {
		o.showStep(step)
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
	case o.format == geoJSON:
		err = o.input.Save(o.stdout, "."+geoJSON, result)
	case o.format == "csv":
		err = render.CSV(o.stdout, own, render.RosterOf(o.file.GetProblem()), format.NewDates(o.file.GetCalendar()))
	case o.format == "names":
		render.Names(o.stdout, own)
		if o.file.GetTests() { // standard output is for the test runner
			for _, line := range (render.Screen{}).Milestones(o.solve(event)) {
				o.cmd.PrintErrln(line)
			}
		}
	default:
		if o.steps {
			_ = o.stdout.WriteByte('\n')
		}
		o.explain(result)
		o.screen.Report(o.stdout, o.solve(event))
	}
	if err != nil {
		return err
	}
	return o.stdout.Flush()
}

func (o *output) showStep(step *minsumv1.Step) {
	screen, to := o.screen, os.Stdout
	if o.format != "table" {
		screen, to = render.Screen{All: screen.All}, os.Stderr
	}
	o.aside(func() { _, _ = fmt.Fprintln(to, screen.Step(o.file, step)) })
}

// explain gives a result its reasons, if the server has not. A problem that only a newer server knows gets none.
func (o *output) explain(result *minsumv1.Result) {
	if len(result.GetReasons()) > 0 {
		return
	}
	request := &minsumv1.TraceRequest{Problem: o.file.GetProblem(), Order: result.GetOrder(), Workers: result.GetWorkers(), Explain: true}
	if traced, _ := (server.Local{}).Trace(o.cmd.Context(), request); slices.Equal(traced.GetOrder(), result.GetOrder()) {
		result.Reasons = traced.GetReasons()
	}
}

func (o *output) continueAfresh(result *minsumv1.Result) error {
	if !o.afresh || len(result.GetWorkers()) > 0 {
		return nil
	}
	reordered, err := server.Local{}.Afresh(o.cmd.Context(), o.file.GetProblem(), result.GetOrder())
	if violation(err).GetField() == "options.afresh" {
		return nil // any client may have set a job's label
	} else if err == nil {
		result.Order, result.Names, result.Spent = reordered.GetOrder(), reordered.GetNames(), reordered.GetSpent()
	}
	return err
}

func (o *output) solve(event *minsumv1.SolveResponse) render.Solve {
	solve := render.NewSolve(o.file, event.GetResult())
	solve.InputOrder, solve.Unwished, solve.Elapsed = o.inputOrder(), o.unwished, event.GetElapsed().AsDuration()
	solve.Worker, solve.Factor = o.worker, o.steps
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
	result, err := traceOrder(o.cmd.Context(), o.file.GetProblem(), nil, nil)
	if err != nil {
		return nil
	}
	return result
}
