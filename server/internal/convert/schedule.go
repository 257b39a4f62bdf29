package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/schedule"
)

func scheduleProblem(ctx context.Context, message *minsumv1.ScheduleProblem) (*solver.Problem, error) {
	order, err := precedence(ctx, message.GetPrecedence())
	if err != nil {
		return nil, err
	}
	jobs := message.GetJobs()
	return schedule.New(ctx, schedule.Input{
		Names:      each(ctx, jobs, (*minsumv1.ScheduleProblem_Job).GetName),
		Durations:  each(ctx, jobs, func(job *minsumv1.ScheduleProblem_Job) float64 { return orOne(job.Duration) }),
		Weights:    each(ctx, jobs, func(job *minsumv1.ScheduleProblem_Job) float64 { return orOne(job.Weight) }),
		Precedence: order,
	})
}
