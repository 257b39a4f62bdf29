package compiled

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// A chain takes dense sets of tests, one after another. The densest is hard to find
// once variables are shared, so it takes the best of a few candidates: the best single
// test and, for each goal, a cheapest certificate and a set found by relaxation.
type chain struct {
	*probe
	costs  []float64 // perhaps distorted
	spend  family.Meter
	budget int // of work, after which what is left is only ranked

	left      []int
	proven    float64 // by the tests so far
	objective float64
	searched  float64 // the density of the last set that a search found
	shares    []float64
	prices    diagram.Prices
}

// A candidate is a set of tests that may come next.
type candidate struct {
	tests      []int
	cost, gain float64
}

func (c candidate) density() float64 { return family.Density(c.gain, c.cost) }

func (f *Formula) newChain(costs []float64, spend family.Meter, budget int) *chain {
	return &chain{
		probe: f.newProbe(), costs: costs, spend: spend, budget: budget,
		left: slices.Clone(f.Used), searched: math.Inf(1), shares: make([]float64, len(costs)),
	}
}

// Greedy returns the used variables in the order of a greedy chain that takes about
// the given work at most, or nil if the meter stops it.
func (f *Formula) Greedy(costs []float64, spend family.Meter, budget int) []int {
	var order []int
	for c := f.newChain(costs, spend, budget); len(c.left) > 0; {
		tests := c.next()
		if tests == nil {
			return nil
		}
		order = append(order, tests...)
	}
	return order
}

// pay reports whether to go on.
func (c *chain) pay() bool {
	c.budget -= c.work
	return c.spend.Pay(&c.work)
}

// next takes the next set of tests, or returns nil if the meter has stopped.
func (c *chain) next() []int {
	var tests []int
	if undecided := 1 - c.proven/c.Total; c.budget < 0 || undecided*c.costOf(c.left) < faintEnding*c.objective {
		tests = c.ranked()
	} else {
		tests = c.densest()
	}
	c.objective += c.costOf(tests) * (1 - c.proven/c.Total)
	c.set(1, tests...)
	c.proven = c.measure()
	c.left = slices.DeleteFunc(c.left, func(v int) bool { return c.chances[diagram.Variable(v)]+c.chances[diagram.Variable(v).Not()] > 0 })
	if !c.pay() {
		return nil
	}
	return tests
}

func (c *chain) costOf(tests []int) (cost float64) {
	for _, v := range tests {
		cost += c.costs[v]
	}
	return cost
}

// densest returns the free tests, if any are left, or else the densest of the candidates.
func (c *chain) densest() []int {
	if free := slices.DeleteFunc(slices.Clone(c.left), func(v int) bool { return c.costs[v] > 0 }); len(free) > 0 {
		return free
	}
	c.measure()
	c.differentiate(c.Goals...)
	var best candidate
	for _, v := range c.left {
		if single := (candidate{cost: c.costs[v], gain: c.gain(v)}); single.density() > best.density() {
			best, best.tests = single, []int{v}
		}
	}
	if best.tests != nil && best.density() >= sameDensity*c.searched {
		return best.tests
	}
	// Taken before any candidate changes the chances.
	proven := []float64{c.chances[c.Goals[0]], c.chances[c.Goals[len(c.Goals)-1]]}
	for i, goal := range c.Goals {
		if c.Full[goal] <= proven[i] {
			continue
		}
		for _, tests := range [][]int{c.certificate(goal), c.relaxed(goal, proven[i])} {
			if rival := c.weighed(tests); rival.density() > best.density() {
				best = rival
			}
		}
	}
	if c.searched = best.density(); best.tests == nil {
		return c.ranked()
	}
	return c.arranged(best.tests)
}

// certificate returns the untested part of a certificate that is cheap and likely. To
// halve its chance counts as much as the cost of a mean test.
func (c *chain) certificate(goal diagram.Edge) []int {
	clear(c.shares)
	for _, v := range c.left {
		c.shares[v] = c.costs[v]
	}
	mean := c.costOf(c.left) / float64(len(c.left))
	c.prices = c.Price(c.prices, func(v int) (ifTrue, ifFalse float64) {
		return c.shares[v] - mean*math.Log2(c.Probabilities[v]), c.shares[v] - mean*math.Log2(1-c.Probabilities[v])
	})
	if c.work += passWork * c.Size(); math.IsInf(c.prices[goal], 1) {
		return nil
	}
	return slices.DeleteFunc(c.Certificate(c.prices, goal), func(v int) bool { return c.shares[v] == 0 })
}

// relaxed gives each remaining test a share of being done, and lets the shares of
// those that gain more than they cost grow, and the others shrink, until a set is left.
func (c *chain) relaxed(goal diagram.Edge, proven float64) []int {
	for i, v := range c.left {
		c.shares[v] = 0.7 - 0.1*float64(i)/float64(len(c.left)) // unequal, so that twins part
	}
	for round := 0; round < sharpenings && c.pay(); round++ {
		cost := 0.0
		for _, v := range c.left {
			c.set(c.shares[v], v)
			cost += c.shares[v] * c.costs[v]
		}
		c.measure()
		c.differentiate(goal)
		density, most := (c.chances[goal]-proven)/cost, 0.0
		if !(density > 0) {
			break
		}
		for _, v := range c.left {
			c.shares[v] = min(1, c.shares[v]*c.gain(v)/c.costs[v]/density)
			most = max(most, c.shares[v])
		}
		for i := 0; most > 0 && i < len(c.left); i++ {
			c.shares[c.left[i]] /= most
		}
	}
	c.set(0, c.left...)
	return slices.DeleteFunc(slices.Clone(c.left), func(v int) bool { return !(c.shares[v] >= leastShare) })
}

// weighed returns a set as a candidate, unless it is a single test or gains nothing.
func (c *chain) weighed(tests []int) candidate {
	if len(tests) < 2 {
		return candidate{}
	}
	defer c.set(0, tests...)
	c.set(1, tests...)
	if gain := c.measure() - c.proven; gain > family.Rounding*c.proven {
		return candidate{tests, c.costOf(tests), gain}
	}
	return candidate{}
}

func (c *chain) byDensity(u, v int) int {
	return cmp.Compare(family.Density(c.gain(u), c.costs[u]), family.Density(c.gain(v), c.costs[v]))
}

// arranged orders a set by what each test gains per cost when half of the others are done.
func (c *chain) arranged(tests []int) []int {
	if len(tests) > 1 {
		c.set(0.5, tests...)
		c.measure()
		c.differentiate(c.Goals...)
		c.set(0, tests...)
		slices.SortStableFunc(tests, func(u, v int) int { return c.byDensity(v, u) })
	}
	return tests
}

// ranked returns the best part of the remaining tests, at the price of one pass.
func (c *chain) ranked() []int {
	return c.arranged(slices.Clone(c.left))[:min(len(c.left), 1+len(c.Used)/rankedPasses)]
}
