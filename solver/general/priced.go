package general

import (
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// asCover returns nil unless the problem is a cover on a stretched time axis: the cost is
// a curve of a sum, and the weight is that of items and edges. So may the dual be.
func (m *model) asCover(p setfunc.Problem) *prices.Problem {
	costs, curve, isCurve := p.Cost.AsCurve()
	if !isCurve || p.Feasible.Listed() || p.IsDual() && m.graph.Any {
		return nil
	}
	own, edges, isEdges := p.Weight.AsEdges()
	if !isEdges {
		return nil
	}
	cover := &prices.Problem{Costs: costs, WholeCosts: costs.IsWhole(), Curve: curve, Own: own}
	var members lists.Lists
	for _, edge := range edges {
		members.Append(edge.Items)
		cover.Demands, cover.Caps = append(cover.Demands, float64(edge.Need)), append(cover.Caps, edge.Weight/float64(edge.Need))
	}
	cover.Serves = members.Transpose(p.Len())
	cover.AddPrecedence(p.Feasible.Graph())
	return cover
}

// price raises the bound of a problem that is such a cover, and reports whether it is.
func (m *model) price(run family.Run) bool {
	for _, side := range m.sides(family.Auto) {
		cover := m.asCover(side)
		if cover == nil {
			continue
		}
		trace, spent := run.Schedule(), 0.0
		if side.IsDual() {
			trace = side.Trace(setfunc.Reversed(trace.Order))
		}
		trace.Spent = make([]float64, len(trace.Order))
		for i, item := range trace.Order {
			spent += cover.Costs[item]
			trace.Spent[i] = spent
		}
		if !side.IsDual() {
			prices.Raise(run, cover, trace)
		} else if pricer := prices.New(run, cover, trace); pricer != nil {
			pricer.Converge(prices.Thorough)
		}
		return true
	}
	return false
}
