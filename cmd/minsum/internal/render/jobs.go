package render

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

// JobState returns a state as one lower-case word.
func JobState(state minsumv1.JobState) string {
	return strings.ToLower(strings.TrimPrefix(state.String(), "JOB_STATE_"))
}

// JobOutcome says in a line how a finished job ended.
func JobOutcome(job *minsumv1.Job) string {
	line := Text(job.GetId()) + " " + JobState(job.GetState())
	switch {
	case job.GetError() != "":
		return line + ": " + Text(job.GetError())
	case job.GetResultSequence() == 0:
		return line + " before it had an order"
	}
	return line + " with " + standing(job.GetObjective(), job.GetGap())
}

func standing(objective, gap float64) string {
	return fmt.Sprintf("objective %s, proven gap %s", Number(objective), words.Percent(gap, math.Ceil))
}

// Job writes labelled facts about a job. The figures of a result are left to its report.
func (s Screen) Job(w io.Writer, job *minsumv1.Job) error {
	best := ""
	if job.Objective != nil && job.GetResultSequence() == 0 {
		best = standing(job.GetObjective(), job.GetGap())
	}
	ran := ""
	if job.GetAttempt() > 0 {
		ran = runTime(job)
	}
	if job.GetAttempt() > 1 {
		ran += fmt.Sprintf(", in %d attempts", job.GetAttempt())
	}
	for _, fact := range [][2]string{
		{"Job", job.GetId()}, {"Title", job.GetTitle()}, {"State", JobState(job.GetState())}, {"Error", job.GetError()},
		{"Problem", fmt.Sprintf("%s, %d items", job.GetFamily(), job.GetItemCount())},
		{"Created", moment(job.GetCreateTime())}, {"Finished", moment(job.GetFinishTime())}, {"Run time", ran}, {"Best so far", best},
	} {
		if fact[1] == "" {
			continue
		}
		if _, err := fmt.Fprintln(w, s.fact(fact[0], Text(fact[1]))); err != nil {
			return err
		}
	}
	return nil
}

// Jobs writes a table with a job a line.
func Jobs(w io.Writer, jobs []*minsumv1.Job) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = Text(cell)
		}
		_, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) // errors surface in Flush
	}
	row("id", "state", "created", "family", "items", "run time", "objective", "gap", "title")
	for _, job := range jobs {
		objective, gap := "-", "-"
		if job.Objective != nil {
			objective, gap = Number(job.GetObjective()), words.Percent(job.GetGap(), math.Ceil)
		}
		row(job.GetId(), JobState(job.GetState()), moment(job.GetCreateTime()), job.GetFamily(),
			strconv.Itoa(int(job.GetItemCount())), runTime(job), objective, gap, job.GetTitle())
	}
	return table.Flush()
}

func moment(t *timestamppb.Timestamp) string {
	if t == nil {
		return ""
	}
	return t.AsTime().Local().Format(time.DateTime)
}

func runTime(job *minsumv1.Job) string {
	ran, precision := job.GetRunTime().AsDuration(), time.Millisecond
	if ran >= 10*time.Second {
		precision = time.Second
	}
	if job.GetTimeLimit() != nil && job.GetFinishTime() == nil {
		return fmt.Sprint(ran.Round(precision), " of ", job.GetTimeLimit().AsDuration())
	}
	return ran.Round(precision).String()
}

// A JobLine keeps one line of a terminal up to date with a job. With a Width of
// 0 it writes nothing.
type JobLine struct {
	Terminal io.Writer
	Width    int
	drawn    time.Time
}

// Say replaces the line. An empty text clears it.
func (l *JobLine) Say(text string) {
	if l.Width > 0 {
		_, _ = fmt.Fprintf(l.Terminal, "%s%.*s", clearLine, l.Width-1, text)
	}
}

// Update shows an event of the job's solve. Of steps it shows ten a second.
func (l *JobLine) Update(event *minsumv1.SolveResponse) {
	elapsed := event.GetElapsed().AsDuration().Seconds()
	if p := event.GetProgress(); p != nil {
		l.Say(fmt.Sprintf("%5.1fs  %s; Ctrl-C leaves the job running", elapsed, standing(p.GetObjective(), p.GetGap())))
	} else if step := event.GetStep(); step != nil && time.Since(l.drawn) > redrawInterval {
		l.drawn = time.Now()
		l.Say(fmt.Sprintf("%5.1fs  step %d: weight %s", elapsed, step.GetNumber(), Number(step.GetGained())))
	}
}
