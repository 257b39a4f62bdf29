package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/closure"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// crossover returns the best colouring in which each vertex has its colour either from
// a solution or from another proper colouring, so that a gain in one place is not
// lost to a loss in another. A vertex that takes the other colour requires the
// neighbours that now have it to change too, and the best closed set of changes is
// a minimum cut. If that takes too long, the solution is returned as it is.
//
// See Aggarwal, Orlin and Tai (1997), "Optimized crossover for the independent set problem".
func (g *network) crossover(s solution, other []int32, spend family.Meter) solution {
	if !spend(g.len()) {
		return s
	}
	changes, total := g.where(func(v int32) bool { return s.colours[v] != other[v] }), 0.0
	if len(changes) == 0 || !spend(4*g.size()+60*len(changes)) {
		return s
	}
	cut := closure.New(lists.Group(g.len(), func(add func(list, value int)) {
		for _, v := range changes {
			for _, u := range g.around(v) {
				if s.colours[u] == other[v] {
					add(int(v), int(u))
				}
			}
		}
	}))
	for _, v := range changes {
		total += g.weights[v] * float64(max(s.colours[v], other[v]))
	}
	scale := closure.Scale(total) / 2
	gain := func(v int32) int64 { return int64(g.weights[v]*scale) * int64(s.colours[v]-other[v]) }
	if !cut.Solve(changes, gain, spend.UpTo(1000*g.size())) {
		return s
	}
	colours := slices.Clone(s.colours)
	for _, v := range changes {
		if cut.Chosen(v) {
			colours[v] = other[v]
		}
	}
	spend(settleWork * g.size())
	return g.settle(colours)
}
