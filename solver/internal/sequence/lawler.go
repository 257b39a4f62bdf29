package sequence

import (
	"context"

	"github.com/minsum/minsum/solver/internal/dag"
)

// A part is the groups of some jobs, in two heaps. A group that has joined
// another stays in them until it comes to the top.
type part struct {
	densest, leastDense int32
	lastRank            int32
}

// lawler forms the groups of a series-parallel order in O(n log n), or returns
// nil for any other graph. The graph has no redundant arcs. Where one part
// precedes another, the least dense groups of the first and the densest of the
// second become one, until the densities fall from the first part to the second.
//
// See Lawler (1978), "Sequencing jobs to minimize total weighted completion time
// subject to precedence constraints".
func (j *Jobs) lawler(ctx context.Context, graph *dag.Graph, order []int) *groups {
	edges := junctions(graph)
	if edges == nil {
		return nil
	}
	n, gs := len(order), &groups{}
	gs.reset(j.Durations, j.Weights, order, n)
	most, least, parts := make(pairing, 2*n), make(pairing, 2*n), make([]part, n)
	single := func(g int32) part {
		most.place(g, &gs.list[g], false)
		least.place(g, &gs.list[g], true)
		return part{g, g, gs.list[g].rank}
	}
	for job := range parts {
		parts[job] = single(int32(job))
	}
	union := func(a, b part) part {
		return part{most.meld(a.densest, b.densest), least.meld(a.leastDense, b.leastDense), max(a.lastRank, b.lastRank)}
	}
	// live drops the dead groups from the top of a heap, and reports whether any is left.
	live := func(heaps pairing, top *int32) bool {
		for *top != none && gs.list[*top].first == none {
			*top = heaps.pop(*top)
		}
		return *top != none
	}

	series := func(a, b int32) {
		first, second := parts[a], parts[b]
		live(least, &first.leastDense)
		live(most, &second.densest)
		if tail := gs.list[first.leastDense]; tail.density() < gs.list[second.densest].density() {
			joint := int32(len(gs.list))
			tail.rank, gs.list[first.leastDense].first = first.lastRank+1, none
			gs.list = append(gs.list, tail)
			for growing := true; growing; {
				switch density := gs.list[joint].density(); {
				case live(least, &first.leastDense) && gs.list[first.leastDense].density() < density:
					gs.absorb(joint, first.leastDense, true)
				case live(most, &second.densest) && gs.list[second.densest].density() > density:
					gs.absorb(joint, second.densest, false)
				default:
					growing = false
				}
			}
			first = union(first, single(joint))
		}
		parts[a] = union(first, second)
	}
	if !reduce(ctx, edges, series, func(a, b int32) { parts[a] = union(parts[a], parts[b]) }) {
		return nil
	}
	return gs
}
