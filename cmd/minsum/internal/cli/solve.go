package cli

import (
	"cmp"
	"context"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

type solveFlags struct {
	request requestFlags
	server  serverFlags
	output  outputFlags
	save    string
}

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a good order and prove how close to the best it is",
		Long: "Find a good order and prove how close to the best it is.\n" +
			"FILE may be - for standard input. Ctrl-C prints the best order so far.",
		Example: "  minsum solve examples/plan.csv --workers 3\n" +
			"  minsum solve jira.csv --team --start today --save plan.xlsx\n" +
			"  minsum solve examples/plan.csv --done \"Audit log\" --first \"Single sign-on\"\n" +
			"  minsum solve past-runs/ --format history --only tests.txt --output names",
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error { return flags.solve(cmd, args[0]) },
	}
	flags.request.register(cmd)
	flags.server.register(cmd)
	flags.server.registerLocal(cmd)
	flags.output.register(cmd, geoJSON)
	flags.output.registerSteps(cmd)
	cmd.Flags().StringVar(&flags.save, "save", "", "write the table's own rows in the new order to this `file`, a .csv, .tsv or .xlsx; or a map's features to a .geojson")
	return cmd
}

func (f *solveFlags) solve(cmd *cobra.Command, path string) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // nearly all that one solve allocates lives until the end
	}
	input := &f.request.input
	saving := cmd.Flags().Changed("save")
	input.options.Keep = saving || f.output.format == geoJSON
	request, err := f.request.request(cmd, path)
	if err == nil && saving {
		err = checkSave(f.save, f.request.read, append(input.paths, f.request.initialOrder))
	}
	if err == nil && f.output.format == geoJSON {
		err = checkMap(f.request.read, f.output.worker)
	}
	if err != nil {
		return err
	}
	if err := cmp.Or(checkWorker(f.output.worker, request.GetProblem()), checkRepeatable(f.output.worker, request)); err != nil {
		return err
	}
	// The first Ctrl-C asks for the best order so far, and the second ends the process.
	interrupted, stop := signal.NotifyContext(cmd.Context(), os.Interrupt)
	defer stop()
	context.AfterFunc(interrupted, stop)

	service, release, err := f.server.open(server.Local{Interrupt: interrupted.Done()})
	if err != nil {
		return err
	}
	defer release()
	out := f.output.open(cmd, f.request.shown)
	defer out.close()
	out.input = f.request.read
	ctx := cmd.Context()
	if f.server.remote() {
		ctx = interrupted
	} else if !out.wantsSteps() {
		request.Options.OmitSteps = true
	}
	if out.steps {
		request.Options.OmitSteps = false
	}
	if out.format == "table" && !f.server.remote() { // which saves building the problem again
		request.Options.Explain = true
	}

	err = out.follow(ctx, service, request, f.server.remote())
	if status.Code(err) == codes.Unimplemented && request.GetOptions().GetAfresh() {
		if err := checkAfresh(cmd.Context(), request.GetProblem()); err != nil {
			return blame(path, err)
		}
		request.Options.Afresh, out.afresh = false, true
		err = out.follow(ctx, service, request, true)
	}
	if err == nil && saving {
		out.explain(out.result)
		return save(cmd, f.save, f.request.read, out.result)
	}
	return blame(path, err)
}

// follow shows a solve. If ctx ends a remote one, it shows the best order so far.
func (o *output) follow(ctx context.Context, service backend, request *minsumv1.SolveRequest, remote bool) error {
	var seen sofar
	for event, err := range service.Solve(ctx, request) {
		if err != nil && ctx.Err() != nil {
			event, err = seen.conclude(o.cmd.Context(), request)
			o.afresh = o.afresh || request.GetOptions().GetAfresh()
		}
		if err = cmp.Or(err, checkRepeated(o.worker, event.GetResult())); err != nil {
			return err
		}
		if remote {
			seen.add(event)
		}
		if result := event.GetResult(); result != nil && o.format == "table" {
			o.unwished = unwished(ctx, service, request, result)
		}
		if err := o.show(event); err != nil || event.GetResult() != nil {
			return err
		}
	}
	return errNoResult
}

// checkAfresh refuses what a server that knew SolveOptions.afresh would.
func checkAfresh(ctx context.Context, problem *minsumv1.Problem) error {
	if _, err := (server.Local{}).Afresh(ctx, problem, nil); violation(err).GetField() == "options.afresh" {
		return err
	}
	return nil
}
