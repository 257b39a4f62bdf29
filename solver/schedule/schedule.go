// Package schedule builds scheduling problems: in which order to run
// jobs so that the sum of weight times completion time is least. A job may wait
// for all of its predecessors, or for any one of them.
//
// The solver recognises the shape of the precedence and uses the strongest method
// for it. Forests and series-parallel orders are solved optimally where jobs wait
// for all predecessors, and any other graph within a factor of 2. Where one
// predecessor is enough, out-forests are solved optimally and multitrees within a
// factor of 4. Those factors are for one worker without dates.
package schedule

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// Input describes the jobs, which are the items.
type Input struct {
	Durations  []float64 // one per job
	Weights    []float64 // one per job, or none for all 1
	Names      []string  // one per job, or none
	Precedence solver.Precedence

	// With any of these, a result says who does each job and from when, and a job
	// costs its weight times its finish plus its late weight times its lateness.
	Team  *solver.Team // nil for one worker
	Terms []Terms      // one per job, or none
	Lags  []float64    // one per arc, or none: the time from a finish until the next job may start

	State *solver.State // what is done, running or to come first; may be nil
}

// New validates a schedule. The problem keeps the input's slices, which must not
// change afterwards. Bad input, such as a cycle, gives a [*solver.InputError].
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	whole, err := newProblem(ctx, in, nil)
	if err != nil {
		return nil, err
	}
	return replan.New(whole, in.State, func(rest *replan.Rest) (*solver.Problem, error) {
		left := Input{Durations: rest.Costs(in.Durations), Weights: replan.Select(rest, in.Weights), Terms: replan.Select(rest, in.Terms), Team: rest.Team(in.Team)}
		left.Precedence, left.Lags = rest.Precedence(in.Precedence, in.Lags)
		return newProblem(ctx, left, rest)
	})
}

func newProblem(ctx context.Context, in Input, rest *replan.Rest) (*solver.Problem, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	n, names := len(in.Durations), family.Names(in.Names)
	if err := names.Check(ctx, n, "jobs"); err != nil {
		return nil, err
	}
	weights, err := family.OrOnes(in.Weights, n, "jobs")
	if err != nil {
		return nil, err
	}
	time, err := family.CheckQuantities(in.Durations, "jobs[%d].duration", names)
	if err != nil {
		return nil, err
	}
	weight, err := family.CheckQuantities(weights, "jobs[%d].weight", names)
	if err != nil {
		return nil, err
	}
	info := rest.Info(family.Info{Items: n, Name: names.Lookup(), TotalWeight: weight.Sum, WholeCosts: time.Whole, WholeWeights: weight.Whole})
	graph, err := dag.New(ctx, in.Precedence, info)
	if err != nil {
		return nil, err
	}
	m := &model{info, &sequence.Jobs{Durations: in.Durations, Weights: weights, Graph: graph}}
	m.info.Explain = func(t family.Trace) []family.Reason {
		return explain.Jobs(explain.NewWaits(t, in.Precedence, in.Lags, graph), func(j int) explain.Job { return in.job(j, weights[j]) })
	}
	if in.staffed() {
		return m.staff(ctx, in, rest)
	}
	return family.Wrap(m), nil
}

// A model is a valid schedule.
type model struct {
	info family.Info
	*sequence.Jobs
}

func (m *model) Info() family.Info { return m.info }

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	switch {
	case direction == family.Backward:
		return family.Plan{}, family.ForwardOnly("a schedule")
	case !m.Graph.Any:
		return m.Jobs.Plan(ctx)
	}
	plan := family.Plan{Theorem: family.Subadditive}
	var densest candidates
	switch {
	case dag.AtMostOne(m.Graph.Successors):
		plan.Method, densest = "densest stem of an in-forest", newStems(m.Jobs)
	case isMultitree(ctx, m.Graph):
		plan.Method, densest = "densest out-tree of a multitree", newOutTrees(m.Jobs, m.info.Items)
	default:
		plan.Method, densest = "look-ahead along out-trees", newOutTrees(m.Jobs, lookAhead)
		plan.Theorem = family.NoTheorem
	}
	plan.Oracle = m.Blockwise(newFrontier(m.Jobs, densest).next)
	plan.Bound = func() float64 { return sequence.SmithBound(ctx, m.Durations, m.Weights, math.Inf(1)) }
	return plan, ctx.Err()
}

func (m *model) Trace(order []int) (family.Trace, error) {
	if err := m.Graph.CheckOrder(order, m.info); err != nil {
		return family.Trace{}, err
	}
	return family.Accumulate(order, func(job int) (float64, float64) { return m.Durations[job], m.Weights[job] }), nil
}

func (m *model) Complete(prefix []int) []int { return m.Graph.Complete(prefix) }

func (m *model) Improvers(cores int) []family.Improver {
	if !m.Graph.Any {
		return m.Jobs.Improvers(cores)
	}
	return family.ProveAndImprove[family.Improver](cores, m.prove, m.regraft)
}
