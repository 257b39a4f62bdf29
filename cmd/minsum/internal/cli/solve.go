package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/server"
)

type solveFlags struct {
	request requestFlags
	server  serverFlags
	output  outputFlags
}

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a good order and prove how close to the best it is",
		Long: "Find a good order and prove how close to the best it is.\n" +
			"FILE may be - for standard input. Ctrl-C prints the best order so far.",
		Example: "  minsum solve examples/tests.json\n  minsum solve coverage.sets --time-limit 10s --output names",
		Args:    oneFile,
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.solve(cmd, args[0]) },
	}
	flags.request.register(cmd)
	flags.server.register(cmd)
	flags.output.register(cmd)
	return cmd
}

func (f *solveFlags) solve(cmd *cobra.Command, path string) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // nearly all that one solve allocates lives until the end
	}
	request, err := f.request.request(cmd, path)
	if err != nil {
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
	out := f.output.open(cmd, request.GetProblem(), f.request.shown)
	defer out.close()
	ctx := cmd.Context()
	if f.server.remote() {
		ctx = interrupted
	} else if !out.wantsSteps() {
		request.Options.OmitSteps = true
	}

	var seen sofar
	for event, err := range service.Solve(ctx, request) {
		if err != nil && ctx.Err() != nil {
			event, err = seen.conclude(cmd.Context(), request)
		}
		if err != nil {
			return blame(path, err)
		}
		if f.server.remote() {
			seen.add(event)
		}
		if err := out.show(event); err != nil || event.GetResult() != nil {
			return err
		}
	}
	return errors.New("the server ended the solve without a result")
}
