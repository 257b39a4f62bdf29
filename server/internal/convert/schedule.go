package convert

import (
	"context"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/schedule"
)

func scheduleProblem(ctx context.Context, message *minsumv1.ScheduleProblem, team *solver.Team, state *solver.State) (*solver.Problem, error) {
	order, err := precedence(ctx, message.GetPrecedence())
	if err != nil {
		return nil, err
	}
	jobs := message.GetJobs()
	in := schedule.Input{
		Names:      each(ctx, jobs, (*minsumv1.ScheduleProblem_Job).GetName),
		Durations:  each(ctx, jobs, func(job *minsumv1.ScheduleProblem_Job) float64 { return api.OrOne(job.Duration) }),
		Weights:    each(ctx, jobs, func(job *minsumv1.ScheduleProblem_Job) float64 { return api.OrOne(job.Weight) }),
		Precedence: order, Team: team, State: state,
	}
	if slices.ContainsFunc(jobs, func(job *minsumv1.ScheduleProblem_Job) bool { return jobTerms(job) != schedule.Terms{} }) {
		in.Terms = each(ctx, jobs, jobTerms)
	}
	if arcs := message.GetPrecedence().GetArcs(); slices.ContainsFunc(arcs, lagged) {
		in.Lags = each(ctx, arcs, (*minsumv1.Dag_Arc).GetLag)
	}
	return schedule.New(ctx, in)
}

func jobTerms(job *minsumv1.ScheduleProblem_Job) schedule.Terms {
	t := schedule.Terms{Release: job.GetRelease(), Due: job.Due, LateWeight: job.LateWeight}
	if job.Worker != nil {
		t.Worker = new(int(job.GetWorker()))
	}
	return t
}
