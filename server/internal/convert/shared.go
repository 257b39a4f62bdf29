package convert

import (
	"fmt"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
)

func precedence(dag *minsumv1.Dag) (solver.Precedence, error) {
	if _, known := minsumv1.Mode_name[int32(dag.GetMode())]; !known {
		return solver.Precedence{}, &solver.InputError{
			Field: "precedence.mode", Message: fmt.Sprintf("%d is not a mode; use MODE_ALL or MODE_ANY", dag.GetMode()),
		}
	}
	return solver.Precedence{
		Any: dag.GetMode() == minsumv1.Mode_MODE_ANY,
		Arcs: each(dag.GetArcs(), func(arc *minsumv1.Dag_Arc) solver.Arc {
			return solver.Arc{Before: arc.GetBefore(), After: arc.GetAfter()}
		}),
	}, nil
}

func graph(g *minsumv1.Graph) solver.Graph {
	return solver.Graph{
		Names:   each(g.GetVertices(), (*minsumv1.Graph_Vertex).GetName),
		Weights: each(g.GetVertices(), func(v *minsumv1.Graph_Vertex) float64 { return orOne(v.Weight) }),
		Links: each(g.GetEdges(), func(e *minsumv1.Graph_Edge) solver.Link {
			return solver.Link{U: e.GetU(), V: e.GetV(), Cost: orOne(e.Cost)}
		}),
	}
}
