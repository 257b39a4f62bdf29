package coloring

import (
	"math"
	"math/rand/v2"
)

// Work is in the units of [family.Run.Spend]. The small factors in calls of a meter
// estimate the nanoseconds of the loop beside them, and steer nothing else.

// Limits, which follow from the time and memory that a solve may take.
const (
	provingWork                  = 250_000_000     // of a greedy chain, on proving sets heaviest
	annealingWork                = 150_000_000     // of a greedy chain, on local search
	passingWork                  = 1_500_000_000   // of a greedy chain, on going over what is left at each step
	reducingWork, reducingPasses = 20_000_000, 200 // of a reduction: in work, and over the graph
	payEvery                     = 100_000         // work between two calls of a meter
	checkEvery                   = 1024            // vertices, likewise
	tieLimit                     = 32              // vertices up to which a step breaks ties in dictionary order
	matrixLimit                  = 2048            // vertices of an adjacency matrix
	mostCells                    = 1 << 24         // of an annealer's table: 128 MB

	cellBytes, priceBytes, overlapBytes = 8, 16, 12 // for a cell, for two vertices of a graph with prices, and for two sets that overlap
)

// The settings below come from trials on the DIMACS graphs and on random ones, sparse and
// dense, with and without weights. Where no one value suits all, each try draws from a span.
const (
	leastEffort, leastPasses = 2_000_000, 100 // of one try: in work, and over the graph
	favour                   = 4              // how many times its share a successful method gets
	noisingPasses            = 500            // over the graph, in fewer of which noise does not pay
	noisingCross             = 16             // exchanges of chains for each crossover with the best solution

	populationSize = 6
	resemblance    = 0.9 // the part of the vertices on which two members may agree
	inherited      = 0.7 // the most of its classes that a child inherits
	eliteShare     = 0.4 // of the changes, for the best solution while no member is as good
	renewals       = 4   // a population may stand still for one part in this many of the work before it

	reluctance      = 0.4       // temperatures that a move is charged, so that an even one is not certain
	noiseShifts     = 8192      // ways in which a sweep can read the table of noise
	leastLoss       = 0.05      // colours that a vertex is taken to lose by waiting
	risingReach     = 0.5       // colours above a rising price up to which classes are formed
	lingering       = 0.3       // the work on a colour grows with this power of its size
	reheatFrom      = 0.5       // the least first price of a reheating, as a part of the colours
	setHot, setCold = 0.3, 0.12 // temperatures for one independent set, in mean weights
	setSweeps       = 40        // for each vertex, beyond which the set no longer improves

	fixedPrice                          = 10            // for each of k colours, so that their order hardly counts
	fixedHot, fixedCold                 = 0.23, 0.19    // temperatures with k colours, as parts of the price
	fixedFewest, fixedStep, fixedStages = 0.58, 0.08, 4 // the first k and its rises, as parts of the best colouring's

	largestListed               = 20     // size of class beyond which independent sets are too many to list
	listedSets                  = 20_000 // for a whole graph
	listingShare                = 20     // how many times a try, or half the work so far, a listing may take
	lookahead                   = 0.4    // how far the cost of a vertex that is left over follows its degree
	extractAfresh               = 0.3    // the part of the extractions that inherit no class
	packingPasses               = 60     // over the overlaps of the sets
	extractKept                 = 0.7    // the part of the extracted classes that annealing leaves alone
	watchedCliques, cliqueDraws = 48, 10 // by a tiling, out of so many random ones for each vertex
	shortfall                   = 3      // how many vertices fewer than the classes such a clique may have

	sparsity, sparseDegree     = 5, 20  // a relaxer pays up to one in so many of all edges, and this mean degree
	overRelaxed, hopefulSweeps = 1.2, 3 // the length of its steps, and how many sweeps it looks ahead
	cliquePull                 = 0.05   // what a larger clique counts towards a pivot, beside an edge

	soleBoundLimit            = 256       // vertices up to which one improver gives all its fixed work to the bound
	pricePasses, enoughPasses = 250, 1000 // over the graph: the fewest for each colour, and the most for each vertex
	denseAscent, sparseAscent = 0.6, 0.2  // the part of a try that seeks prices; the rest proves them
	ownPrice, meanPrice       = 0.6, 0.7  // a first price mixes the cost of the vertex's class and the mean colour
	firstStep, momentum       = 0.08, 0.7 // in colours; the part of a direction that the next keeps
	columnAge                 = 400       // steps for which an unused column is kept
	searchEvery, leastWalk    = 5, 150    // steps between two searches for a colour; their least work for each vertex
	exactPart                 = 20        // of an ascent, the most for one exact search
	passingExcess, mostExcess = 0.13, 0.5 // by how much less the next proof is taken to overrate a sparse graph's sets, and the limit

	boldPart, leastTry      = 20, 50_000 // of a deepening, for going straight to the goal; the least work that tells anything
	usualGrowth, mostGrowth = 6, 40      // of the work, from one try to the next
	lastShare               = 0.65       // of the work that is left, for the last try
	longestStep             = 0.25       // as a part of the way to the goal

	cliqueHot                  = 0.3    // least first temperature for cliques, in weights of the vertex that moves
	cliquePart, cliquePatience = 100, 5 // of a try, for one annealing; how many may gain nothing
	cliqueTries                = 4      // moves offered to a vertex in one sweep
)

var (
	boundPace     = pace{share: 5, growth: 1, passes: 1500}
	soleBoundPace = pace{share: 1, growth: 9, passes: 1500}
	kempePace     = pace{share: 2, growth: 0.06}
	restartPace   = pace{share: 1, growth: 0.6}
	breedPace     = pace{share: 3.5, growth: 0.025, passes: 1500}
	reheatPace    = pace{share: 3, growth: 0.01, passes: 500}
	fixedPace     = pace{share: 1.5, growth: 0.5}
	extractPace   = pace{share: 8, growth: 0.003}
	tilePace      = pace{share: 40, growth: 0.2}

	cool    = temper{hot: span{0.12, 0.35}, cold: span{0.1, 0.25}, rise: span{0.7, 2}, memory: span{2.5, 5}}
	warm    = temper{hot: span{0.4, 1.2}, cold: span{0.25, 0.5}, rise: span{0.7, 2}, memory: span{2.5, 5}}
	patient = temper{hot: span{1, 3}, cold: span{0.6, 2}, rise: span{0.7, 10}, memory: span{5, 60}}

	walkHot     = span{0.2, 0.6}  // temperatures for a column, as parts of what a vertex earns
	weightNoise = span{0.2, 0.6}  // first deviation of the logarithm of each weight
	packedSets  = span{300, 2000} // of those listed, in one stage of an extraction
)

// A span is a range of positive numbers.
type span struct{ low, high float64 }

// draw returns one of them, evenly on a logarithmic scale.
func (s span) draw(rng *rand.Rand) float64 { return s.low * math.Pow(s.high/s.low, rng.Float64()) }
