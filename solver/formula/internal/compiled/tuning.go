package compiled

// The numbers here are empirical, from the benchmark FaultTreeOrder. They affect time
// and how good a result is, never whether it holds.

const passWork = 4 // for each node of a pass

// The greedy chain.
const (
	chainWork    = 1_500_000_000 // after which the remaining tests are ranked in a few passes
	sharpenings  = 5             // rounds that turn shares of tests into a set
	leastShare   = 0.3           // that a test needs to be in that set
	sameDensity  = 0.9           // of the last set's, down to which a single test needs no search for a rival
	faintEnding  = 1e-7          // the share of the objective that the remaining tests may be ranked for
	rankedPasses = 12
)

// The local search.
const (
	widestWindow = 512  // the most tests that one sweep rearranges
	leastGain    = 1e-6 // a descent ends at a sweep that gains less than this share
	distortion   = 0.5  // the standard deviation of the logarithm of a cost's factor
)

// The bound.
const (
	floorPoints = 4096
	hittingSets = 200
)
