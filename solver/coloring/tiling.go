package coloring

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// shortfall is how many vertices fewer than the classes a clique may have and still be watched.
const shortfall = 3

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
	masks   []bitset.Set // the same sets
	cliques lists.Lists  // up to 64 large ones
	meets   []uint64     // the cliques that each set meets
	colours []int32
	counts  []int32
	rand    *rand.Rand
	spend   family.Meter
}

// tile returns such a colouring, or nil, from the largest sets of a pool. The
// weights are equal.
func (g *network) tile(p pool, rng *rand.Rand, spend family.Meter) []int32 {
	t := &tiler{colours: blank(g.len()), counts: make([]int32, g.len()), rand: rng, spend: spend}
	var live []int32
	most := slices.Max(p.weights)
	for i, weight := range p.weights {
		if weight == most {
			live = append(live, int32(t.sets.Len()))
			t.sets.Append(p.sets.Of(i))
			mask := bitset.New(g.len())
			for _, v := range p.sets.Of(i) {
				mask.Add(int(v))
			}
			t.masks = append(t.masks, mask)
		}
	}
	size := len(t.sets.Of(0))
	classes := g.len() / size
	if g.len()%size != 0 || len(live) < classes {
		return nil
	}
	t.findCliques(g, classes)
	var spare [shortfall + 1]uint64
	for q := range t.cliques.Len() {
		for i := classes - len(t.cliques.Of(q)); i <= shortfall; i++ {
			spare[i] |= 1 << q
		}
	}
	live = slices.DeleteFunc(live, func(set int32) bool { return spare[0]&^t.meets[set] != 0 })
	if !t.cover(live, int32(classes), spare) {
		return nil
	}
	return t.colours
}

// findCliques keeps the largest cliques that some set misses.
func (t *tiler) findCliques(g *network, classes int) {
	const most = 64
	t.meets = make([]uint64, t.sets.Len())
	holders := t.sets.Transpose(g.len())
	allowed := t.spend.UpTo(100_000_000)
	spend := func(work int) bool { return allowed(work) && t.cliques.Len() < most }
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

// cover colours the waiting vertices with the given number of the live sets, which
// hold only such vertices. Spare[i] has the cliques that at most i of them may miss.
func (t *tiler) cover(live []int32, classes int32, spare [shortfall + 1]uint64) bool {
	if classes == 0 || len(live) < int(classes) {
		return classes == 0
	}
	scarce := t.scarcest(live)
	if !t.spend(50+2*len(t.counts)+20*len(live)) || t.counts[scarce] == 0 {
		return false
	}
	var fitting []int32
	start := t.rand.IntN(len(live))
	for i := range live {
		set := live[(start+i)%len(live)]
		if !t.masks[set].Has(scarce) {
			continue
		}
		after := spare
		for j := range shortfall {
			after[j] |= spare[j+1] &^ t.meets[set]
		}
		fitting = fitting[:0]
		for _, other := range live {
			if after[0]&^t.meets[other] == 0 && t.masks[set].Disjoint(t.masks[other]) {
				fitting = append(fitting, other)
			}
		}
		t.paint(set, classes-1)
		if t.cover(fitting, classes-1, after) {
			return true
		}
		if t.paint(set, none); !t.spend(50 + 5*len(live)) {
			break
		}
	}
	return false
}

// scarcest counts the live sets at each vertex, and returns the waiting one with the fewest.
func (t *tiler) scarcest(live []int32) int {
	clear(t.counts)
	for _, set := range live {
		for _, v := range t.sets.Of(int(set)) {
			t.counts[v]++
		}
	}
	scarce, fewest := 0, int32(len(live)+1)
	for v, count := range t.counts {
		if count < fewest && t.colours[v] == none {
			scarce, fewest = v, count
		}
	}
	return scarce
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
