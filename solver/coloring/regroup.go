package coloring

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A regrouping anneals a partition into cliques, to raise its bound. That bound is
// the total weight plus, for each two vertices of a clique, the lighter one's.
type regrouping struct {
	g       *network
	cliques []int32   // each vertex's clique
	members [][]int32 // each clique's vertices
	unused  []int32   // the empty cliques
	near    []int32   // the last vertex, plus one, that was found to be a neighbour

	stay, leave []int32
	work        int
}

// regroup returns a partition after annealing from the given one with about the given work.
func (g *network) regroup(cliques []int32, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	n := g.len()
	r := &regrouping{g: g, cliques: slices.Clone(cliques), members: make([][]int32, n+1), near: make([]int32, n)}
	for v, c := range cliques {
		r.members[c] = append(r.members[c], int32(v))
	}
	for c, members := range r.members {
		if members == nil {
			r.unused = append(r.unused, int32(c))
		}
	}
	// Large cliques hold together at higher temperatures, and no one value suits all.
	largest := slices.MaxFunc(r.members, func(a, b []int32) int { return len(a) - len(b) })
	hot := 0.3 * between(rng, 1, float64(len(largest)))
	noise, done := newNoise(rng), 0
	for v := int32(0); done < effort; v = (v + 1) % int32(n) {
		temperature := hot * g.weights[v] * (1 - float64(done)/float64(effort))
		around := g.around(v)
		for _, u := range around {
			r.near[u] = v + 1
		}
		for range min(len(around), 4) {
			r.try(v, r.cliques[around[rng.IntN(len(around))]], temperature*noise.next())
		}
		if r.work += 20 + len(around); r.work > payEvery/10 {
			if done += r.work; !spend(r.work) {
				break
			}
			r.work = 0
		}
	}
	return r.cliques
}

// try moves v to a clique if that loses no more than is allowed. The members that
// are not its neighbours leave together, for v's old clique if they all fit.
func (r *regrouping) try(v, to int32, allowed float64) {
	from := r.cliques[v]
	if r.work += 30; from == to {
		return
	}
	r.stay, r.leave = r.stay[:0], r.leave[:0]
	for _, u := range r.members[to] {
		if r.near[u] == v+1 {
			r.stay = append(r.stay, u)
		} else {
			r.leave = append(r.leave, u)
		}
	}
	alone := []int32{v}
	gain := r.bond(alone, r.stay) - r.bond(alone, r.members[from]) + r.g.weights[v] - r.bond(r.leave, r.stay)
	back := r.fit(r.leave, r.members[from], v)
	if back {
		gain += r.bond(r.leave, r.members[from]) - r.bond(r.leave, alone)
	}
	if gain < -allowed {
		return
	}
	r.members[from] = slices.DeleteFunc(r.members[from], func(u int32) bool { return u == v })
	r.members[to], r.cliques[v] = append(append(r.members[to][:0], r.stay...), v), to
	if !back {
		from, r.unused = r.unused[len(r.unused)-1], r.unused[:len(r.unused)-1]
	}
	for _, u := range r.leave {
		r.members[from], r.cliques[u] = append(r.members[from], u), from
	}
	if len(r.members[from]) == 0 {
		r.unused = append(r.unused, from)
	}
}

// bond sums the lighter weight of each vertex of one list with each of the other.
func (r *regrouping) bond(some, others []int32) float64 {
	sum := 0.0
	for _, u := range some {
		for _, v := range others {
			sum += min(r.g.weights[u], r.g.weights[v])
		}
	}
	r.work += 5 + 2*len(some)*len(others)
	return sum
}

// fit reports whether all the vertices can join a clique once one member has left.
func (r *regrouping) fit(vertices, clique []int32, gone int32) bool {
	for _, u := range vertices {
		for _, v := range clique {
			if r.work += 20; v != gone && !r.g.adjacent(u, v) {
				return false
			}
		}
	}
	return true
}
