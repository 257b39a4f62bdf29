package coloring

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

// A model is a valid colouring problem.
type model struct {
	*network
	info family.Info
}

func (m *model) Info() family.Info { return m.info }

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a colouring")
	}
	return family.Plan{
		Method: "heaviest independent set", Oracle: newGreedy(m.network), Theorem: family.Subadditive,
		Bound: func() float64 { return m.cliqueBound(m.greedyCliques(family.Until(ctx))) },
	}, nil
}

func (m *model) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, m.info); err != nil {
		return family.Trace{}, err
	}
	colours, last := firstFit(m.network, order), int32(-1)
	return family.Accumulate(byColour(colours), func(v int) (cost, weight float64) {
		cost, last = float64(colours[v]-last), colours[v]
		return cost, m.weights[v]
	}), nil
}

func (m *model) Complete(prefix []int) []int { return family.AppendRest(prefix, m.info.Items) }

func (m *model) Improvers(cores int) []family.Improver {
	// Each improver has tables of its own, so a large graph gets fewer.
	improvers := make([]family.Improver, max(1, min(cores, max(2, mostCells/(m.size()+1)))))
	for i := range improvers {
		improvers[i] = func(run family.Run) { m.improve(run, i, len(improvers)) }
	}
	return improvers
}

// explain names for each vertex a neighbour that keeps it out of the colour before its own.
func (m *model) explain(t family.Trace) []family.Reason {
	colours, reasons := make([]float64, len(t.Order)), make([]family.Reason, len(t.Order))
	for i, v := range t.Order {
		colours[v], reasons[i].Kind = t.Spent[i], family.NoConflict
		for _, u := range m.neighbours.Of(v) {
			if colours[u] > 0 && colours[u] == colours[v]-1 {
				reasons[i] = family.Reason{Kind: family.Conflicts, Items: []int{int(u)}}
				break
			}
		}
	}
	return reasons
}
