package convert

import (
	"context"
	"fmt"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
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
		Weights: each(ctx, g.GetVertices(), func(v *minsumv1.Graph_Vertex) float64 { return orOne(v.Weight) }),
		Links: each(ctx, g.GetEdges(), func(e *minsumv1.Graph_Edge) solver.Link {
			return solver.Link{U: e.GetU(), V: e.GetV(), Cost: orOne(e.Cost)}
		}),
	}
}

func edges(ctx context.Context, hypergraph *minsumv1.Hypergraph) []solver.Edge {
	return each(ctx, hypergraph.GetEdges(), func(edge *minsumv1.Hypergraph_Edge) solver.Edge {
		return solver.Edge{Items: edge.GetItems(), Weight: orOne(edge.Weight), Requirement: int(edge.GetRequirement())}
	})
}
