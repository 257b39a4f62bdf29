package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/team"
)

// staff gives a team to a cover without precedence or requirements, whose elements it merges.
func (m *model) staff(ctx context.Context, t *solver.Team, lead team.Lead) (*solver.Problem, error) {
	class, weights := m.mergeElements(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	serves, lastItem := lists.WithRoom(len(m.sets), m.incidences), make([]int, len(weights))
	var set []int32
	for item, elements := range m.sets {
		set = set[:0]
		for _, e := range elements {
			if c := class[e]; c >= 0 && lastItem[c] != item+1 {
				lastItem[c], set = item+1, append(set, c)
			}
		}
		serves.Append(set)
	}
	return team.New(ctx, t, team.Work{
		Alone: m, Lead: lead, Durations: m.costs, Elements: &team.Elements{Serves: serves, Weights: weights, Needs: slices.Repeat([]int32{1}, len(weights))},
		Bound: teamBound(func() *prices.Problem {
			return &prices.Problem{Costs: m.costs, Demands: slices.Repeat([]float64{1}, len(weights)), Caps: weights, Serves: serves}
		}),
	})
}

func (c *constrained) staff(ctx context.Context, t *solver.Team, lead team.Lead, p solver.Precedence) (*solver.Problem, error) {
	return team.New(ctx, t, team.Work{
		Alone: c, Lead: lead, Durations: c.costs, Precedence: p, Graph: c.graph,
		Elements: &team.Elements{Serves: c.serves, Weights: c.worth, Needs: c.needs}, Bound: teamBound(c.relaxation),
	})
}

// teamBound prices a cover as for one worker, but with a team's time to spend, and
// with no item done before it can be.
func teamBound(relaxation func() *prices.Problem) func(family.Run, *team.Model) {
	return func(run family.Run, m *team.Model) {
		if !run.Spend(30 * (len(m.Durations) + m.Elements.Serves.Total() + len(m.Precedence.Arcs))) {
			return
		}
		p := relaxation()
		p.WholeCosts, p.Team = m.Info().WholeCosts, &prices.Team{Capacity: m.Capacity, Earliest: m.Earliest()}
		if pricer := prices.New(run, p, run.Schedule()); pricer != nil {
			pricer.Converge(prices.Thorough)
		}
	}
}
