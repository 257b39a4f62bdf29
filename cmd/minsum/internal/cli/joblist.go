package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/client"
	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

func getCommand() *cobra.Command {
	var flags outputFlags
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Say how a job stands, and print its result if it has one",
		Long: "Say how a job stands, and print its result if it has one. It does not wait.\n" +
			`JSON is {"job": …, "result": …}. CSV and names are the result alone, and fail if there is none.`,
		Args: jobIDs(false),
	}
	flags.register(cmd)
	return withServer(cmd, flags.get)
}

func (f *outputFlags) get(cmd *cobra.Command, c *client.Client, args []string) error {
	response, err := c.GetJob(cmd.Context(), args[0])
	if err != nil {
		return blameID(args[0], err)
	}
	job, result := response.GetJob(), response.GetResult()
	out := f.openJob(cmd, job)
	switch {
	case f.format == "json", f.format == "jsonl":
		if result != nil {
			if err := out.fetchProblem(c, job); err != nil {
				return err
			}
			if err := out.continueAfresh(result); err != nil {
				return err
			}
			response.Result = render.OfWorker(result, f.worker)
		}
		return render.JSON(cmd.OutOrStdout(), response)
	case f.format == "table":
		if err := out.screen.Job(out.stdout, job); err != nil || result == nil {
			return cmp.Or(err, out.stdout.Flush())
		}
		_ = out.stdout.WriteByte('\n')
	case result == nil && job.GetFinishTime() == nil:
		return fmt.Errorf("job %s is %s and has no result yet; wait for it with 'minsum jobs watch'", job.GetId(), render.JobState(job.GetState()))
	case result == nil:
		return outcome(cmd, job)
	}
	return out.showJob(c, job, &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: result}, Elapsed: job.GetRunTime()})
}

type listFlags struct {
	state, format string
	limit         uint
}

func listCommand() *cobra.Command {
	flags := listFlags{format: "table"}
	cmd := &cobra.Command{Use: "list", Short: "List the jobs, newest first", Args: cobra.NoArgs}
	choiceFlag(cmd, &flags.state, "state", "list only the jobs in this state", "queued", "running", "succeeded", "failed", "cancelled")
	choiceFlag(cmd, &flags.format, "output", "what to print", "table", "json", "jsonl", "ids")
	cmd.Flags().UintVar(&flags.limit, "limit", 0, "list at most this `number` of jobs (default: all)")
	return withServer(cmd, flags.list)
}

func (f *listFlags) list(cmd *cobra.Command, c *client.Client, _ []string) (err error) {
	var jobs []*minsumv1.Job
	for job, err := range c.ListJobs(cmd.Context(), minsumv1.JobState(minsumv1.JobState_value["JOB_STATE_"+strings.ToUpper(f.state)])) {
		if err != nil {
			return err
		}
		if jobs = append(jobs, job); uint(len(jobs)) == f.limit {
			break
		}
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	switch f.format {
	case "table":
		err = render.Jobs(out, jobs)
	case "json":
		err = render.JSON(out, &minsumv1.ListJobsResponse{Jobs: jobs})
	case "jsonl":
		for _, job := range jobs {
			err = cmp.Or(err, render.JSON(out, job))
		}
	default:
		for _, job := range jobs {
			_, _ = fmt.Fprintln(out, render.Text(job.GetId())) // errors surface in Flush
		}
	}
	return cmp.Or(err, out.Flush())
}
