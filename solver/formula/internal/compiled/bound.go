package compiled

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// Evidence is what a goal tells of the variables, and what proving it takes.
type Evidence struct {
	*Formula
	goal     diagram.Edge
	Chance   float64         // that the goal holds
	rates    diagram.Chances // of the goal, with all tested
	cheapest float64         // the least cost of a certificate that can occur
	lowering []bool          // whether each variable speaks against the root, if that is unate
}

// Evidence returns that of each goal that can hold.
func (f *Formula) Evidence() []Evidence {
	prices := f.Price(nil, func(v int) (ifTrue, ifFalse float64) { return f.pricesOf(v, f.Costs[v]) })
	lowering := f.Lowering()
	var all []Evidence
	for _, goal := range f.Goals {
		if e := (Evidence{Formula: f, goal: goal, Chance: f.Full[goal], cheapest: prices[goal], lowering: lowering}); e.Chance > 0 {
			e.rates = f.NewChances()
			f.Rates(f.Full, e.rates, goal)
			e.rates = slices.Clone(e.rates[:diagram.Variable(len(f.Costs))])
			all = append(all, e)
		}
	}
	return all
}

// pricesOf prices the outcomes of a variable that can occur.
func (f *Formula) pricesOf(v int, price float64) (ifTrue, ifFalse float64) {
	switch f.Probabilities[v] {
	case 0:
		return math.Inf(1), price
	case 1:
		return price, math.Inf(1)
	}
	return price, price
}

// pivotal returns at most the chance that the goal holds and would not if a variable were otherwise.
func (e Evidence) pivotal(v int) float64 { return e.rates.Gain(v, e.Probabilities[v]) }

// Joint returns the chance that the goal holds and a variable has a value.
func (e Evidence) Joint(v int, holds bool) float64 {
	literal := diagram.Variable(v).NotIf(!holds)
	own, other := e.Full[literal], e.Full[literal.Not()]
	return own * max(0, e.Chance+other*(e.rates[literal]-e.rates[literal.Not()]))
}

// helpful returns, for a unate formula, no less than the chance that the goal holds
// and a variable has the value that speaks for it.
func (e Evidence) helpful(v int) float64 {
	return e.Joint(v, e.lowering[v] == (e.goal != e.Root)) * (1 + family.Rounding)
}

// A lead is a test with the chance that it is the one that succeeds.
type lead struct{ cost, chance float64 }

func densestFirst(a, b lead) int {
	return cmp.Compare(family.Density(b.chance, b.cost), family.Density(a.chance, a.cost))
}

// unfound returns, as a function of rising costs, how much of a chance is left when
// the densest leads have been bought, the last in part.
func unfound(chance float64, leads []lead) func(spent float64) float64 {
	slices.SortFunc(leads, densestFirst)
	bought := 0.0
	return func(spent float64) float64 {
		for ; len(leads) > 0 && bought+leads[0].cost <= spent; leads = leads[1:] {
			bought, chance = bought+leads[0].cost, chance-leads[0].chance
		}
		if len(leads) == 0 {
			return max(0, chance)
		}
		return max(0, chance-leads[0].chance*(spent-bought)/leads[0].cost)
	}
}

// LeastCost returns an expected cost that no way of testing beats, adaptive or not.
// For each goal it is the most of three:
//
//   - Every pivotal variable must be tested.
//   - The cheapest certificate must be paid for.
//   - In a unate formula, some test must speak for the goal. Until one does, any way of
//     testing is a fixed order, and none finds one sooner than Smith's rule would if
//     no two ever spoke for it together. The rest of a certificate comes after that.
func LeastCost(evidence []Evidence) (bound float64) {
	for _, e := range evidence {
		pivotal, leads := 0.0, []lead(nil)
		for _, v := range e.Used {
			if pivotal += e.Costs[v] * e.pivotal(v); e.Unate() {
				leads = append(leads, lead{e.Costs[v], e.helpful(v)})
			}
		}
		bound += max(pivotal, e.Chance*e.cheapest, e.search(leads)) / e.Total
	}
	return bound * (1 - 1e-9)
}

// search bounds the cost of the tests before the first that succeeds, and adds a certificate.
func (e Evidence) search(leads []lead) float64 {
	slices.SortFunc(leads, densestFirst)
	// The mean time of success is at least the area under what is unfound, plus half of the test that succeeds.
	area, spent, left := 0.0, 0.0, e.Chance
	for _, l := range leads {
		taken := min(left, l.chance)
		if taken > 0 {
			area += taken * (spent + l.cost*taken/l.chance/2)
		}
		spent, left = spent+l.cost, left-taken
	}
	slices.SortFunc(leads, func(a, b lead) int {
		return cmp.Compare(max(a.cost/2, e.cheapest-a.cost/2), max(b.cost/2, e.cheapest-b.cost/2))
	})
	left = e.Chance
	for _, l := range leads {
		taken := min(left, l.chance)
		area, left = area+taken*max(l.cost/2, e.cheapest-l.cost/2), left-taken
	}
	return area
}

// A floor holds, for each goal and on a grid of costs, a chance that the goal holds
// but is not proven that no set of tests of that cost gets below. Its area bounds
// every fixed order.
type floor struct {
	evidence []Evidence
	grid     []float64
	heights  [][]float64 // each holds below its point of the grid
	least    float64     // the bound on all ways of testing
}

func (f *Formula) newFloor() *floor {
	l := &floor{evidence: f.Evidence()}
	total := 0.0
	for _, v := range f.Used {
		total += f.Costs[v]
	}
	for i := 1.0; i <= floorPoints; i++ {
		l.grid = append(l.grid, total*(i/floorPoints)*(i/floorPoints))
	}
	for _, e := range l.evidence {
		l.grid = append(l.grid, min(total, e.cheapest))
	}
	slices.Sort(l.grid)
	l.least = LeastCost(l.evidence)

	// A set that costs less than the most pivotal variables together lacks one of them.
	for _, e := range l.evidence {
		heights, ranked, spent := make([]float64, len(l.grid)), slices.Clone(f.Used), 0.0
		slices.SortFunc(ranked, func(u, v int) int { return cmp.Compare(e.pivotal(v), e.pivotal(u)) })
		for i, cost := range l.grid {
			for ; len(ranked) > 0 && spent+f.Costs[ranked[0]] < cost; ranked = ranked[1:] {
				spent += f.Costs[ranked[0]]
			}
			if cost <= e.cheapest {
				heights[i] = e.Chance
			} else if len(ranked) > 0 {
				heights[i] = e.pivotal(ranked[0])
			}
		}
		l.heights = append(l.heights, heights)
	}
	return l
}

func (l *floor) bound() float64 {
	area := 0.0
	for goal, e := range l.evidence {
		from := 0.0
		for i, to := range l.grid {
			area, from = area+(to-from)*l.heights[goal][i]/e.Total, to
		}
	}
	return max(l.least, area*(1-1e-9))
}

// raise uses a certificate of the opposite of a goal, for a unate formula. It meets
// every certificate of the goal, so one of its tests must speak for the goal.
func (l *floor) raise(goal int, opposite []int) {
	e := l.evidence[goal]
	var leads []lead
	for _, v := range opposite {
		leads = append(leads, lead{e.Costs[v], e.helpful(v)})
	}
	left := unfound(e.Chance, leads)
	for i, cost := range l.grid {
		l.heights[goal][i] = max(l.heights[goal][i], left(cost))
	}
}

// Bound returns a lower bound for fixed orders, in a few passes.
func (f *Formula) Bound() float64 { return f.newFloor().bound() }

// RaiseBound is the improver that raises the bound.
func (f *Formula) RaiseBound(run family.Run) {
	l := f.newFloor()
	run.Raise(l.bound())
	var prices diagram.Prices
	for round := 0; f.Unate() && round < hittingSets && run.Spend(len(f.Goals)*(passWork*f.Size()+10*floorPoints+50*len(f.Costs))); round++ {
		for goal, e := range l.evidence {
			// The best sets have little chance for their cost.
			power, noise := 2*run.Rand().Float64(), run.Rand().Float64()
			prices = f.Price(prices, func(v int) (ifTrue, ifFalse float64) {
				price := min(family.MaxQuantity, e.helpful(v)/e.Chance/math.Pow(max(f.Costs[v], family.MinQuantity), power))
				price *= math.Exp(noise * run.Rand().NormFloat64())
				return price, price
			})
			l.raise(goal, f.Certificate(prices, e.goal.Not()))
		}
		run.Raise(l.bound())
	}
}
