package coloring

import "slices"

// settleWork is the work of settle for each unit of a graph's size.
const settleWork = 4

// A solution is a complete, proper colouring from 0, with the heaviest class
// first. The zero value stands for no solution.
type solution struct {
	colours []int32
	classes int
	sum     float64
}

// better returns the solution with the lower sum, and the second on a tie.
func better(a, b solution) solution {
	if b.colours == nil || a.colours != nil && a.sum < b.sum {
		return a
	}
	return b
}

// settle completes a proper, partial colouring by first fit, which also moves each
// vertex down to the lowest class that has room for it.
func (g *network) settle(colours []int32) solution {
	s := g.rankClasses(colours)
	return g.rankClasses(firstFit(g, byColour(s.colours)))
}

// rankClasses renumbers the classes by falling weight. Vertices without a colour
// get one after all the others, proper or not.
func (g *network) rankClasses(colours []int32) solution {
	totals := g.classWeights(colours)
	rank := make([]int32, len(totals))
	s := solution{colours: make([]int32, len(colours)), classes: len(totals)}
	for i, c := range ranked(len(totals), func(c int32) float64 { return totals[c] }) {
		rank[c] = int32(i)
		s.sum += float64(i+1) * totals[c]
	}
	for v, c := range colours {
		if s.colours[v] = int32(len(totals)); c != none {
			s.colours[v] = rank[c]
		}
	}
	return s
}

func (g *network) classWeights(colours []int32) []float64 {
	totals := make([]float64, slices.Max(colours)+1)
	for v, c := range colours {
		if c != none {
			totals[c] += g.weights[v]
		}
	}
	return totals
}

// classCost is what a class of some weight adds to the sum, among classes of the other
// weights: the sum is the total weight plus, for each two classes, the lighter one's.
func classCost(weight float64, others []float64) float64 {
	cost := weight / 2
	for _, other := range others {
		cost += min(weight, other)
	}
	return cost
}
