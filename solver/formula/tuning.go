package formula

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// The numbers here are empirical. They affect time, memory and how tight a result is,
// never whether it holds. Each group names the benchmark that measures it.

// The greedy chain: FormulaGreedy.
const (
	shortPath               = 12       // the most gates on a heavy path that are evaluated one by one
	crowdedBucket           = 64       // the most pairs in a bucket for insertion sort
	rivalParts, rivalFactor = 2048, 16 // the less dense side's set may span so many nodes, plus a multiple of the other's
	worthSharing            = 64       // the fewest changed gates for which each side gets a core

	// With thinned tables:
	slack         = 0.04 // in the factor, for drift and for longer steps
	longestStride = 0.02 // of a step beyond the densest set, as a share of the cost so far; it costs the objective under 0.01%
	mostWidenings = 2    // for steps that cannot prove the factor
)

// A path of more than longPath gates keeps one map for each stretch of them, which
// saves two thirds of its memory: ServerMemoryAtTheLimits.
const longPath, longestStretch = 1 << 12, 16

// hullLimit returns the most choices that a hull may hold in a formula of n
// variables. It trades the memory of a chain's tables against their loss.
func hullLimit(n int) int { return max(24, int(32_000/math.Sqrt(float64(n)))) }

// The local search: FormulaGap.
const (
	widestWindow      = 2048    // the most tests that one sweep rearranges
	windowRoom        = 1 << 20 // and the most for their number times the depth of the deepest
	leastGain         = 1e-3    // a descent ends at a sweep that gains less than this share
	leastGainOnRecord = 1e-7    // or this, while it improves the best order
	mostDistorted     = 8       // subtrees in one perturbation
	distortion        = 1.5     // the standard deviation of the logarithm of their costs' factor
	quicklyTraced     = 1 << 16 // the longest order that is still offered once the run has ended
)

// The proof, by the number of variables: FormulaExact.
const (
	tiny           = 12 // the coarsest floor is enough for A*
	likelySearched = 36 // A* is given the whole run
	mostSearched   = 64 // A* is given a share of each round
)

// The bound: FormulaGap. A first round, with its lattices, fits in the fixed work.
const (
	briefWork     = family.FixedWork / 16
	firstRound    = family.FixedWork / 2
	roundGrowth   = 3
	longestRounds = 1000.0 * family.FixedWork // memory limits what longer ones could do

	fewestLevels, mostLevels = 24, 1 << 14 // of a frontier
	finePerLevel             = 24          // levels that shortfalls are sorted into, for each that is kept
	leastRefinement          = 1.2         // the growth in levels that is worth a new floor
	firstExponent            = 1.7         // a floor's work grows as about this power of its levels
	exponentMargin           = 0.2         // and faster than it last did, as more gates reach the limit
	faintest                 = 1e-16       // the least effect on the root for which a node gets a frontier
	sameCorner               = 1e-6        // the relative distance within which two corners become one

	mostSplits    = 24      // gates that a lattice cuts off
	axisLevels    = 8       // times a frontier's levels, to share among the axes at first
	axisShrink    = 0.85    // of that number, until the lattice fits
	latticeMemory = 1 << 21 // points
	workPerPoint  = 40      // for all the lattices of a round
	hopeless      = 0.99    // a lattice below this share of the best one ends the round
)

// slopes are the directions, besides the two axes, in which a frontier follows the
// trade-off between the sides. With the axes alone, gaps are two to four times as wide.
var slopes = [...]float64{0.4, 0.75, 1, 1 / 0.75, 2.5}
