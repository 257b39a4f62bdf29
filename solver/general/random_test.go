package general_test

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// A maker draws a term over n items.
type maker func(rng *rand.Rand, n int) general.Term

func modular(rng *rand.Rand, n int) general.Term {
	return general.Modular(solvertest.Quantities(rng, n))
}

func power(exponents ...float64) maker {
	return func(rng *rand.Rand, n int) general.Term {
		return general.Power{Values: solvertest.Quantities(rng, n), Exponent: exponents[rng.IntN(len(exponents))]}
	}
}

func failure(rng *rand.Rand, n int) general.Term {
	probabilities, coarse := make(general.Failure, n), rng.IntN(2) == 0
	for i := range probabilities {
		if probabilities[i] = 0.6 * rng.Float64(); coarse {
			probabilities[i] = float64(rng.IntN(5)) / 4
		}
	}
	return probabilities
}

// edges draws hypergraphs whose edges need as many items as the function says.
func edges(requirement func(rng *rand.Rand, size int) int) maker {
	return func(rng *rand.Rand, n int) general.Term {
		var h general.Hypergraph
		for _, weight := range solvertest.Quantities(rng, rng.IntN(2*n+1)) {
			edge := solver.Edge{Weight: weight}
			for _, item := range rng.Perm(n)[:1+rng.IntN(min(n, 4))] {
				edge.Items = append(edge.Items, uint32(item))
			}
			edge.Requirement = requirement(rng, len(edge.Items))
			h = append(h, edge)
		}
		return h
	}
}

// table draws any monotone function.
func table(rng *rand.Rand, n int) general.Term {
	values, rises := make(general.Table, 1<<n), solvertest.Quantities(rng, 1<<n)
	start := float64(rng.IntN(2) * 20) // which makes many of them subadditive
	for set := 1; set < len(values); set++ {
		values[set] = start
		for item := range n {
			values[set] = max(values[set], values[set&^(1<<item)])
		}
		values[set] += rises[set]
	}
	return values
}

var (
	needOne  = edges(func(*rand.Rand, int) int { return 1 })
	needAll  = edges(func(_ *rand.Rand, size int) int { return size })
	needSome = edges(func(rng *rand.Rand, size int) int { return rng.IntN(size + 1) })

	modulars      = []maker{modular}
	submodulars   = []maker{modular, power(0.3, 0.5, 1), failure, needOne}
	supermodulars = []maker{modular, power(1.5, 2, 3), needAll}
	untabulated   = []maker{modular, power(0.5, 0.8, 2), failure, needOne, needAll, needSome}
	anything      = append([]maker{table}, untabulated...)
)

func draw(rng *rand.Rand, n int, makers []maker) (terms []general.Term) {
	for range 1 + rng.IntN(2) {
		terms = append(terms, makers[rng.IntN(len(makers))](rng, n))
	}
	return terms
}

func randomInput(rng *rand.Rand, n int, costs, weights []maker) general.Input {
	return general.Input{Items: n, Cost: draw(rng, n, costs), Weight: draw(rng, n, weights)}
}

// randomFamily draws sets, and may close them under union, intersection or both.
func randomFamily(rng *rand.Rand, n int) (subsets [][]uint32) {
	members := make([]bool, 1<<n)
	members[0], members[len(members)-1] = true, true
	for range rng.IntN(1 + 1<<rng.IntN(n+1)) {
		members[rng.IntN(len(members))] = true
	}
	unions, intersections := rng.IntN(2) == 0, rng.IntN(2) == 0
	for range n {
		for s := range members {
			for t := range s {
				if members[s] && members[t] {
					members[s|t], members[s&t] = members[s|t] || unions, members[s&t] || intersections
				}
			}
		}
	}
	for set, member := range members {
		if member {
			subsets = append(subsets, itemsOf[uint32](uint(set)))
		}
	}
	return subsets
}

// constrain gives a problem precedence of either mode, a family, or neither.
func constrain(rng *rand.Rand, in general.Input) general.Input {
	switch kind := rng.IntN(4); kind {
	case 0, 1:
		in.Precedence = solver.Precedence{Any: kind == 1, Arcs: solvertest.RandomArcs(rng, in.Items)}
	case 2:
		in.Family = randomFamily(rng, in.Items)
	}
	return in
}
