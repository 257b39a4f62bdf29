package policy

import (
	"math"

	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// A rule picks the next test from what is left of a diagram. It has no memory, so the
// outcomes alone decide its advice.
//
// Most rules imagine that each test is done with a chance that falls with its cost, and
// score a test by its share in the proofs that this would give, of either value, per
// cost. The product of the two shares is the best order for a plain AND or OR.
//
// Compare Deshpande, Hellerstein and Kletenik (2014), "Approximation algorithms for
// stochastic Boolean function evaluation and stochastic submodular set cover".
type rule struct {
	sketched bool      // it reads the sketch, since the diagram is too large to sample on
	shares   []float64 // the chance of each test being done
	powers   [2]int    // of the shares in proving true and false
	weights  []float64 // by which each score is multiplied
	places   []int     // if set, the rule is instead to follow an order, in which each variable has a place
}

// A chooser is room to apply rules.
type chooser struct {
	probabilities []float64
	chances       diagram.Chances
	rates         [2]diagram.Chances
	work          int
}

func newChooser(d *diagram.Diagram, probabilities []float64) *chooser {
	return &chooser{probabilities: probabilities, chances: d.NewChances(), rates: [2]diagram.Chances{d.NewChances(), d.NewChances()}}
}

// choose returns the best of some variables, of which there must be one.
func (c *chooser) choose(r *rule, d *diagram.Diagram, candidates []int) int {
	best, most := candidates[0], math.Inf(-1)
	if r.places != nil {
		for _, v := range candidates {
			if r.places[v] < r.places[best] {
				best = v
			}
		}
		return best
	}
	for _, v := range candidates {
		c.chances.Test(v, c.probabilities[v], r.shares[v])
	}
	d.Prove(c.chances)
	c.work += choiceWork * d.Size()
	var scales [2]float64
	for side, power := range r.powers {
		if goal := d.Root.NotIf(side == 1); power > 0 {
			d.Rates(c.chances, c.rates[side], goal)
			scales[side] = min(family.Density(1, c.chances[goal]), 1/negligible)
		}
	}
	for _, v := range candidates {
		score := r.weights[v]
		for side, power := range r.powers {
			for range power {
				score *= leastShare + r.shares[v]*c.rates[side].Gain(v, c.probabilities[v])*scales[side]
			}
		}
		if score > most*(1+tie) {
			best, most = v, score
		}
	}
	return best
}
