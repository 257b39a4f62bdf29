package convert

import (
	"context"
	"fmt"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/solver"
)

func precedence(ctx context.Context, dag *minsumv1.Dag) (solver.Precedence, error) {
	if _, known := minsumv1.Mode_name[int32(dag.GetMode())]; !known {
		return solver.Precedence{}, &solver.InputError{
			Field: "precedence.mode", Message: fmt.Sprintf("%d is not a mode; use MODE_ALL or MODE_ANY", dag.GetMode()),
		}
	}
	return solver.Precedence{
		Any: dag.GetMode() == minsumv1.Mode_MODE_ANY,
		Arcs: each(ctx, dag.GetArcs(), func(arc *minsumv1.Dag_Arc) solver.Arc {
			return solver.Arc{Before: arc.GetBefore(), After: arc.GetAfter()}
		}),
	}, nil
}

func graph(ctx context.Context, g *minsumv1.Graph) solver.Graph {
	return solver.Graph{
		Names:   each(ctx, g.GetVertices(), (*minsumv1.Graph_Vertex).GetName),
		Weights: each(ctx, g.GetVertices(), func(v *minsumv1.Graph_Vertex) float64 { return api.OrOne(v.Weight) }),
		Links: each(ctx, g.GetEdges(), func(e *minsumv1.Graph_Edge) solver.Link {
			return solver.Link{U: e.GetU(), V: e.GetV(), Cost: api.OrOne(e.Cost)}
		}),
	}
}

func edges(ctx context.Context, hypergraph *minsumv1.Hypergraph) []solver.Edge {
	return each(ctx, hypergraph.GetEdges(), func(edge *minsumv1.Hypergraph_Edge) solver.Edge {
		return solver.Edge{Items: edge.GetItems(), Weight: api.OrOne(edge.Weight), Requirement: int(edge.GetRequirement())}
	})
}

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

// state returns nil for one that has nothing but outcomes.
func state(ctx context.Context, message *minsumv1.State) *solver.State {
	if !api.IsUnderWay(message) {
		return nil
	}
	return &solver.State{
		Done: Order(message.GetDone()), First: Order(message.GetFirst()),
		Running: each(ctx, message.GetRunning(), func(r *minsumv1.State_Running) solver.Running {
			return solver.Running{Item: int(r.GetItem()), Worker: int(r.GetWorker()), Remaining: r.GetRemaining()}
		}),
	}
}
