package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

type submitFlags struct {
	request          requestFlags
	output           outputFlags
	title, requestID string
	watch            bool
}

func submitCommand() *cobra.Command {
	var flags submitFlags
	cmd := &cobra.Command{
		Use:     "submit FILE",
		Short:   "Store a solve on the server, and print the job's id",
		Long:    "Store a solve on the server, and print the job's id. The flags are those of solve. FILE may be - for standard input.",
		Example: "  minsum jobs submit examples/tests.json --time-limit 10m\n  minsum jobs submit plan.csv --watch --output names",
		Args:    oneFile,
	}
	flags.request.register(cmd)
	cmd.Flags().StringVar(&flags.title, "title", "", "what to call the job in lists (default: the file's name)")
	cmd.Flags().StringVar(&flags.requestID, "request-id", "", "make the command safe to repeat: the same `text` gives the same job")
	cmd.Flags().BoolVar(&flags.watch, "watch", false, "go on to watch the job; its id then goes to standard error")
	flags.output.register(cmd)
	return withServer(cmd, flags.submit)
}

func (f *submitFlags) submit(cmd *cobra.Command, c *client.Client, args []string) error {
	path, given := args[0], cmd.Flags().Changed
	if !f.watch && (given("output") || given("all") || given("worker")) {
		cmd.PrintErrln("warning: submit prints only the id; --output, --all and --worker are for --watch, 'jobs watch' and 'jobs get'")
	}
	request, err := f.request.request(cmd, path)
	if err != nil {
		return err
	}
	if f.watch && f.requestID == "" { // with one, all machines share a job
		if err := checkRepeatable(f.output.worker, request); err != nil {
			return err
		}
	}
	if !given("title") && path != "-" {
		f.title = strings.ToValidUTF8(filepath.Base(path), "?")
	}
	create := func() (*minsumv1.Job, error) {
		return c.CreateJob(cmd.Context(), &minsumv1.CreateJobRequest{
			Problem: request.GetProblem(), Options: request.GetOptions(), Title: f.title, RequestId: f.requestID, Labels: f.request.shown.labels(),
			Reading: f.request.shown.reading(),
		})
	}
	job, err := create()
	// For an older server a label stands in for the option, and the request id may be that of such a job.
	if code := status.Code(err); request.GetOptions().GetAfresh() && (code == codes.Unimplemented || code == codes.AlreadyExists) {
		if err = checkAfresh(cmd.Context(), request.GetProblem()); err == nil {
			request.Options.Afresh, f.request.shown.afresh = false, true
			job, err = create()
		}
	}
	if status.Code(err) == codes.AlreadyExists {
		return usagef("--request-id: a different job was submitted as %q; choose a new one", f.requestID)
	}
	if err != nil {
		return blame(path, err)
	}
	if !f.watch {
		_, err := fmt.Fprintln(cmd.OutOrStdout(), job.GetId())
		return err
	}
	cmd.PrintErrln(job.GetId())
	return (&watchFlags{output: f.output}).watch(cmd, c, []string{job.GetId()})
}
