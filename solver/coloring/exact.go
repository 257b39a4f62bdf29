package coloring

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An exact search finds the least sum of a small graph. The least sum of a set of
// vertices is its weight, plus the least sum of what is left without the first
// colour. That colour is a maximal independent set and no later one is heavier.
// What is learnt about each set is remembered.
type exact struct {
	small   // with the heaviest vertex first
	known   map[uint64]verdict
	spend   family.Meter
	hold    func(bytes int) bool // claims memory
	stopped bool
}

// A verdict is a lower bound on the least sum of a set. If first is not empty, the
// bound is met by a colouring that starts with it.
type verdict struct {
	bound float64
	first uint64
}

// solveExactly looks for the best colouring with a sum below the limit, and returns
// nil if there is none. It reports whether the search came to its end.
func (g *network) solveExactly(limit float64, spend family.Meter, hold func(bytes int) bool) (colours []int32, complete bool) {
	order := ranked(g.len(), func(v int32) float64 { return float64(g.degree(v)) })
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(g.weights[v], g.weights[u]) })
	e := &exact{small: newSmall(g, order), known: map[uint64]verdict{}, spend: spend, hold: hold}
	if e.solve(e.all(), limit).first == 0 || e.stopped {
		return nil, !e.stopped
	}
	colours = make([]int32, g.len())
	for left, c := e.all(), int32(0); left != 0; c++ {
		for _, v := range members(e.known[left].first) {
			colours[order[v]] = c
		}
		left &^= e.known[left].first
	}
	return colours, true
}

func (e *exact) pay(work int) bool {
	e.stopped = e.stopped || !e.spend(work) || len(e.known) > mostStates || !e.hold(stateBytes*len(e.known))
	return !e.stopped
}

// solve returns the least sum of a set, or a lower bound that reaches the limit.
func (e *exact) solve(set uint64, limit float64) verdict {
	v, ok := e.known[set]
	if !ok {
		v.bound = e.bound(set, math.Inf(1))
	}
	if !e.pay(200) || set == 0 || v.first != 0 || v.bound >= limit {
		return v
	}
	total := e.weigh(set)
	v.bound = limit
	e.firstColours(set, func(most float64) bool { return cappedSum(total, most) < v.bound }, func(first uint64, weight float64) {
		if !e.pay(200) || total+e.bound(set&^first, weight) >= v.bound {
			return
		}
		if rest := e.solve(set&^first, v.bound-total); (rest.first != 0 || first == set) && total+rest.bound < v.bound {
			v = verdict{total + rest.bound, first}
		}
	})
	e.known[set] = v
	return v
}

// firstColours lists, as Bron and Kerbosch do, the maximal independent subsets that may be heavy enough.
func (e *exact) firstColours(set uint64, enough func(weight float64) bool, found func(first uint64, weight float64)) {
	var grow func(first, candidates, passed uint64, weight float64)
	grow = func(first, candidates, passed uint64, weight float64) {
		if candidates|passed == 0 {
			found(first, weight)
		}
		if candidates == 0 || !e.pay(40+8*bits.OnesCount64(candidates|passed)) || !enough(weight+e.ceiling(candidates)) {
			return
		}
		branches := candidates
		for pivots := candidates | passed; pivots != 0; pivots &= pivots - 1 {
			pivot := bits.TrailingZeros64(pivots)
			if near := candidates & (e.neighbours[pivot] | 1<<pivot); bits.OnesCount64(near) < bits.OnesCount64(branches) {
				branches = near
			}
		}
		for ; branches != 0; branches &= branches - 1 {
			v := bits.TrailingZeros64(branches)
			candidates &^= 1 << v
			grow(first|1<<v, candidates&^e.neighbours[v], passed&^e.neighbours[v], weight+e.weights[v])
			passed |= 1 << v
		}
	}
	grow(0, set, 0, 0)
}

// cappedSum is the least sum for the total weight if no class outweighs the cap.
func cappedSum(total, most float64) float64 {
	full := math.Floor(total / most)
	return (full + 1) * (total - full*most/2)
}

// bound limits the sum of a set if no class weighs more than most. The sum adds up
// the weight that is left before each colour, and cliques and the cap both limit that.
func (e *exact) bound(set uint64, most float64) float64 {
	var layers [exactLimit]float64
	depth, total := 0, 0.0
	for set != 0 {
		i := 0
		for fits := set; fits != 0; i++ {
			v := bits.TrailingZeros64(fits)
			layers[i] += e.weights[v]
			total += e.weights[v]
			set &^= 1 << v
			fits &= e.neighbours[v]
		}
		depth = max(depth, i)
	}
	most = min(most, total)
	sum, left := 0.0, 0.0
	if beyond := total - float64(depth)*most; beyond > 0 {
		sum = cappedSum(beyond, most)
	}
	for c := depth - 1; c >= 0; c-- {
		left += layers[c]
		sum += max(left, total-float64(c)*most)
	}
	return sum
}
