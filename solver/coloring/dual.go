package coloring

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A dual is the Lagrangian relaxation in which a vertex may have any number of
// colours and earns its price for each. Each colour c then takes by itself a heaviest
// independent set, by price less c times weight. For any prices, their sum less what
// those sets earn is a lower bound.
//
// See Barahona and Anbil (2000), "The volume algorithm: producing primal solutions
// with a subgradient method".
type dual struct {
	g         *network
	heaviest  func(weights []float64, known []int32, spend family.Meter) (set []int32, complete bool)
	sets      map[float64][]int32 // each colour's last, which is a good start for its next
	prices    []float64           // the best so far, per unit of weight
	bound     float64             // that they give
	direction []float64           // an average of recent subgradients
	step      float64
	failures  int
}

// newDual starts each price between what the vertex's class costs and what the average one does.
func newDual(g *network, guide solution) *dual {
	d := &dual{g: g, heaviest: newBrancher(g).heaviest, sets: map[float64][]int32{}, bound: math.Inf(-1), direction: make([]float64, g.len()), step: firstStep}
	if g.sparse() {
		d.heaviest = g.branchAndReduce
	}
	totals, mean := g.classWeights(guide.colours), guide.sum/g.weigh(g.all())
	for _, c := range guide.colours {
		d.prices = append(d.prices, ownPrice*classCost(totals[c], totals)/totals[c]+meanPrice*mean)
	}
	return d
}

// ascend tries one step toward the target, which is the best sum known. It returns
// false if the work runs out.
func (d *dual) ascend(target float64, spend family.Meter) bool {
	n, length, blend, bound := d.g.len(), 0.0, 1.0, 0.0
	if norm := d.inner(d.direction, d.direction); norm > 0 {
		length, blend = d.step*(target-d.bound)/norm, min(max(d.step, leastBlend), mostBlend)
	}
	prices, earnings, slopes := make([]float64, n), make([]float64, n), slices.Repeat([]float64{1}, n)
	for v, slope := range d.direction {
		// No vertex needs a colour beyond its degree plus one.
		prices[v] = min(max(d.prices[v]+length*slope, 1), float64(d.g.degree(int32(v))+2))
		bound += prices[v] * d.g.weights[v]
	}
	for c, top := 1.0, slices.Max(prices); c < top; c++ {
		for v, price := range prices {
			earnings[v] = (price - c) * d.g.weights[v]
		}
		set, complete := d.heaviest(earnings, slices.DeleteFunc(d.sets[c], func(v int32) bool { return earnings[v] <= 0 }), spend)
		if d.sets[c] = set; !complete || !spend(200+10*n) {
			return false
		}
		for _, v := range set {
			bound -= earnings[v]
			slopes[v]--
		}
	}
	if bound > d.bound {
		if d.inner(slopes, d.direction) > 0 {
			d.step = min(longestStep, d.step*stepUp)
		}
		d.prices, d.bound, d.failures = prices, bound, 0
	} else if d.failures++; d.failures%stepPatience == 0 {
		d.step *= stepDown
	}
	for v, slope := range slopes {
		d.direction[v] += blend * (slope - d.direction[v])
	}
	return spend(20 * n)
}

func (d *dual) inner(a, b []float64) float64 {
	sum := 0.0
	for v, weight := range d.g.weights {
		sum += weight * a[v] * b[v]
	}
	return sum
}
