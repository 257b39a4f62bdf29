package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A relaxer is a [brancher] for sparse graphs, on which a greedy cover by cliques wastes too much. It
// keeps a fractional cover by a fixed list of cliques, and mends that after each branch by coordinate descent.
//
// See Globerson and Jaakkola (2007), "Fixing max-product: convergent message passing
// algorithms for MAP LP-relaxations".
type relaxer struct {
	*network
	whole  []clique
	covers []*cover // one for each vertex that is taken, and one before those
	pulls  []float64
}

// A cover limits the weight of an independent set by the shares of its cliques, plus what
// they leave of each vertex's weight.
type cover struct {
	left    []float64 // or gone, for a vertex that is ruled out
	edges   []edge
	cliques []clique // the larger ones
}

type edge struct {
	u, v  int32
	share float64
}

type clique struct {
	members []int32
	share   float64
}

// gone is far below any weight, and sums of it stay finite.
const gone = -1e300

// sparse reports whether a graph suits a [relaxer].
func (g *network) sparse() bool {
	return g.len() > tieLimit && g.size() <= g.len()*min(g.len()/sparsity, sparseDegree)
}

// newRelaxers grows two cliques around each edge. If the work runs out, the listers are of no use.
func newRelaxers(g *network, rng *rand.Rand, spend family.Meter) listers {
	cliques, seen := []clique{}, map[string]bool{}
	for v := range int32(g.len()) {
		for _, u := range g.around(v) {
			seed, other := v, u
			if g.degree(u) < g.degree(v) {
				seed, other = u, v
			}
			members := g.growClique(seed, func(w int32) bool { return w == other || g.adjacent(other, w) }, func(int32) float64 { return rng.Float64() }, spend)
			if slices.Sort(members); !seen[string(members)] && spend(200+20*g.degree(seed)) {
				seen[string(members)], cliques = true, append(cliques, clique{members: members})
			}
		}
	}
	rng.Shuffle(len(cliques), func(i, j int) { cliques[i], cliques[j] = cliques[j], cliques[i] }) // so that no step of a sweep waits for the last
	return listers{make: func() lister { return (&relaxer{network: g, whole: cliques, pulls: make([]float64, g.len())}).above }}
}

// above is a [lister]. It takes a vertex, and then goes on without it.
func (r *relaxer) above(weights []float64, floor float64, spend family.Meter, found func(set []int32, weight float64) float64) bool {
	var search func(from *cover, set []int32, gained float64) bool
	search = func(from *cover, set []int32, gained float64) bool {
		if len(set) == len(r.covers) {
			r.covers = append(r.covers, &cover{})
		}
		c := r.covers[len(set)]
		if c.left = append(c.left[:0], from.left...); len(set) > 0 {
			c.left[set[len(set)-1]] = gone
			for _, u := range r.around(set[len(set)-1]) {
				c.left[u] = gone
			}
		}
		for ; ; from = c {
			c.narrow(from)
			promising, sweeps := c.exceeds(floor - gained)
			if going := spend((3 + sweeps) * (40 + len(c.left) + 3*len(c.edges) + 12*len(c.cliques))); !going || !promising {
				return going
			} else if len(c.edges)+len(c.cliques) == 0 {
				rest := r.where(func(v int32) bool { return c.left[v] > gone })
				floor = found(append(rest, set...), gained+sum(weights, rest))
				return true
			}
			v := r.pivot(c, weights)
			if !search(c, append(set, v), gained+weights[v]) {
				return false
			}
			c.left[v] = gone
		}
	}
	root := &cover{left: slices.Clone(weights), cliques: r.whole}
	for v, weight := range weights {
		if weight <= 0 {
			root.left[v] = gone
		}
	}
	return search(root, nil, 0)
}

// pivot returns the vertex whose weight, times that of its neighbours, is greatest. Neighbours in
// larger cliques hardly count, since those limit them well already.
func (r *relaxer) pivot(c *cover, weights []float64) (best int32) {
	pulls, most := r.pulls, -1.0
	clear(pulls)
	for _, e := range c.edges {
		pulls[e.u] += weights[e.v]
		pulls[e.v] += weights[e.u]
	}
	for _, q := range c.cliques {
		for _, v := range q.members {
			pulls[v] += weights[v] * cliquePull
		}
	}
	for v, pull := range pulls {
		if pull*weights[v] > most && pull > 0 && c.left[v] > gone {
			best, most = int32(v), pull*weights[v]
		}
	}
	return best
}

// narrow takes from a cover, which may be itself, the cliques that have two vertices left.
func (c *cover) narrow(from *cover) {
	left, edges, cliques := c.left, c.edges[:0], c.cliques[:0]
	keep := func(e edge) {
		if left[e.u]+left[e.v] > gone {
			edges = append(edges, e)
		} else {
			left[e.u] += e.share
			left[e.v] += e.share
		}
	}
	for _, e := range from.edges {
		keep(e)
	}
	for _, q := range from.cliques {
		e, live := edge{q.members[0], q.members[1], q.share}, 0 // of the last two that are left, or else with one that is gone
		for _, v := range q.members {
			if left[v] > gone {
				if live++; v != e.u {
					e.u, e.v = v, e.u
				}
			}
		}
		if live > 2 {
			cliques = append(cliques, q)
		} else {
			keep(e)
		}
	}
	c.edges, c.cliques = edges, cliques
}

// exceeds sweeps over the cliques, and sets each share midway between what its two neediest vertices
// lack. It stops once the limit is down to the floor, or falls too slowly to get there.
func (c *cover) exceeds(floor float64) (_ bool, sweeps int) {
	left := c.left
	for before := math.Inf(1); ; sweeps++ {
		limit := 0.0
		for i := range c.cliques {
			q, first, second := &c.cliques[i], gone, gone
			for _, v := range q.members {
				x := left[v]
				first, second = max(first, x), max(second, min(first, x))
			}
			share := positive(q.share + (first+second)*overRelaxed/2)
			for _, v := range q.members {
				left[v] += q.share - share
			}
			q.share, limit = share, limit+share
		}
		for i := range c.edges {
			e := &c.edges[i]
			u, v := &left[e.u], &left[e.v]
			share := positive(e.share + (*u+*v)*overRelaxed/2)
			*u, *v = *u+(e.share-share), *v+(e.share-share)
			e.share, limit = share, limit+share
		}
		for _, x := range left {
			limit += positive(x)
		}
		if limit <= floor || (before-limit)*hopefulSweeps <= limit-floor {
			return limit > floor, sweeps + 1
		}
		before = limit
	}
}

// positive is max(0, x), without the slow care that max takes over NaN and −0.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }
