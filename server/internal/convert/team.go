package convert

import (
	"context"
	"fmt"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
)

func team(ctx context.Context, message *minsumv1.Team) *solver.Team {
	if message == nil {
		return nil
	}
	return &solver.Team{
		Size: int(message.GetSize()), FinishBy: message.FinishBy,
		Members: each(ctx, message.GetMembers(), func(m *minsumv1.Team_Member) solver.Member {
			return solver.Member{Name: m.GetName(), Available: m.GetAvailable()}
		}),
		Together: each(ctx, message.GetTogether(), func(g *minsumv1.Team_Group) []int { return Order(g.GetItems()) }),
	}
}

func lagged(arc *minsumv1.Dag_Arc) bool { return arc.GetLag() != 0 }

// precedenceWithoutLags is for the families other than schedules.
func precedenceWithoutLags(ctx context.Context, dag *minsumv1.Dag) (solver.Precedence, error) {
	if i := slices.IndexFunc(dag.GetArcs(), lagged); i >= 0 {
		return solver.Precedence{}, &solver.InputError{Field: fmt.Sprintf("precedence.arcs[%d].lag", i), Message: "only a schedule has lags; remove it"}
	}
	return precedence(ctx, dag)
}
