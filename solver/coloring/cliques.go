package coloring

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A partition holds each vertex's clique. A clique's list is shared and never changed.
type partition [][]int32

func (p partition) assign(clique []int32) {
	for _, v := range clique {
		p[v] = clique
	}
}

// cliqueBound returns a lower bound. The members of a clique differ in colour, so they
// cost at least their weight plus, for each two of them, the lighter one's.
//
// See Moukrim, Sghiouer, Lucet and Li (2010), "Lower bounds for the minimal sum coloring problem".
func (g *network) cliqueBound(p partition) float64 {
	bound := 0.0
	for v, clique := range p {
		bound += (g.weights[v] + g.pairs([]int32{int32(v)}, clique)) / 2
	}
	return bound
}

// pairs sums the lighter weight of each vertex of one list with each of the other.
func (g *network) pairs(some, others []int32) float64 {
	sum := 0.0
	for _, u := range some {
		for _, v := range others {
			sum += min(g.weights[u], g.weights[v])
		}
	}
	return sum
}

// greedyCliques partitions the graph in about linear time. If the work runs out, the
// other vertices stay alone.
func (g *network) greedyCliques(spend family.Meter) partition {
	p := make(partition, g.len())
	rating, free := func(v int32) float64 { return g.weights[v] * float64(g.degree(v)) }, func(v int32) bool { return p[v] == nil }
	for _, seed := range ranked(g.len(), rating) {
		if free(seed) {
			p.assign(g.growClique(seed, free, rating, spend))
		}
	}
	return p
}

// growClique adds to a seed, again and again, the free vertex that is rated highest among those that fit.
func (g *network) growClique(seed int32, free func(int32) bool, rating func(int32) float64, spend family.Meter) []int32 {
	clique := []int32{seed}
	if !spend(50) {
		return clique
	}
	fits := slices.DeleteFunc(slices.Clone(g.around(seed)), func(u int32) bool { return !free(u) })
	for len(fits) > 0 && spend(50+30*len(fits)) {
		next := slices.MaxFunc(fits, func(u, v int32) int { return cmp.Compare(rating(u), rating(v)) })
		clique = append(clique, next)
		fits = slices.DeleteFunc(fits, func(u int32) bool { return !g.adjacent(next, u) })
	}
	return clique
}

// annealCliques returns a partition after annealing for about the given work. A vertex
// moves to a neighbour's clique, and the members that are not its neighbours leave
// together, for its old clique if they all fit.
func (g *network) annealCliques(start partition, effort int, rng *rand.Rand, spend family.Meter) partition {
	p, near, done, work := slices.Clone(start), blank(g.len()), 0, 0
	// Large cliques hold together at higher temperatures.
	largest := slices.MaxFunc(p, func(a, b []int32) int { return len(a) - len(b) })
	hot := span{cliqueHot, cliqueHot * float64(len(largest))}.draw(rng)
	spend = spend.Counting(&done).UpTo(effort)
	var stay, leave, rest []int32
	for v := int32(0); spend.Pay(&work); v = (v + 1) % int32(g.len()) {
		temperature, around, alone := hot*g.weights[v]*(1-float64(done)/float64(effort)), g.around(v), []int32{v}
		for _, u := range around {
			near[u] = v
		}
		work = 20 + len(around)
		for range min(len(around), cliqueTries) {
			to := p[around[rng.IntN(len(around))]]
			if work += 20; to[0] == p[v][0] {
				continue
			}
			stay = slices.DeleteFunc(append(stay[:0], to...), func(u int32) bool { return near[u] != v })
			leave = slices.DeleteFunc(append(leave[:0], to...), func(u int32) bool { return near[u] == v })
			rest = slices.DeleteFunc(append(rest[:0], p[v]...), func(u int32) bool { return u == v })
			gain := g.pairs(alone, stay) - g.pairs(alone, rest) - g.pairs(leave, stay)
			if g.joined(leave, rest) {
				gain += g.pairs(leave, rest)
				rest, leave = append(rest, leave...), leave[:0]
			}
			if work += 60 + (5+len(leave))*len(to) + 5*len(rest); gain >= -temperature*rng.ExpFloat64() {
				p.assign(slices.Concat(stay, alone))
				p.assign(slices.Clone(rest))
				p.assign(slices.Clone(leave))
				work += 100
			}
		}
	}
	return p
}

// joined reports whether each vertex of one list is a neighbour of each of the other.
func (g *network) joined(some, others []int32) bool {
	return !slices.ContainsFunc(some, func(u int32) bool {
		return slices.ContainsFunc(others, func(v int32) bool { return !g.adjacent(u, v) })
	})
}
