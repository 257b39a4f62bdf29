package coloring

import "slices"

// window anneals a run of consecutive classes of a graph that has too many for one table.
func (r *recipes) window(_ *method, effort int) solution {
	best := r.population.best()
	all := classes(best.colours)
	first := int(best.colours[r.rand.IntN(r.g.len())])
	end := first + 1
	for end < best.classes && (end == first+1 || (all.Start(end+1)-all.Start(first))*(end+3-first) <= mostCells/4) {
		end++
	}
	sub := r.g.induce(r.g.where(func(v int32) bool { return first <= int(best.colours[v]) && int(best.colours[v]) < end }), make([]int32, r.g.len()))
	inside := sub.restrict(best.colours)
	for i := range inside {
		inside[i] -= int32(first)
	}
	if !r.spend(10 * r.g.size()) {
		return solution{}
	}
	before := sub.rankClasses(inside)
	after := newAnnealer(sub.network, r.rand, r.spend).slide(inside, r.sliding(before, 0), effort)
	if after.colours == nil {
		return after
	}
	// The classes get new numbers, since there may be more of them than before.
	after, colours := sub.fuse(before, after.colours, r.spend), slices.Clone(best.colours)
	for i, v := range sub.vertices {
		colours[v] = int32(best.classes) + after.colours[i]
	}
	return r.g.settle(colours)
}
