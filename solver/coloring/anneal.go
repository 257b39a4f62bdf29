package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// payEvery is about how much work a search does between calls of its meter.
const payEvery = 100_000

// An annealer improves a partial colouring. A vertex may take any colour, and the
// neighbours that had it must then wait. A waiting vertex costs its price, which
// stands for the colour that it will get in the end. Its methods differ in how
// they set the prices.
//
// See Morgenstern (1996), "Distributed coloration neighborhood search".
type annealer struct {
	partial
	prices []float64
	bids   []float64 // the prices of the last auction, from which the next one starts
	mean   int32     // of the weights
	noise  noise
	spend  family.Meter

	record    []int32 // the best complete colouring met, if any
	recordSum int64
}

func newAnnealer(g *network, rng *rand.Rand, spend family.Meter) *annealer {
	a := &annealer{
		partial: partial{g: g, weights: wholeWeights(g)},
		prices:  make([]float64, g.len()), noise: newNoise(rng), spend: spend,
	}
	sum := int64(0)
	for _, weight := range a.weights {
		sum += int64(weight)
	}
	a.mean = int32(sum / int64(g.len()))
	return a
}

func (a *annealer) start(colours []int32, classes int) bool {
	a.record, a.recordSum = nil, math.MaxInt64
	return a.reset(colours, classes, a.spend)
}

func (a *annealer) finish() solution {
	if !a.spend(2*settleWork*a.g.size()) && a.g.size() > payEvery {
		return solution{} // the run is over, and this would hold it up
	}
	last := a.g.settle(a.colours)
	if a.record == nil {
		return last
	}
	return better(last, a.g.settle(a.record))
}

// sweep offers every vertex to each class whose rank is at most top, and reports
// whether to go on.
func (a *annealer) sweep(top, temperature float64, spend family.Meter) bool {
	triedEmpty := false
	for c := range int32(len(a.totals)) {
		empty := a.totals[c] == 0
		if float64(a.enter[c]) > top || empty && triedEmpty {
			continue
		}
		triedEmpty = triedEmpty || empty
		row, margin := a.row(c), a.mean
		if top-float64(a.enter[c]) > 1.5+6*temperature {
			margin-- // the class is too cold to give up a whole vertex
		}
		for v := nextFit(row, a.weights, margin, 0); v < len(row); v = nextFit(row, a.weights, margin, v+1) {
			a.work += 12
			if a.colours[v] == c || !a.accepts(int32(v), c, row[v], temperature) {
				continue
			}
			if a.move(int32(v), c); a.waiting == 0 && a.sum < a.recordSum {
				a.record, a.recordSum = append(a.record[:0], a.colours...), a.sum
				a.work += len(row) / 4
			}
			if a.work > payEvery && !spend.Pay(&a.work) {
				return false
			}
		}
		a.work += len(row)
	}
	a.work += 3 * a.g.len()
	return spend.Pay(&a.work)
}

// nextFit returns the first vertex from v on whose neighbours in a class outweigh
// it by no more than the margin.
func nextFit(row []uint64, weights []int32, margin int32, v int) int {
	weights = weights[:len(row)]
	for uint(v) < uint(len(row)) && int32(row[v])-weights[v] > margin {
		v++
	}
	return v
}

// accepts decides whether v moves to class c, where its cell is as given.
func (a *annealer) accepts(v, c int32, cell uint64, temperature float64) bool {
	weight, against := float64(a.weights[v]), float64(int32(cell))
	now, rank := a.prices[v], float64(a.enter[c])
	if against > weight {
		rank = float64(a.leave[c])
	}
	if from := a.colours[v]; from != none {
		if against > weight && a.sole(cell, c) == none {
			return false
		}
		if now = float64(a.leave[from]); cell == 0 && a.totals[from] == a.totals[c]+int64(a.weights[v]) {
			now = rank // the two classes only trade places
		}
	}
	// The offset makes it a little less than certain that an even move is made.
	allowed := weight*(now-rank) + float64(a.mean)*temperature*(a.noise.next()-0.1)
	if cell == 0 {
		return allowed > 0
	}
	if u := a.sole(cell, c); u != none {
		return against*(a.prices[u]-rank) < allowed
	}
	if against*(a.prices[v]-rank) >= allowed {
		return false // unless the neighbours are cheaper than v, which is not worth a look
	}
	for _, u := range a.g.around(v) {
		if a.colours[u] == c {
			allowed -= float64(a.weights[u]) * (a.prices[u] - rank)
		}
	}
	a.work += a.g.degree(v)
	return allowed > 0
}

// blank returns the colours of n waiting vertices.
func blank(n int) []int32 { return slices.Repeat([]int32{none}, n) }
