package cli

import (
	"bufio"
	"context"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/server"
)

type replayFlags struct {
	options    format.Options
	server     serverFlags
	greedyOnly bool
	output     string
}

func replayCommand() *cobra.Command {
	f := replayFlags{output: "table"}
	cmd := &cobra.Command{
		Use:   "replay HISTORY",
		Short: "Show how much sooner past runs of tests would have failed",
		Long: "Order each failed run of a history from the runs before it, and print the time to its\n" +
			"first failure beside that in the order of its reports. HISTORY is a folder of reports or a table.",
		Example: "  minsum replay examples/history.csv\n  minsum replay past-runs/ --workers 8 --together file",
		Args:    oneFile,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.replay(cmd, args[0]) },
	}
	flags, o := cmd.Flags(), &f.options
	flags.Var(positiveCount(&o.Workers), "workers", "split each run among this `number` of shards")
	togetherFlag(cmd, &o.Tests)
	flags.BoolVar(&f.greedyOnly, "greedy-only", false, "order each run by the greedy steps alone, which is quicker")
	flags.StringVar(&o.Encoding, "encoding", "", "the `name` of the files' code page, if they are not UTF-8")
	flags.StringVar(&o.Unit, "unit", "", "table: the `unit` of durations that have none, such as ms or s")
	choiceFlag(cmd, &o.Decimal, "decimal", "the decimal mark", "point", "comma")
	choiceFlag(cmd, &f.output, "output", "what to print", "table", "json")
	f.server.register(cmd)
	return cmd
}

func (f *replayFlags) replay(cmd *cobra.Command, path string) error {
	sides := sideFiles{cmd: cmd}
	folder := sides.folder(path)
	if sides.err != nil {
		return sides.err
	}
	history, err := format.ReadReplay(folder, f.options)
	if err != nil {
		return err
	}
	warn(cmd, history.Warnings)
	service, release, err := f.server.open(server.Local{})
	if err != nil {
		return err
	}
	defer release()

	replay := render.Replay{Total: history.Total, Unit: history.Unit, Runs: []render.ReplayedRun{}}
	line := &render.JobLine{Terminal: os.Stderr, Width: render.TerminalWidth(os.Stderr)}
	defer line.Say("")
	for run := range history.Runs {
		if len(run.Failed) == 0 { // retries saved it
			continue
		}
		line.Say("ordering run " + render.Text(run.Name))
		replayed, err := f.replayRun(cmd.Context(), service, run)
		if err != nil {
			return blame(path, err)
		}
		replay.Runs = append(replay.Runs, replayed)
	}
	line.Say("")
	if f.output == "json" {
		return replay.JSON(cmd.OutOrStdout())
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	render.Screen{Width: render.TerminalWidth(os.Stdout)}.Replay(out, replay)
	return out.Flush()
}

func (f *replayFlags) replayRun(ctx context.Context, service backend, run format.PastRun) (r render.ReplayedRun, err error) {
	ordered, err := resultOf(ctx, service, run.Problem, &minsumv1.SolveOptions{GreedyOnly: f.greedyOnly})
	if err != nil {
		return r, err
	}
	if team := run.Problem.GetTeam(); team != nil {
		team.FinishBy = nil // the input order need not keep to it
	}
	input, err := traceOrder(ctx, run.Problem, nil, nil)
	if err != nil {
		return r, err
	}
	r = render.ReplayedRun{Name: run.Name, Tests: len(run.Durations), Failed: len(run.Failed)}
	r.Ordered, r.Whole = playOut(run, ordered)
	r.Input, _ = playOut(run, input)
	return r, nil
}

// playOut returns when the first failure and the last test end, with the durations that the run really had.
func playOut(run format.PastRun, plan *minsumv1.Result) (failure, whole float64) {
	clocks, ends := map[uint32]float64{}, make([]float64, len(run.Durations))
	for i, test := range plan.GetOrder() {
		worker, _ := api.Slot(plan, i)
		clocks[worker] += run.Durations[test]
		ends[test], whole = clocks[worker], max(whole, clocks[worker])
	}
	failure = math.Inf(1)
	for _, test := range run.Failed {
		failure = min(failure, ends[test])
	}
	return failure, whole
}
