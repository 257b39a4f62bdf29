package schedule

import (
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// prove solves a small schedule, in which one predecessor is enough, outright,
// and raises the bound of any other.
func (m *model) prove(run family.Run) {
	if subsets.Enumerable(run, m.info.Items) {
		subsets.Enumerate(run, jobSet{m.Graph.NewTracker(), m}, m.info.Items)
		return
	}
	if !run.Spend(50 * (m.info.Items + m.Graph.Arcs())) {
		return
	}
	relaxation := prices.Problem{Costs: m.Durations, Own: m.Weights, WholeCosts: m.info.WholeCosts}
	relaxation.AddPrecedence(m.Graph)
	best, _ := run.Best()
	trace, _ := m.Trace(best)
	prices.Raise(run, &relaxation, trace)
}

// A jobSet implements [subsets.State].
type jobSet struct {
	*dag.Tracker
	m *model
}

func (s jobSet) Value() (spent, missing float64, feasible bool) {
	if !s.Feasible() {
		return 0, 0, false
	}
	for job, duration := range s.m.Durations {
		if s.Has(job) {
			spent += duration
		} else {
			missing += s.m.Weights[job]
		}
	}
	return spent, missing, true
}
