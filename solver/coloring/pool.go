package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// A pool holds all the independent sets of a graph that weigh more than a floor.
type pool struct {
	sets    lists.Lists
	weights []float64
	floor   float64
}

// gather returns the heaviest independent sets, up to about the given number. It
// returns false if the work runs out.
func (g *network) gather(most int, spend family.Meter) (pool, bool) {
	var p pool
	complete := spend(4*g.size()) && newBrancher(g).above(0, spend, func(set []int32, weight float64) float64 {
		p.sets.Append(set)
		if p.weights = append(p.weights, weight); len(p.weights) > most {
			p = p.heavierHalf()
			spend(100 * most)
		}
		return p.floor
	})
	return p, complete
}

func (p pool) heavierHalf() pool {
	sorted := slices.Sorted(slices.Values(p.weights))
	half := pool{floor: sorted[len(sorted)/2]}
	for i, weight := range p.weights {
		if weight > half.floor {
			half.sets.Append(p.sets.Of(i))
			half.weights = append(half.weights, weight)
		}
	}
	return half
}

// A tariff holds the class weights of a good colouring, and so tells what a class
// costs: the sum is the total weight plus, for each two classes, the lighter one's.
type tariff []float64

func (g *network) tariff(s solution) tariff {
	t := make(tariff, s.classes)
	for v, c := range s.colours {
		t[c] += g.weights[v]
	}
	return t
}

func (t tariff) cost(weight float64) float64 {
	cost := weight / 2
	for _, other := range t {
		cost += min(weight, other)
	}
	return cost
}

// gains returns what each set saves against colouring its vertices with classes of
// the light weight.
func (p pool) gains(t tariff, light float64) []float64 {
	rate := t.cost(light) / light
	gains := make([]float64, len(p.weights))
	for i, weight := range p.weights {
		gains[i] = rate*weight - t.cost(weight)
	}
	return gains
}

// estimate returns the sum of a colouring by the chosen sets, if the rest of the
// total weight goes into classes of the light weight.
func (p pool) estimate(chosen []int32, total, light float64) float64 {
	weights, sum := make([]float64, len(chosen)), 0.0
	for i, set := range chosen {
		weights[i] = p.weights[set]
	}
	slices.Sort(weights)
	for _, weight := range slices.Backward(weights) {
		sum, total = sum+total, total-weight
	}
	return sum + total*(total/light+1)/2
}
