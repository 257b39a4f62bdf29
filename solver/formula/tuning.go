package formula

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// The numbers here are empirical. They affect time, memory and how tight a result is,
// never whether it holds. Each group names the benchmark that measures it.

// The greedy chain: FormulaGreedy.
const (
	shallow                 = 64       // the greatest height of a tree that is evaluated gate by gate
	shortPath               = 12       // the most gates on a heavy path that are evaluated one by one
	mostShifts              = 8        // for each pair, before insertion sort gives way
	rivalParts, rivalFactor = 2048, 16 // the less dense side's set may span so many nodes, plus a multiple of the other's
	worthSharing            = 64       // the fewest changed gates for which each side gets a core

	// With thinned tables:
	slack         = 0.04 // in the factor, for drift and for longer steps
	longestStride = 0.02 // of a step beyond the densest set, as a share of the cost so far; it costs the objective under 0.01%
	thinningAim   = 0.7  // the share of the room that a thinned hull is meant to fill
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

// tiny is the most variables for which a known value's trace is taken on the diagram, which is more exact.
const tiny = 12

// The floors: FormulaGap and ProvenGaps.
const (
	briefWork                 = family.FixedWork / 16 // for the second floor, and for the order of a small formula
	orderWork                 = family.FixedWork / 8  // for the order, before a second bounder starts
	trialGrowth               = 6                     // of the work, for the third floor of a large formula, which tells what the last will take
	roundingShare             = 0.05                  // of the gap, that a floor may lose by having few levels
	mostRounding, floorGrowth = 0.3, 4                // with a time limit, a floor that loses more is rebuilt with so many times the work
	trustedLevels             = 200                   // the fewest from which that loss is judged

	fewestLevels, mostLevels = 24, 1 << 13 // of a frontier
	finePerLevel             = 48          // the most levels that shortfalls are sorted into, for each that is kept
	leastRefinement          = 1.5         // the growth in levels that is worth a new floor
	leastExponent            = 1.7         // a floor's work grows as at least this power of its levels
	exponentMargin           = 0.2         // and faster than it last did, as more gates reach the limit
	leastShare               = 0.001       // of the objective, that a gate is taken to have
	faintest                 = 1e-14       // the least effect on the objective for which a node gets a frontier
	sameCorner               = 1e-6        // the relative distance within which two corners become one
)

// A grain is how a bounder divides its work between fine frontiers and many axes.
type grain struct {
	floorShare  float64 // the part of the work that a floor may take
	slopeStride int     // of the corners, through the slopes
	rootCells   float64 // an axis has these times the square root of its share of the objective, in the fixed work
	firstStep   float64 // to the first target, as a share of the gap
	workGrowth  float64 // what each later step is meant to multiply the work by
}

// No one grain suits all formulas of up to mostTwoGrained variables, so two run side by side. A larger
// formula gets few levels, and more of them gain more than lattices or slopes do.
var (
	fineGrain   = grain{0.3, 1, 400, 0.2, 3}
	coarseGrain = grain{0.15, 2, 150, 0.35, 5}
	largeGrain  = grain{0.65, 2, 400, 0.2, 3}
)

const mostTwoGrained = 400 // variables

// slopes are the directions, besides the two axes, in which a frontier follows the
// trade-off between the sides. With the axes alone, gaps are two to four times as wide.
var slopes = [...]float64{0.2, 0.4, 0.6, 0.8, 1, 1 / 0.8, 1 / 0.6, 2.5, 5}

// The lattices: FormulaExact and ProvenGaps.
const (
	leastStep               = 0.005    // from one target to the next, as a share of the gap
	stepShrink, stepStretch = 0.3, 1.5 // the most that a step changes
	tellingWork             = 3e6      // the least work from which its growth can be told
	longestAscent           = 1000.0 * family.FixedWork

	cutPerGap     = 1.5  // the share of the floor's area that lattices leave to it, by the target's gap
	blurPerGap    = 0.02 // likewise, the relative distance within which two planes become one
	mostPlanes    = 64
	chunkPoints   = 1 << 13   // in one allocation
	latticeMemory = 128 << 20 // bytes
)
