package cli

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/client"
	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

type watchFlags struct {
	output outputFlags
	events bool
	after  uint64
}

func watchCommand() *cobra.Command {
	var flags watchFlags
	cmd := &cobra.Command{
		Use:   "watch ID",
		Short: "Follow a job until it has finished, and print what solve would",
		Long: "Follow a job until it has finished, and print what solve would.\n" +
			"It reconnects if the server goes away. Ctrl-C leaves the job running.",
		Args: jobIDs(false),
	}
	flags.output.register(cmd)
	cmd.Flags().BoolVar(&flags.events, "events", false, "print each event as a line of JSON, with its sequence number and attempt")
	cmd.Flags().Uint64Var(&flags.after, "after", 0, "skip the events up to this sequence `number`")
	cmd.MarkFlagsMutuallyExclusive("events", "output")
	cmd.MarkFlagsMutuallyExclusive("events", "worker")
	return withServer(cmd, flags.watch)
}

func (f *watchFlags) watch(cmd *cobra.Command, c *client.Client, args []string) error {
	known, err := c.GetJob(cmd.Context(), args[0])
	if err != nil {
		return blameID(args[0], err)
	}
	job, out := known.GetJob(), f.output.openJob(cmd, known.GetJob())
	line := &render.JobLine{Terminal: os.Stderr, Width: render.TerminalWidth(os.Stderr)}
	streaming := f.events || f.output.format == "jsonl"
	if streaming && out.screen.Width > 0 {
		line.Width = 0
	}
	defer line.Say("")
	line.Say(render.JobState(job.GetState()))

	after := f.after
	if !streaming && job.GetResultSequence() > 0 {
		after = max(after, job.GetResultSequence()-1)
	}
	for event, err := range c.WatchJob(cmd.Context(), job.GetId(), after) {
		if err != nil {
			return blameID(job.GetId(), err)
		}
		solve := event.GetSolve()
		if line.Update(solve); solve.GetStep() == nil && solve.GetProgress() == nil {
			line.Say("")
		}
		if solve == nil {
			job = event.GetJob()
			noteChange(cmd, line, job)
		}
		if f.events {
			err = render.JSON(cmd.OutOrStdout(), event)
		} else if solve != nil {
			err = out.showJob(c, job, solve)
		}
		if err != nil {
			return err
		}
	}
	line.Say("")
	return outcome(cmd, job)
}

// noteChange tells of a change of state that breaks the course of a solve.
func noteChange(cmd *cobra.Command, line *render.JobLine, job *minsumv1.Job) {
	if job.GetState() == minsumv1.JobState_JOB_STATE_RUNNING && job.GetAttempt() > 1 {
		cmd.PrintErrf("note: attempt %d begins; the job goes on from its best order so far\n", job.GetAttempt())
	}
	if job.GetFinishTime() == nil {
		line.Say(render.JobState(job.GetState()))
	}
}

// outcome fails for a finished job that has no result.
func outcome(cmd *cobra.Command, job *minsumv1.Job) error {
	if job.GetFinishTime() != nil && job.GetResultSequence() == 0 {
		return errors.New("job " + render.JobOutcome(job))
	}
	if job.GetState() == minsumv1.JobState_JOB_STATE_CANCELLED {
		cmd.PrintErrln("note: the job was cancelled, and this is its best order")
	}
	return nil
}

// openJob starts the output for a job's solve, without the live line of a solve.
func (f *outputFlags) openJob(cmd *cobra.Command, job *minsumv1.Job) *output {
	out := f.open(cmd, presentationOf(job))
	out.close()
	return out
}

// showJob is show for an event of a job.
func (o *output) showJob(c *client.Client, job *minsumv1.Job, event *minsumv1.SolveResponse) error {
	if event.GetResult() != nil {
		if err := o.fetchProblem(c, job); err != nil {
			return err
		}
	}
	return o.show(event)
}

// fetchProblem gets the job's problem, if its result cannot be shown without it.
func (o *output) fetchProblem(c *client.Client, job *minsumv1.Job) error {
	if needed := o.format == "table" || o.format == "csv" && (len(job.GetFeatures()) > 0 || o.file.GetUnit() != "") || o.worker > 0 || o.afresh || o.file.GetTests() && o.format == "names"; !needed {
		return nil
	}
	request, err := c.GetJobProblem(o.cmd.Context(), job.GetId())
	if err != nil {
		return blameID(job.GetId(), err)
	}
	if !o.complete(request) && job.GetLabels()[readingLabel] == "true" {
		warn(o.cmd, []string{"the server is too old to keep how the file was read, so no dates are shown, and chances of failure show as coverage; upgrade it"})
	}
	return checkWorker(o.worker, o.file.GetProblem())
}
