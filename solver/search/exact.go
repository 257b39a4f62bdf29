package search

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A group is a set of vertices, by their places in the network's list.
type group [2]uint64

// mostSearched is how many vertices a group can hold.
const mostSearched = 128

func (g group) with(i int32) group { g[i>>6&1] |= 1 << (i & 63); return g }

func (g group) meets(other group) bool { return g[0]&other[0]|g[1]&other[1] != 0 }

// A prover is A* over the sets of reached vertices. The bound by pairs is a sum of
// values on groups of vertices: what each target's ascent has spent on a set, less each
// pair's price. Without the groups that hold a reached vertex, that is still a dual
// solution of what is left, and so the estimate costs one pass over them.
type prover struct {
	*network
	places []int32 // of each vertex in the list
	sums   map[group]float64
	groups []group
	values []float64
	doubt  float64 // the most rounding error of an estimate
}

func newProver(net *network) *prover {
	p := &prover{network: net, places: make([]int32, len(net.weights)), sums: map[group]float64{}}
	for i, v := range net.vertices {
		p.places[v] = int32(i)
	}
	return p
}

func (p *prover) groupOf(u, v int32) group { return group{}.with(p.places[u]).with(p.places[v]) }

// watch takes in the prices of a target's pairs with some others. It returns what takes in each turn of
// the target's ascent: how much it spent on each set that it passed through. A nil prover watches nothing.
func (p *prover) watch(a *ascent, target int32, others []int32, prices []float64) func(spent float64) {
	if p == nil {
		return nil
	}
	for i, other := range others {
		p.sums[p.groupOf(target, other)] -= prices[i]
	}
	return func(spent float64) {
		g := p.groupOf(target, target)
		for i, v := range a.set {
			until := spent
			if g = g.with(p.places[v]); i+1 < len(a.set) {
				until = a.joined[a.set[i+1]]
			}
			if until > a.joined[v] {
				p.sums[g] += p.weights[target] * (until - a.joined[v])
			}
		}
	}
}

// search reports whether it has proven the run's best order optimal.
func (p *prover) search(run family.Run) bool {
	p.groups = slices.SortedFunc(maps.Keys(p.sums), func(a, b group) int { return slices.Compare(a[:], b[:]) })
	for _, g := range p.groups {
		p.values, p.doubt = append(p.values, p.sums[g]), p.doubt+1e-11*math.Abs(p.sums[g])
	}
	if !run.Spend(300*len(p.groups)) || !subsets.BestFirst(run, p, make([]uint64, len(group{})), run.Raise, run.Offer) {
		return false
	}
	run.ProveOptimal()
	return true
}

// Expand reaches each next vertex by its cheapest edge.
func (p *prover) Expand(state []uint64, budget float64, visit func(subsets.Move)) (work int) {
	var (
		reached = group(state)
		rest    = -p.doubt
		lost    [mostSearched]float64 // of that, once a vertex is reached
	)
	for i, g := range p.groups {
		if g.meets(reached) {
			continue
		}
		value := p.values[i]
		rest += value
		for half, word := range g {
			for ; word != 0; word &= word - 1 {
				lost[(64*half+bits.TrailingZeros64(word))%mostSearched] += value
				work += 2
			}
		}
	}
	isOpen := func(v int32) bool { return v != p.root && !reached.meets(p.groupOf(v, v)) }
	missing, targets := 0.0, 0
	for _, v := range p.vertices {
		if isOpen(v) && p.weights[v] > 0 {
			missing, targets = missing+p.weights[v], targets+1
		}
	}
	for i, v := range p.vertices {
		if !isOpen(v) {
			continue
		}
		move := subsets.Move{Rest: max(0, rest-lost[i]), Goal: targets == 1 && p.weights[v] > 0}
		for _, edge := range p.nearest.Of(int(v)) {
			if move.Cost, work = missing*p.links[edge].Cost, work+5; move.Cost+move.Rest >= budget {
				break
			}
			if !isOpen(p.other(edge, v)) {
				next := reached.with(int32(i))
				move.Label, move.State = int(edge), next[:]
				visit(move)
				break
			}
		}
	}
	return work + len(p.groups) + 10*len(p.vertices)
}
