package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// enumerate finds the best order by dynamic programming over the sets of reached
// vertices. Adding a vertex costs its cheapest edge into the set times the weight
// that the set misses.
func (net *network) enumerate(run family.Run) {
	type arc struct {
		from uint32 // as a bit; the root's lies above the others
		edge int32
		cost float64
	}
	n := len(net.vertices)
	bit, arcs := slices.Repeat([]uint32{1 << n}, len(net.weights)), make([][]arc, n)
	for i, v := range net.vertices {
		bit[v] = 1 << i
	}
	for i, v := range net.vertices {
		for _, edge := range net.nearest.Of(int(v)) {
			arcs[i] = append(arcs[i], arc{bit[net.other(edge, v)], edge, net.links[edge].Cost})
		}
	}
	// cheapest returns the cheapest arc into a vertex from a set or the root.
	cheapest := func(i int, set uint32) arc {
		for _, a := range arcs[i] {
			if a.from&(set|1<<n) != 0 {
				return a
			}
		}
		return arc{cost: math.Inf(1)}
	}
	all := uint32(1)<<n - 1
	missing := func(set uint32) (weight float64) {
		for rest := all &^ set; rest != 0; rest &= rest - 1 {
			weight += net.weights[net.vertices[bits.TrailingZeros32(rest)]]
		}
		return weight
	}

	// Only sets that a path within the cutoff reaches are touched, which is few.
	best, last := make([]float64, 1<<n), make([]uint8, 1<<n) // last counts from 1
	for set := range all + 1 {
		if set != 0 && last[set] == 0 {
			continue
		}
		weight := missing(set)
		if weight == 0 && best[set] < run.Cutoff() {
			order := make([]int, bits.OnesCount32(set))
			for rest := set; rest != 0; {
				i := int(last[rest] - 1)
				rest &^= 1 << i
				order[bits.OnesCount32(rest)] = int(cheapest(i, rest).edge)
			}
			run.Offer(order)
		}
		for rest, cutoff := all&^set, run.Cutoff(); rest != 0 && weight > 0; rest &= rest - 1 {
			i := bits.TrailingZeros32(rest)
			if cost, next := best[set]+weight*cheapest(i, set).cost, set|1<<i; cost < cutoff && (last[next] == 0 || cost < best[next]) {
				best[next], last[next] = cost, uint8(i+1)
			}
		}
		if !run.Spend(8 * n) {
			return
		}
	}
	run.ProveOptimal()
}
