package coloring

import (
	"math"
	"math/rand/v2"
)

// Work is in the units of [family.Run.Spend]. The small factors in calls of a meter
// estimate the nanoseconds of the loop beside them, and steer nothing else.

// Limits, which follow from the time and memory that a solve may take.
const (
	provingWork   = 250_000_000   // of a greedy chain, on proving sets heaviest
	annealingWork = 150_000_000   // of a greedy chain, on local search
	passingWork   = 1_500_000_000 // of a greedy chain, on going over what is left at each step
	payEvery      = 100_000       // work between two calls of a meter
	tieLimit      = 32            // vertices up to which a step breaks ties in dictionary order
	exactLimit    = 64            // vertices of a component that is searched exactly: one word
	sparseLimit   = 256           // vertices of a graph that is folded: four words
	matrixLimit   = 2048          // vertices of an adjacency matrix
	mostStates    = 1 << 20       // sets that an exact search holds: about 100 MB
	mostCells     = 1 << 24       // of an annealer's table: 128 MB

	stateBytes, cellBytes = 100, 8
)

// The settings below come from trials on the DIMACS graphs and on random ones, sparse and
// dense, with and without weights. Where no one value suits all, each try draws from a span.
const (
	leastEffort   = 2_000_000 // work of one try
	leastPasses   = 100       // over the graph in one try
	favour        = 4         // how many times its share a successful method gets
	exactShare    = 8         // how many times the work on cliques an exact search gets
	noisingPasses = 500       // over the graph, in fewer of which noise does not pay
	noisingCross  = 16        // exchanges of chains for each crossover with the best solution

	setHot, setCold = 0.25, 0.1 // temperatures for one independent set, in mean weights of a member
	setReluctance   = 0.5       // temperatures that a move is charged, so that an even one is not certain
	setReach        = 8         // temperatures of loss beyond which a move is not tried
	setSweeps       = 40        // for each vertex, beyond which the set no longer improves

	reluctance                   = 0.1    // as setReluctance, for partial colourings
	frozenDepth, frozenPerDegree = 1.5, 6 // colours below the price at which a class gives up no whole vertex
	lingering                    = 0.6    // the work on a colour grows with this power of its size
	polishPart                   = 4      // a last annealing adds one part in this many to a try

	fixedPrice             = 10         // for each of k colours, so that their order hardly counts
	fixedHot, fixedCold    = 0.23, 0.19 // temperatures with k colours, as parts of the price
	fixedFewest, fixedStep = 0.58, 0.08 // the first k and its rise, as parts of the best colouring's
	fixedStages            = 4

	largestListed            = 20      // size of class beyond which independent sets are too many to list
	poolSize                 = 20_000  // independent sets listed for a whole graph
	listingShare             = 20      // how many times the work of packing them the listing may take
	extractKept              = 0.7     // the part of the extracted classes that annealing leaves alone
	fewestRounds, mostRounds = 10, 200 // of scaling at each temperature of a fractional packing
	divingRounds             = 2       // of scaling for each set that a dive takes

	dualShare                            = 4             // how many times the work on cliques the Lagrangian bound gets
	dualLimit, dualSparsity              = 200, 3        // it is tried on so many vertices, or with one in so many of all edges
	foldSparsity, foldDegree             = 7, 16         // folding pays up to one in so many of all edges, and this mean degree
	ownPrice, meanPrice                  = 0.6, 0.7      // a first price mixes the cost of the vertex's class and the mean colour
	firstStep, shortestStep, longestStep = 0.1, 1e-4, 2  // of the volume algorithm, as parts of the gap
	stepUp, stepDown, stepPatience       = 1.2, 0.66, 12 // a step grows with a success, and shrinks after so many failures
	leastBlend, mostBlend                = 0.03, 0.3     // the newest subgradient's part in the direction

	cliqueHot   = 0.3 // least first temperature for cliques, in weights of the vertex that moves
	cliqueTries = 4   // moves offered to a vertex in one sweep
)

var (
	boundPace   = pace{share: 3, growth: 0.1}
	localPace   = pace{share: 1, growth: 0.2}
	walkPace    = pace{share: 2, growth: 0.03}
	restartPace = pace{share: 3, growth: 0.6}
	fixedPace   = pace{share: 2.5, growth: 1}
	extractPace = pace{share: 8, growth: 0.07}

	hot         = span{0.15, 0.5}  // first temperature, in colours of a vertex of mean weight
	reheated    = span{0.2, 1.2}   // the same, when starting from a good colouring
	cold        = span{0.1, 0.3}   // last temperature
	penalty     = span{0.7, 2.5}   // colours that a long wait adds to a vertex's price
	memory      = span{2, 14}      // sweeps for which a wait counts
	weightNoise = span{0.7, 1.1}   // first amplitude, as a part of each weight
	smoothing   = span{0.3, 1}     // temperature of a fractional packing, in mean weights
	keptSets    = span{0.25, 0.85} // the part of a packing from which the next dive starts
)

// A span is a range of positive numbers.
type span struct{ low, high float64 }

// draw returns one of them, evenly on a logarithmic scale.
func (s span) draw(rng *rand.Rand) float64 { return s.low * math.Pow(s.high/s.low, rng.Float64()) }
