package general

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// byIndex is for problems in which an exchange of neighbours shows that sorting
// is optimal. The index is weight / cost if both are modular (Smith's rule),
// p / cost if the weight is the chance of a failure, and weight·(1 − p) / p if
// the cost is.
//
// See Agnetis, Detti, Pranzo and Sodhi (2009), "Sequencing unreliable jobs on
// parallel machines".
func (m *model) byIndex(p setfunc.Problem) (family.Plan, bool) {
	f, g := m.problem.Cost, m.problem.Weight
	chances, failureCost := f.Only().(setfunc.Failure)
	_, failureWeight := g.Only().(setfunc.Failure)
	modularCost, modularWeight := f.Shape.Is(setfunc.Modular), g.Shape.Is(setfunc.Modular)
	// With a failure as the weight, the least dense block need not end the best order.
	applies := modularWeight && (modularCost || failureCost) || modularCost && failureWeight && !p.IsDual()
	if !applies || !p.Feasible.All() {
		return family.Plan{}, false
	}
	costs, weights := f.Singletons(), g.Singletons()
	order := sortByIndex(p, weights, func(item int) float64 {
		if modularCost {
			return family.Density(weights[item], costs[item])
		}
		return family.Density(weights[item]*(1-chances[item]), chances[item])
	})
	return m.newChain(p).along(order).plan("index rule", family.Exact), true
}

// byRatio is submodular search for a modular weight and a concave power of a sum.
// A concave function is the least of its tangents, so the densest block is a
// start of the order by weight per value.
func (m *model) byRatio(p setfunc.Problem) (family.Plan, bool) {
	power, ok := m.problem.Cost.Only().(setfunc.Power)
	if !ok || power.Exponent > 1 || !m.problem.Weight.Shape.Is(setfunc.Modular) || !p.Feasible.All() {
		return family.Plan{}, false
	}
	weights := m.problem.Weight.Singletons()
	order := sortByIndex(p, weights, func(item int) float64 { return family.Density(weights[item], power.Values[item]) })
	return m.newChain(p).along(order).plan("submodular search, by weight per value", family.Sidney), true
}

// sortByIndex puts the greatest index first, the lowest item on a tie, and the
// items without weight last. For a dual it returns the reverse.
func sortByIndex(p setfunc.Problem, weights []float64, index func(item int) float64) []int {
	order := queue.Ranked(context.Background(), len(weights), func(item int) float64 {
		if weights[item] == 0 {
			return -1
		}
		return index(item)
	})
	if p.IsDual() {
		slices.Reverse(order)
	}
	return order
}
