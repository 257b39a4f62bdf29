// Package cli holds the commands of minsum.
package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
)

// The exit codes, besides 0.
const (
	exitFailure  = 1
	exitBadInput = 2
)

// Main runs the command line of this process and returns its exit code.
func Main() int {
	root := &cobra.Command{
		Use:   "minsum",
		Short: "Find what should go first, and prove how close to the best that order is",
		Example: "  minsum solve examples/plan.csv --workers 3        # who does what, and when\n" +
			"  minsum solve examples/history.csv --output names  # the tests likeliest to fail soonest\n" +
			"  minsum serve                                      # gRPC and the dashboard",
		SilenceErrors: true,
		SilenceUsage:  true,
		Version:       buildVersion(),
	}
	root.SetUsageTemplate(usageTemplate)
	root.SetVersionTemplate("minsum {{.Version}}\n")
	root.AddCommand(solveCommand(), evaluateCommand(), diagnoseCommand(), convertCommand(), replayCommand(), serveCommand(), jobsCommand(), versionCommand())

	// Whatever fails before a command starts to run is a mistake of usage.
	running := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(readEnvironment(cmd.Flags()), cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		running = err == nil
		return err
	}
	cmd, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if !running {
		fmt.Fprintf(os.Stderr, "minsum: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitBadInput
	}
	message, code := explain(err)
	fmt.Fprintln(os.Stderr, "minsum:", render.Text(message))
	return code
}

// A usageError is a mistake in the flags or the input that only running can find.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// explain returns the message and the exit code for an error.
func explain(err error) (string, int) {
	_, isUsage := errors.AsType[usageError](err)
	_, isFormat := errors.AsType[*format.Error](err)
	if isUsage || isFormat {
		return err.Error(), exitBadInput
	}
	s, isStatus := status.FromError(err)
	switch {
	case !isStatus:
		return err.Error(), exitFailure
	case s.Code() == codes.InvalidArgument, isOverLimit(s):
		return s.Message(), exitBadInput
	case s.Code() == codes.Unavailable:
		return "the server is not available: " + s.Message(), exitFailure
	}
	return s.Message(), exitFailure
}

// isOverLimit tells a request that is too large from a server that is merely busy.
func isOverLimit(s *status.Status) bool {
	return s.Code() == codes.ResourceExhausted && strings.Contains(s.Message(), "--max-request-bytes")
}
