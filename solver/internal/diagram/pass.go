package diagram

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Chances holds for each edge of a diagram the chance that it is known to be true.
// The caller sets those of the variables: p and 1 − p for one that is tested, 0 and 0
// for one that is not, and a share of the first for one that is tested with some chance.
// No chance is found by subtracting from 1, so each keeps its precision however small.
type Chances []float64

// NewChances returns room for a diagram, and for any that is left of it, with no variable tested.
func (d *Diagram) NewChances() Chances {
	c := make(Chances, 2*len(d.nodes))
	c[True] = 1
	return c
}

// Test sets a variable to be tested with the given share, and true with the chance p.
func (c Chances) Test(v int, p, share float64) {
	c[Variable(v)], c[Variable(v).Not()] = share*p, share*(1-p)
}

// Prove sets the chances of the other edges from those of the variables. They are
// exact if the diagram is unate, if all is tested, or if every chance is 0 or 1.
// Otherwise they may be too high, and a [Prover] has the exact ones.
func (d *Diagram) Prove(c Chances) { d.prove(c, 1+d.variables, len(d.nodes)) }

func (d *Diagram) prove(c Chances, from, to int) {
	for id := from; id < to; id++ {
		n := &d.nodes[id]
		yes, no := c[n.condition], c[n.condition^1]
		if high, low := c[n.high], c[n.low]; n.isBinate() && high < low {
			c[2*id] = high + no*(low-high)
		} else {
			c[2*id] = low + yes*max(0, high-low)
		}
		if high, low := c[n.high^1], c[n.low^1]; n.isBinate() && low < high {
			c[2*id+1] = low + yes*(high-low)
		} else {
			c[2*id+1] = high + no*max(0, low-high)
		}
	}
}

// Rates overwrites rates with how fast the sum of the chances of some edges grows with
// that of each edge, after [Diagram.Prove]. For a variable of a unate diagram in which
// all is tested, that is Birnbaum's importance: the chance that it is pivotal.
func (d *Diagram) Rates(c, rates Chances, of ...Edge) {
	clear(rates[:2*len(d.nodes)])
	for _, e := range of {
		rates[e] = 1
	}
	for id := len(d.nodes) - 1; id > d.variables; id-- {
		n := &d.nodes[id]
		for sign := range Edge(2) {
			rate := rates[edgeTo(id)^sign]
			if rate == 0 {
				continue
			}
			condition, more, less := n.condition, n.high^sign, n.low^sign
			if n.isBinate() && c[more] < c[less] || !n.isBinate() && sign == 1 {
				condition, more, less = condition^1, less, more
			}
			rates[more] += rate * c[condition]
			if rest := 1 - c[condition]; rest > c[condition^1]+rounding {
				rates[less] += rate * rest
			} else {
				rates[less] += rate * c[condition^1] // which has kept its precision
			}
			if rise := c[more] - c[less]; rise > rounding*c[more] {
				rates[condition] += rate * rise
			}
		}
	}
}

// rounding is the relative difference between two chances that may be all rounding error.
const rounding = 1e-14

// Gain returns from rates how much it adds to test a variable that is true with the chance p.
func (c Chances) Gain(v int, p float64) float64 { return p*c[Variable(v)] + (1-p)*c[Variable(v).Not()] }

// Draw changes values, which must have been drawn independently, to a draw in which
// an edge is true. The chances must be proven with all tested.
func (d *Diagram) Draw(c Chances, e Edge, rng *rand.Rand, values []bool) {
	for wanted := []Edge{e}; len(wanted) > 0; {
		e, wanted = wanted[len(wanted)-1], wanted[:len(wanted)-1]
		for e.Node() > d.variables {
			n := &d.nodes[e.Node()]
			high, low := c[n.condition]*c[n.high^e&1], c[n.condition^1]*c[n.low^e&1]
			if rng.Float64()*(high+low) < high {
				wanted, e = append(wanted, n.condition), n.high^e&1
			} else {
				wanted, e = append(wanted, n.condition^1), n.low^e&1
			}
		}
		if !e.Constant() {
			values[e.Node()-1] = !e.Negated()
		}
	}
}

// Prices holds for each edge of a diagram what it costs at least to prove it true.
type Prices []float64

// Price returns the prices, given what each outcome of each variable costs, which may
// be +Inf. In a unate diagram each is that of the cheapest certificate: the cheapest
// set of outcomes that proves the edge. It reuses room, which may be nil.
func (d *Diagram) Price(room Prices, cost func(v int) (ifTrue, ifFalse float64)) Prices {
	p := slices.Grow(room[:0], 2*len(d.nodes))[:2*len(d.nodes)]
	p[True], p[False] = 0, math.Inf(1)
	for v := range d.variables {
		p[Variable(v)], p[Variable(v).Not()] = cost(v)
	}
	for id := 1 + d.variables; id < len(d.nodes); id++ {
		n := &d.nodes[id]
		for sign := range Edge(2) {
			high, low := p[n.high^sign], p[n.low^sign]
			p[edgeTo(id)^sign] = min(p[n.condition]+high, p[n.condition^1]+low, max(high, low))
		}
	}
	return p
}

// Certificate returns the variables whose outcomes make up the price of an edge,
// which must be finite. If the diagram is not unate, they may prove too little.
func (d *Diagram) Certificate(p Prices, e Edge) []int {
	var variables []int
	for wanted := []Edge{e}; len(wanted) > 0; {
		e, wanted = wanted[len(wanted)-1], wanted[:len(wanted)-1]
		for e.Node() > d.variables {
			n := &d.nodes[e.Node()]
			condition, cheap, dear := n.condition, n.high^e&1, n.low^e&1
			if p[cheap] > p[dear] || p[cheap] == p[dear] && e.Negated() {
				condition, cheap, dear = condition^1, dear, cheap
			}
			if e = dear; p[condition]+p[cheap] < p[dear] {
				wanted, e = append(wanted, condition), cheap
			}
		}
		if !e.Constant() {
			variables = append(variables, e.Node()-1)
		}
	}
	return variables
}
