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
	g        *network
	brancher *brancher // of the whole graph, if it is small enough to need no reductions
	scratch  []int32

	prices    []float64 // the best so far, per unit of weight
	bound     float64   // that they give
	direction []float64 // an average of recent subgradients
	step      float64
	failures  int
}

func newDual(g *network, guide solution) *dual {
	const unreduced = 200
	d := &dual{
		g: g, scratch: make([]int32, g.len()),
		prices: make([]float64, g.len()), bound: math.Inf(-1), direction: make([]float64, g.len()), step: 0.1,
	}
	if g.len() <= unreduced || g.len() <= matrixLimit && g.size() > g.len()*g.len()/3 {
		d.brancher = newBrancher(g)
	}
	// Start between what a vertex's class costs and what the average one does.
	t, mean := g.tariff(guide), guide.sum/g.weigh(g.all())
	for v, c := range guide.colours {
		d.prices[v] = min(0.6*t.cost(t[c])/t[c]+0.7*mean, d.limit(v))
	}
	return d
}

// limit caps a price, since no vertex needs a colour beyond its degree plus one.
func (d *dual) limit(v int) float64 { return float64(d.g.degree(int32(v)) + 2) }

// settled reports whether the steps have become too short to matter.
func (d *dual) settled() bool { return d.step < 1e-4 }

// ascend tries one step toward the target, which is the best sum known. It returns
// false, with nothing changed, if the work runs out.
func (d *dual) ascend(target float64, spend family.Meter) bool {
	prices := slices.Clone(d.prices)
	if norm := d.inner(d.direction, d.direction); norm > 0 {
		length := d.step * (target - d.bound) / norm
		for v, slope := range d.direction {
			prices[v] = min(max(prices[v]+length*slope, 1), d.limit(v))
		}
	}
	if !spend(20 * d.g.len()) {
		return false
	}
	bound, slopes := 0.0, slices.Repeat([]float64{1}, d.g.len())
	for v, price := range prices {
		bound += price * d.g.weights[v]
	}
	for c, top := 1.0, slices.Max(prices); c < top; c++ {
		set, ok := d.bestSet(prices, c, spend)
		if !ok {
			return false
		}
		for _, v := range set {
			bound -= (prices[v] - c) * d.g.weights[v]
			slopes[v]--
		}
	}
	d.learn(prices, bound, slopes)
	return true
}

// learn keeps prices that give a better bound, and adjusts the step and the direction.
func (d *dual) learn(prices []float64, bound float64, slopes []float64) {
	first := math.IsInf(d.bound, -1)
	if bound > d.bound {
		if d.inner(slopes, d.direction) > 0 {
			d.step = min(2, d.step*1.2)
		}
		d.prices, d.bound, d.failures = prices, bound, 0
	} else if d.failures++; d.failures%12 == 0 {
		d.step *= 0.66
	}
	blend := min(0.3, max(d.step, 0.03))
	if first {
		blend = 1
	}
	for v, slope := range slopes {
		d.direction[v] += blend * (slope - d.direction[v])
	}
}

func (d *dual) inner(a, b []float64) float64 {
	sum := 0.0
	for v, weight := range d.g.weights {
		sum += weight * a[v] * b[v]
	}
	return sum
}

// bestSet returns the independent set that earns most with a colour, and false if
// the work runs out first.
func (d *dual) bestSet(prices []float64, colour float64, spend family.Meter) (set []int32, ok bool) {
	earnings := make([]float64, d.g.len())
	for v, price := range prices {
		earnings[v] = max(0, price-colour) * d.g.weights[v]
	}
	if !spend(200 + 10*d.g.len()) {
		return nil, false
	}
	if d.brancher != nil {
		d.brancher.reweigh(earnings)
		return d.brancher.heaviest(nil, 0, spend)
	}
	all := &network{earnings, d.g.neighbours}
	sub := all.induce(all.where(func(v int32) bool { return earnings[v] > 0 }), d.scratch)
	set, ok = sub.heaviestByParts(d.scratch, spend, func(g *network, _ int) ([]int32, bool) {
		if g.len() > matrixLimit || !spend(1000+20*g.size()) {
			return nil, false
		}
		return newBrancher(g).heaviest(nil, 0, spend)
	})
	for i, v := range set {
		set[i] = sub.vertices[v]
	}
	return set, ok && spend(20*sub.size())
}
