package solvertest

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver"
)

// Respects returns the test of whether a set has the predecessors that its items need.
func Respects(p solver.Precedence, n int) func(set uint) bool {
	before := make([]uint, n)
	for _, arc := range p.Arcs {
		before[arc.After] |= 1 << arc.Before
	}
	return func(set uint) bool {
		for item, needed := range before {
			if has := needed & set; set>>item&1 != 0 && has != needed && (!p.Any || has == 0) {
				return false
			}
		}
		return true
	}
}

// RandomArcs returns an acyclic graph on n items, of a random density.
func RandomArcs(rng *rand.Rand, n int) []solver.Arc {
	var arcs []solver.Arc
	density := rng.Float64() * 0.6
	for after := range uint32(n) {
		for before := range after {
			if rng.Float64() < density {
				arcs = append(arcs, solver.Arc{Before: before, After: after})
			}
		}
	}
	return Shuffle(rng, arcs, n)
}

// RandomForest returns a forest whose arcs all lead away from the roots, or all toward them.
func RandomForest(rng *rand.Rand, n int, inward bool) []solver.Arc {
	var arcs []solver.Arc
	for child := 1; child < n; child++ {
		if arc := (solver.Arc{Before: uint32(rng.IntN(child)), After: uint32(child)}); rng.IntN(5) > 0 {
			if inward {
				arc.Before, arc.After = arc.After, arc.Before
			}
			arcs = append(arcs, arc)
		}
	}
	return Shuffle(rng, arcs, n)
}

// Shuffle renumbers the items of some arcs, and repeats one of the arcs.
func Shuffle(rng *rand.Rand, arcs []solver.Arc, n int) []solver.Arc {
	number := rng.Perm(n)
	for i, arc := range arcs {
		arcs[i] = solver.Arc{Before: uint32(number[arc.Before]), After: uint32(number[arc.After])}
	}
	if len(arcs) > 0 {
		arcs = append(arcs, arcs[rng.IntN(len(arcs))])
	}
	return arcs
}
