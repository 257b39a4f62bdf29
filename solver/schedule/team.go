package schedule

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/team"
)

// Terms are a job's dates and its assignee. The zero value has none.
type Terms struct {
	Release float64  // the job starts no sooner
	Due     *float64 // may be negative, for a job that is late already
	// LateWeight is what each unit of time past Due costs. The default is the sum of
	// all the jobs' weights, done or not, or 1 if that is 0.
	LateWeight *float64
	Worker     *int // who must do the job: a position in the team
}

// staffed reports whether a schedule has a team, dates or lags.
func (in Input) staffed() bool {
	return in.Team != nil || slices.ContainsFunc(in.Terms, func(t Terms) bool { return t != Terms{} }) ||
		slices.ContainsFunc(in.Lags, func(lag float64) bool { return lag != 0 })
}

// job returns what a job's reason may speak of.
func (in Input) job(j int, weight float64) explain.Job {
	job := explain.Job{Duration: in.Durations[j], Weight: weight, Due: math.Inf(1)}
	if len(in.Terms) > 0 {
		terms := in.Terms[j]
		if job.Release = terms.Release; terms.Due != nil && (terms.LateWeight == nil || *terms.LateWeight > 0) {
			job.Due = *terms.Due
		}
	}
	return job
}

// staff validates the team, dates and lags of a schedule that is otherwise valid.
func (m *model) staff(ctx context.Context, in Input, rest *replan.Rest) (*solver.Problem, error) {
	w := team.Work{Alone: m, Lead: rest.Lead(), Durations: m.Durations, Weights: m.Weights, Precedence: in.Precedence, Graph: m.Graph}
	if len(in.Lags) > 0 {
		if w.Lags = in.Lags; len(in.Lags) != len(in.Precedence.Arcs) {
			return nil, family.Invalid("precedence.arcs", "%d lags are given for %d arcs", len(in.Lags), len(in.Precedence.Arcs))
		}
	}
	if len(in.Terms) > 0 && len(in.Terms) != m.info.Items {
		return nil, family.Invalid("jobs", "%d terms are given for %d jobs", len(in.Terms), m.info.Items)
	}
	names, total := family.Names(in.Names), m.info.TotalWeight
	if rest != nil {
		total = rest.Whole.TotalWeight
	}
	for job, terms := range in.Terms {
		due, late := math.Inf(1), total
		if terms.Due != nil {
			if due = *terms.Due; due != 0 && !(math.Abs(due) >= family.MinQuantity && math.Abs(due) <= family.MaxQuantity) {
				return nil, family.Invalid(fmt.Sprintf("jobs[%d].due", job), "%v is not a date for %s; use 0 or a number of either sign from %v to %v, or leave it out",
					due, m.info.Describe(job), family.MinQuantity, family.MaxQuantity)
			}
		}
		if terms.LateWeight != nil {
			late = *terms.LateWeight
			if err := family.CheckQuantity(late, "jobs[%d].late_weight", job, names); err != nil {
				return nil, err
			}
		} else if late == 0 {
			late = 1
		}
		w.Releases, w.Dues, w.LateWeights = append(w.Releases, terms.Release), append(w.Dues, due), append(w.LateWeights, late)
		w.Assignees = append(w.Assignees, terms.Worker)
	}
	if _, err := family.CheckQuantities(w.Releases, "jobs[%d].release", names); err != nil {
		return nil, err
	}
	if _, err := family.CheckQuantities(w.Lags, "precedence.arcs[%d].lag", nil); err != nil {
		return nil, err
	}
	return team.New(ctx, in.Team, w)
}
