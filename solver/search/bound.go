package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/envelope"
	"github.com/minsum/minsum/solver/internal/family"
)

const (
	levels = 32 // a power of two
	// maxPaired is the most weighted vertices for which pairs are priced.
	maxPaired = 400
	// The pairs' prices take so many steps, which have halved after stepHalving of them.
	// These come from trials on Averbakh and Pereira's networks and on TSPLIB.
	pairRounds, stepHalving = 2000, 30
	firstStep, momentum     = 0.1, 0.7
	// A* has a brief try after earlyProof steps, with so many times their work, and its full try once
	// the prices have all but settled. From the same trials.
	earlyProof, earlyShare, fullProof = 8, 2, 40
)

// boundByLevels bounds the weight that is missing at every cost. At a price of λ
// for each unit of cost, a tree that costs t misses at least the best
// prize-collecting value less λt. The prices are densities along a good tour.
// It reports whether the run goes on.
func (a *ascent) boundByLevels(t *tour, raise func([]envelope.Line)) bool {
	var lines []envelope.Line
	for i := range uint(levels) {
		// Reversing the bits refines the levels evenly, wherever the run may end.
		share := (float64(bits.Reverse(i+1)>>(bits.UintSize-bits.Len(levels))) + 0.5) / (2 * levels)
		price, before := 0.0, 0.0
		for _, s := range t.stages {
			if before <= share*a.info.TotalWeight && s.cost > 0 {
				price = s.density() * (1.3 - 0.5*share)
			}
			before += s.weight
		}
		if price == 0 || slices.ContainsFunc(lines, func(l envelope.Line) bool { return l.Rate == price }) {
			continue
		}
		value, going := a.bound(func(v int32) float64 { return a.weights[v] / price })
		lines = append(lines, envelope.Line{Height: value * price, Rate: price})
		if raise(lines); !going {
			return false
		}
	}
	return true
}

// boundByPairs bounds the cost at which each weighted vertex is reached. Of any
// two, at least one is in the tree that has been opened when the other is reached.
// Pricing that rule leaves a prize-collecting tree for each vertex, in which the
// prize of every other one is the price of the pair. The prices start from a good
// tour and follow the subgradient. The crews may be nil. It reports whether the run goes on.
func (a *ascent) boundByPairs(run family.Run, t *tour, c *crews) bool {
	var (
		targets []int32
		sizes   []float64 // a pair's first price is the product of these
	)
	order := t.order
	for _, s := range t.stages {
		for _, v := range order[:s.vertices] {
			if a.weights[v] > 0 && s.cost > 0 {
				targets, sizes = append(targets, v), append(sizes, a.weights[v]/math.Sqrt(s.density()))
			}
		}
		order = order[s.vertices:]
	}
	n := len(targets)
	if !family.Claim(run, "prices").Hold(3 * 8 * n * n) {
		return run.Spend(0)
	}
	prices, trend, shortfall := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
	for i := range prices {
		prices[i] = sizes[i/n] * sizes[i%n]
	}
	prizes, free := make([]float64, len(a.weights)), make([]bool, len(a.weights))
	work := 0
	a.spend = a.spend.Counting(&work)
	for round := range pairRounds {
		var proof *prover
		if (round == earlyProof || round == fullProof) && c == nil && len(a.vertices) <= mostSearched {
			proof = newProver(a.network)
		}
		total, paid, step := 0.0, 0.0, firstStep/(1+float64(round)/stepHalving)
		for i, v := range targets {
			weight := a.weights[v]
			if c != nil {
				weight *= c.shares[v]
			}
			for j, u := range targets {
				if prizes[u] = prices[i*n+j] / weight; j < i {
					paid += prices[i*n+j]
				}
			}
			prizes[v], a.watch = math.Inf(1), proof.watch(a, v, targets[:i], prices[i*n:])
			value, going := a.bound(func(u int32) float64 { return prizes[u] })
			if total += weight * value; !going {
				return false
			}
			a.markFree(free)
			for j, u := range targets {
				if shortfall[i*n+j] = 0.5; free[u] {
					shortfall[i*n+j] = -0.5
				} else if u != v {
					value -= prizes[u]
				}
			}
			if c != nil {
				total += weight * c.surcharge(a, v, value, step)
			}
		}
		bound := total*(1-1e-11) - paid
		if c != nil {
			bound = c.outset + bound/c.hands
		}
		run.Raise(bound)
		if proof != nil {
			share := &family.Allowance{Run: run, Work: math.Inf(1)}
			if round == earlyProof {
				share.Work = float64(earlyShare * work)
			}
			if proof.search(share) {
				return false
			}
		}
		for i := range n {
			for j := range i {
				trend[i*n+j] = momentum*trend[i*n+j] + (1-momentum)*(shortfall[i*n+j]+shortfall[j*n+i])
				prices[i*n+j] *= math.Exp(step * trend[i*n+j])
				prices[j*n+i] = prices[i*n+j]
			}
		}
	}
	return true
}
