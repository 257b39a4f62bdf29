package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// cliqueBound returns the lower bound of a partition into cliques, given as each
// vertex's clique. The members of a clique differ in colour, so at best the
// heaviest has colour 1, the next colour 2, and so on.
func (g *network) cliqueBound(cliques []int32) float64 {
	all, bound := classes(cliques), 0.0
	var weights []float64
	for c := range all.Len() {
		weights = weights[:0]
		for _, v := range all.Of(c) {
			weights = append(weights, g.weights[v])
		}
		slices.Sort(weights)
		for i, weight := range weights {
			bound += float64(len(weights)-i) * weight
		}
	}
	return bound
}

// greedyCliques partitions the graph into cliques, in about linear time. Each
// grows by the vertex that ranks highest among those that fit. If the work runs
// out, the other vertices stay alone.
func (g *network) greedyCliques(spend family.Meter) []int32 {
	rating := func(v int32) float64 { return g.weights[v] * float64(g.degree(v)) }
	cliques, count := slices.Repeat([]int32{-1}, g.len()), int32(0)
	going := true
	var fits []int32
	for _, seed := range g.ranked(rating) {
		if cliques[seed] >= 0 {
			continue
		}
		cliques[seed] = count
		if going = going && spend(50+20*g.degree(seed)); going {
			fits = slices.DeleteFunc(append(fits[:0], g.around(seed)...), func(u int32) bool { return cliques[u] >= 0 })
		}
		for going && len(fits) > 0 {
			next := fits[0]
			for _, u := range fits {
				if rating(u) > rating(next) {
					next = u
				}
			}
			cliques[next], going = count, spend(30*len(fits))
			fits = slices.DeleteFunc(fits, func(u int32) bool { return !g.adjacent(next, u) })
		}
		count++
	}
	return cliques
}
