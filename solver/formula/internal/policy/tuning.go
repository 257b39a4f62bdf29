package policy

// The numbers here are empirical, from the benchmarks FaultTreeNextTest and
// FaultTreePolicy. Work is in about nanoseconds, as in the improvement loop.

const (
	fixWork    = 8  // for each node, to fix a variable
	choiceWork = 12 // to score the variables
	givenWork  = 30 // to fix one and merge nodes
	stateWork  = 12 // for each state of a table
	drawWork   = 8  // for each variable of a scenario

	orderWork    = 120_000_000 // for the greedy order that one rule follows
	trialWork    = 300_000_000 // for the contest among the rules
	exactWork    = 16_000_000  // for an exact expected cost; at least that of two of the largest tables
	samplingWork = 20_000_000  // for an estimate
	endgameWork  = 6_000_000   // for what the optimal ending takes off it

	fewestSamples = 16
	mostSamples   = 1 << 14
	largestRead   = 6000 // nodes of a diagram that rules may read in place of a smaller sketch
)

const (
	leastShare = 1e-9   // so that a test with no share on one side is still ranked by the other
	tie        = 1e-9   // the relative difference between scores that count as equal
	negligible = 1e-280 // a chance that can still be divided by
)

// A style is the shape of a rule.
type style struct {
	thrift    float64 // a test of the mean cost is done with the chance exp(−thrift)
	powers    [2]int
	costPower float64
}

// styles enter the contest. The first wins ties.
var styles = []style{
	{0, [2]int{1, 1}, 1}, {0, [2]int{1, 0}, 1}, {0, [2]int{0, 1}, 1}, {0, [2]int{2, 1}, 2}, {0, [2]int{1, 2}, 2}, {0, [2]int{1, 1}, 2},
	{0.3, [2]int{1, 1}, 1}, {0.3, [2]int{1, 0}, 1}, {0.3, [2]int{0, 1}, 1}, {0.3, [2]int{1, 2}, 1}, {0.3, [2]int{2, 1}, 2},
	{1.5, [2]int{1, 1}, 1}, {1.5, [2]int{1, 0}, 1}, {1.5, [2]int{0, 1}, 1}, {1.5, [2]int{1, 2}, 1}, {1.5, [2]int{1, 1}, 0.5},
}
