package general

import "github.com/minsum/minsum/solver/internal/family"

// The numbers here are empirical. They affect time, memory and how tight a result is,
// never whether it holds. Each group names the benchmark that measures it.

// Single items, with or without look-ahead: GeneralGreedy.
const (
	keyFall       = 64                   // how far below the least first density the lazy queue has buckets
	staleKey      = 0.98                 // a key must fall below this share to be queued again, or time is quadratic
	surveyWork    = family.FixedWork / 4 // for all the look-ahead's surveys together
	fewestSurveys = 4
)

// Submodular minimisation: GeneralGreedy.
const (
	maxMinimised      = 5000  // items
	decompositionWork = 20e9  // in about nanoseconds
	firstPatience     = 40    // vertices without a better set, before a split goes unproven
	tolerance         = 1e-10 // the share of a segment's weight that minimisation may overlook
	looseTolerance    = 0.05  // over the segment's size, which replaces that
	looseAfter        = 1000  // after so many vertices without a better set
)

// maxProven is the most items for which a timed run looks at every set, at 24 bytes each.
const maxProven = 22

// The Lagrangian bound: GeneralImprovement.
const (
	mostLines                 = 24         // multipliers
	timedLines                = 8          // times as many as the fixed work affords, under a time limit
	firstSteps, stepGrowth    = 12, 3      // subgradient steps for each, round by round
	stepLength                = 1.5        // over the square root of their number
	leastRise, leastTimedRise = 2e-3, 2e-4 // the share of the objective that a round must add
)

// The bound of greedy steps that no theorem covers: ProvenGaps.
const (
	briefWork     = 5_000_000 // for the Lagrangian bound
	brieflyPriced = 1000      // items, beyond which prices are not tried
	fewestSteps   = 4         // that the Lagrangian bound takes, whatever their work
)
