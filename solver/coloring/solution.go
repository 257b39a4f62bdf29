package coloring

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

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
	totals := make([]float64, slices.Max(colours)+1)
	for v, c := range colours {
		if c != none {
			totals[c] += g.weights[v]
		}
	}
	ranking, rank := make([]int32, len(totals)), make([]int32, len(totals))
	for c := range ranking {
		ranking[c] = int32(c)
	}
	slices.SortStableFunc(ranking, func(a, b int32) int { return cmp.Compare(totals[b], totals[a]) })
	s := solution{colours: make([]int32, len(colours)), classes: len(totals)}
	for i, c := range ranking {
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

// cross builds the first classes of a child. The parents take turns to give it
// their heaviest class, less the vertices that it already has.
//
// See Galinier and Hao (1999), "Hybrid evolutionary algorithms for graph coloring".
func (g *network) cross(a, b solution, count int, rng *rand.Rand) []int32 {
	child, parents := blank(g.len()), [2]solution{a, b}
	var totals [2][]float64
	for i, parent := range parents {
		totals[i] = make([]float64, parent.classes)
		for v, c := range parent.colours {
			totals[i][c] += g.weights[v]
		}
	}
	members := [2]func(int) []int32{classes(a.colours).Of, classes(b.colours).Of}
	for c := range count {
		left, heaviest, ties := totals[c%2], 0, 0
		for d, total := range left {
			if total > left[heaviest] {
				heaviest, ties = d, 1
			} else if total == left[heaviest] {
				if ties++; rng.IntN(ties) == 0 {
					heaviest = d
				}
			}
		}
		for _, v := range members[c%2](heaviest) {
			if child[v] == none {
				child[v] = int32(c)
				totals[0][a.colours[v]] -= g.weights[v]
				totals[1][b.colours[v]] -= g.weights[v]
			}
		}
	}
	return child
}
