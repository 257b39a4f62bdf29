package team

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A dual is a Lagrangian relaxation, as a function of its prices.
type dual interface {
	// evaluate returns the bound that some prices prove, and sets their subgradient.
	// It returns false if the run ends first.
	evaluate(prices, gradient []float64) (bound float64, ok bool)
	// step moves the prices along a mean of subgradients, so far that a linear bound would rise by some amount.
	step(prices, mean []float64, rise float64)
}

// A pace says how a dual's prices move.
type pace struct {
	first, last float64 // shares of the gap that a step aims to close
	patience    int     // steps without a better bound before they shrink
	blend       float64 // the share of a new subgradient in the mean
}

// Steps shrink and grow by the factors of Barahona and Anbil (2000), "The volume
// algorithm: producing primal solutions with a subgradient method".
const shrink, grow, longestStep = 0.66, 1.1, 2

// An ascent is the deflected subgradient method, with Polyak's step.
//
// See Camerini, Fratta and Maffioli (1975), "On improving relaxation methods by
// modified gradient techniques".
type ascent struct {
	dual
	pace
	run            family.Run
	best           []float64 // the prices of the best bound
	bound          float64
	prices         []float64
	mean, gradient []float64
	share          float64
	stalled        int
}

func newAscent(run family.Run, d dual, prices []float64, p pace) *ascent {
	return &ascent{dual: d, pace: p, run: run, best: slices.Clone(prices), bound: -never, prices: prices, gradient: make([]float64, len(prices)), share: p.first}
}

func (a *ascent) converged() bool { return a.share < a.last }

// climb takes up to so many steps, and reports whether the run goes on and is not yet proven.
func (a *ascent) climb(steps int) bool {
	for ; steps > 0 && !a.converged(); steps-- {
		value, ok := a.evaluate(a.prices, a.gradient)
		if !ok {
			return false
		}
		if a.mean == nil {
			a.mean = slices.Clone(a.gradient)
		}
		agreement := 0.0
		for i, g := range a.gradient {
			agreement, a.mean[i] = agreement+g*a.mean[i], a.mean[i]+a.blend*(g-a.mean[i])
		}
		if a.stalled++; value > a.bound {
			copy(a.best, a.prices)
			if a.bound, a.stalled = value, 0; agreement > 0 {
				a.share = min(a.share*grow, longestStep)
			}
			a.run.Raise(value)
		} else if a.stalled == a.patience {
			a.share, a.stalled = a.share*shrink, 0
		}
		if a.bound >= a.run.Cutoff() {
			return false
		}
		_, objective := a.run.Best()
		a.step(a.prices, a.mean, a.share*(objective-max(a.bound, 0)))
	}
	return true
}
