package coloring

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/lists"
)

// A tiler looks for a colouring in which every class is a largest independent set.
// With equal weights that is optimal. Regular timetables and designs often have
// one, and local search seldom finds it.
//
// It is a search for an exact cover, which branches on the vertex in the fewest
// sets. A clique with as many vertices left as there are classes to come must meet
// each of them, which rules out most sets early.
//
// See Vasquez (2004), "New results on the Queens_n² graph coloring problem".
type tiler struct {
	sets    lists.Lists
	cliques lists.Lists // up to 64 large ones
	meets   []uint64    // the cliques that each set meets
	colours []int32
	counts  []int32
	rand    *rand.Rand
	spend   spender
}

// tile returns such a colouring, or nil, from the largest sets of a pool. The
// weights are equal.
func (g *network) tile(p pool, rng *rand.Rand, spend spender) []int32 {
	t := &tiler{colours: blank(g.len()), counts: make([]int32, g.len()), rand: rng, spend: spend}
	var live []int32
	most := slices.Max(p.weights)
	for i, weight := range p.weights {
		if weight == most {
			live = append(live, int32(t.sets.Len()))
			t.sets.Append(p.sets.Of(i))
		}
	}
	size := len(t.sets.Of(0))
	classes := g.len() / size
	if g.len()%size != 0 || len(live) < classes {
		return nil
	}
	t.findCliques(g, classes)
	if !t.cover(live, int32(classes)) {
		return nil
	}
	return t.colours
}

// findCliques keeps the largest cliques that some set misses.
func (t *tiler) findCliques(g *network, classes int) {
	const shortfall, most = 3, 64
	t.meets = make([]uint64, t.sets.Len())
	holders := t.sets.Transpose(g.len())
	budget := 100_000_000
	spend := func(work int) bool { budget -= work; return t.spend(work) && budget > 0 && t.cliques.Len() < most }
	b := newBrancher(g.complement())
	for size := classes; size >= max(classes-shortfall, 2); size-- {
		floor := float64(size) - 0.5
		b.above(floor, spend, func(clique []int32, _ float64) float64 {
			met := 0
			for _, v := range clique {
				met += len(holders.Of(int(v)))
			}
			if len(clique) == size && met < t.sets.Len() && spend(met+20*g.len()) && g.isMaximal(clique) {
				for _, v := range clique {
					for _, set := range holders.Of(int(v)) {
						t.meets[set] |= 1 << t.cliques.Len()
					}
				}
				t.cliques.Append(clique)
			}
			return floor
		})
	}
}

// cover colours the waiting vertices with the given number of live sets.
func (t *tiler) cover(live []int32, classes int32) bool {
	if classes == 0 {
		return true
	}
	var needed uint64
	for q := range t.cliques.Len() {
		left := int32(0)
		for _, v := range t.cliques.Of(q) {
			if t.colours[v] == none {
				left++
			}
		}
		if left >= classes {
			needed |= 1 << q
		}
	}
	work := 4*len(t.counts) + 2*t.cliques.Total() + 12*len(live)
	clear(t.counts)
	var fitting, branches []int32
	for _, set := range live {
		members := t.sets.Of(int(set))
		if needed&^t.meets[set] == 0 && !slices.ContainsFunc(members, func(v int32) bool { return t.colours[v] != none }) {
			fitting = append(fitting, set)
			for _, v := range members {
				t.counts[v]++
			}
		}
	}
	scarce := int32(none)
	for v, count := range t.counts {
		if t.colours[v] == none && (scarce == none || count < t.counts[scarce]) {
			scarce = int32(v)
		}
	}
	if !t.spend(work+30*len(fitting)) || t.counts[scarce] == 0 {
		return false
	}
	fitting = slices.DeleteFunc(fitting, func(set int32) bool {
		holds := slices.Contains(t.sets.Of(int(set)), scarce)
		if holds {
			branches = append(branches, set)
		}
		return holds
	})
	t.rand.Shuffle(len(branches), func(i, j int) { branches[i], branches[j] = branches[j], branches[i] })
	for _, set := range branches {
		t.paint(set, classes-1)
		if t.cover(fitting, classes-1) {
			return true
		}
		if t.paint(set, none); !t.spend(0) {
			break
		}
	}
	return false
}

func (t *tiler) paint(set, colour int32) {
	for _, v := range t.sets.Of(int(set)) {
		t.colours[v] = colour
	}
}

// complement returns the graph with the other edges and unit weights.
func (g *network) complement() *network {
	rows := g.matrix(g.all())
	return &network{slices.Repeat([]float64{1}, g.len()), lists.Group(g.len(), func(add func(list, value int)) {
		for v, row := range rows {
			for u := range rows {
				if u != v && !row.Has(u) {
					add(v, u)
				}
			}
		}
	})}
}

// isMaximal reports whether no vertex can join a clique.
func (g *network) isMaximal(clique []int32) bool {
	return !slices.ContainsFunc(g.around(clique[0]), func(u int32) bool {
		return !slices.ContainsFunc(clique, func(v int32) bool { return !g.adjacent(u, v) })
	})
}
