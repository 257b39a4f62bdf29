package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/client"
	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// defaultAddress is where a server listens unless it is told otherwise.
const defaultAddress = "127.0.0.1:50051"

func jobsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "jobs",
		Short: "Run solves on a server in the background",
		Long: "Run solves on a server in the background. A job outlives the command, the connection and the server's process.\n" +
			"The server is the one at " + defaultAddress + " unless --server names another.",
		Example: "  id=$(minsum jobs submit examples/tests.json --time-limit 10m)\n  minsum jobs watch $id",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(submitCommand(), watchCommand(), getCommand(), listCommand(), cancelCommand(), deleteCommand())
	return cmd
}

// withServer completes a command that calls JobService.
func withServer(cmd *cobra.Command, run func(cmd *cobra.Command, c *client.Client, args []string) error) *cobra.Command {
	var flags serverFlags
	flags.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		flags.address = cmp.Or(flags.address, defaultAddress)
		c, err := flags.connect()
		if err != nil {
			return err
		}
		defer c.Close() //nolint:errcheck // every call has ended
		err = run(cmd, c, args)
		switch s := status.Convert(err); {
		case s.Code() == codes.Unimplemented && len(s.Details()) == 0:
			return fmt.Errorf("the server at %s takes no jobs; it may have been started with --no-jobs or --worker-only", flags.address)
		case s.Code() == codes.Unavailable && len(s.Details()) == 0:
			return fmt.Errorf("the server is not available: %s; start one with 'minsum serve', or name another with --server", s.Message())
		}
		return err
	}
	return cmd
}

// jobIDs checks for the id of one job or, if several are allowed, of at least one.
func jobIDs(several bool) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return usagef("give the ID of a job; 'minsum jobs list' shows them")
		case len(args) > 1 && !several:
			return usagef("give one ID, not %d", len(args))
		}
		return nil
	}
}

// blameID puts a job's id before the service's complaint about it.
func blameID(id string, err error) error {
	switch s := status.Convert(err); s.Code() {
	case codes.NotFound:
		return usagef("%s: %s", id, s.Message())
	case codes.FailedPrecondition:
		return fmt.Errorf("%s: %s", id, s.Message())
	}
	return err
}

func cancelCommand() *cobra.Command {
	return withServer(&cobra.Command{
		Use:   "cancel ID...",
		Short: "End jobs, which keep their best order so far",
		Args:  jobIDs(true),
	}, func(cmd *cobra.Command, c *client.Client, ids []string) error {
		for _, id := range ids {
			job, err := c.CancelJob(cmd.Context(), id)
			if err != nil {
				return blameID(id, err)
			}
			if job.GetState() != minsumv1.JobState_JOB_STATE_CANCELLED {
				cmd.PrintErrf("note: job %s had already finished\n", render.Text(job.GetId()))
			}
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), render.JobOutcome(job)); err != nil {
				return err
			}
		}
		return nil
	})
}

func deleteCommand() *cobra.Command {
	return withServer(&cobra.Command{
		Use:   "delete ID...",
		Short: "Remove finished jobs",
		Args:  jobIDs(true),
	}, func(cmd *cobra.Command, c *client.Client, ids []string) error {
		for _, id := range ids {
			if err := c.DeleteJob(cmd.Context(), id); err != nil {
				return blameID(id, err)
			}
		}
		return nil
	})
}
