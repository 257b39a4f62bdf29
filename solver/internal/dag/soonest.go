package dag

import "github.com/minsum/minsum/solver/internal/bitset"

// Soonest returns no more than each item costs together with what it waits for. That is
// the cheapest path to it, or else the dearest, or all its ancestors in a small graph.
func (g *Graph) Soonest(costs []float64) []float64 {
	const mostSummed = 1024 // items, whose square is the work
	times, ancestors := make([]float64, len(costs)), make([]bitset.Set, min(len(costs), mostSummed))
	for _, item := range g.Topological {
		for arc, before := range g.Predecessors.Of(int(item)) {
			if arc == 0 || g.Any == (times[before] < times[item]) {
				times[item] = times[before]
			}
		}
		if !g.Any && len(costs) <= mostSummed {
			ancestors[item], times[item] = bitset.New(len(costs)), 0
			for _, before := range g.Predecessors.Of(int(item)) {
				ancestors[item].Union(ancestors[before])
				ancestors[item].Add(int(before))
			}
			for before := range ancestors[item].All() {
				times[item] += costs[before]
			}
		}
		times[item] += costs[item]
	}
	return times
}
