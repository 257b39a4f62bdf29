package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An annealer improves a partial colouring in the impasse neighbourhood: a vertex may
// take any colour, and the neighbours that had it must then wait. A waiting vertex
// costs its price, which stands for the colour that it will get in the end.
//
// See Morgenstern (1996), "Distributed coloration neighborhood search".
type annealer struct {
	partial
	prices  []float64
	budgets []float64 // what each vertex costs now, plus the loss that its next move may bring
	floors  []float64 // the least price in each class
}

// A schedule steers an annealer. Classes ranked far below the price are as good as
// frozen and those above it are empty, so a rising price forms them one after another.
type schedule struct {
	classes      int
	price        func(progress float64) float64 // as progress goes from 0 to 1
	hot, cold    float64                        // in colours of a vertex of mean weight
	rise, memory float64                        // as in dynamic local search, each sweep of waiting makes a vertex dearer for so many sweeps
	reach        float64                        // how far above the price a class may rank
}

// anneal returns the best partial colouring that it meets in about the given work.
// Colours of the start beyond the schedule's classes are dropped.
func (g *network) anneal(start []int32, s schedule, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	n, done := g.len(), 0
	a := &annealer{partial: newPartial(g, s.classes), prices: make([]float64, n), budgets: make([]float64, n), floors: make([]float64, s.classes)}
	for v, c := range start {
		if c != none && int(c) < s.classes {
			a.paint(int32(v), c)
		}
		if a.work > payEvery && !spend.Pay(&a.work) {
			return start
		}
	}
	a.rank()
	noise := newNoise(n+min(noiseShifts, effort/1000+1), rng)
	best, most, mean, penalties := slices.Clone(a.colours), a.saving(s.price(1)), a.weigh(a.all())/float64(n), make([]float64, n)
	for spend = spend.Counting(&done).UpTo(effort); ; {
		progress := float64(done) / float64(effort+1)
		price, temperature := s.price(progress), mean*s.hot*math.Pow(s.cold/s.hot, progress)
		for c := range a.floors {
			a.floors[c] = price + s.rise*s.memory
		}
		fade := 1 - 1/s.memory
		for v, draw := range noise[rng.IntN(len(noise)-n):][:n] {
			penalty, c := penalties[v]*fade+1e-12, a.colours[v] // the constant keeps clear of subnormal numbers, which are slow
			now := price + penalty + s.rise
			if c == none {
				penalty += s.rise
			} else if now = a.leave[c]; price+penalty < a.floors[c] {
				a.floors[c] = price + penalty
			}
			penalties[v], a.prices[v], a.budgets[v] = penalty, price+penalty, a.weights[v]*now+temperature*draw
		}
		going := a.sweep(price+s.reach, spend)
		if saving := a.saving(s.price(1)); saving >= most {
			best, most = append(best[:0], a.colours...), saving
		}
		if !going {
			return best
		}
	}
}

// newNoise draws what so many moves may lose at the temperature 1. A sweep reads them from a random start.
func newNoise(n int, rng *rand.Rand) []float64 {
	noise := make([]float64, n)
	for i := range noise {
		noise[i] = rng.ExpFloat64() - reluctance
	}
	return noise
}

// annealSet returns a heavy independent set, starting from the first class of a colouring.
func (g *network) annealSet(start []int32, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	colours := g.anneal(start, flat(1, setHot, setCold), min(effort, setSweeps*g.len()*g.len()), rng, spend)
	return g.where(func(v int32) bool { return colours[v] == 0 })
}

// saving is how much less the coloured vertices cost than if they waited at a price.
func (a *annealer) saving(price float64) float64 {
	sum := 0.0
	for rank, c := range a.ranking {
		sum += (price - float64(rank)) * a.totals[c]
	}
	return sum
}

// sweep offers every vertex to each class whose rank is at most top, and reports whether to go on.
func (a *annealer) sweep(top float64, spend family.Meter) bool {
	for i, empty := 0, false; i < len(a.ranking) && !empty && a.enter[a.ranking[i]] <= top; i++ {
		c := a.ranking[i]
		row, rank, loss := a.row(c), a.enter[c], max(a.floors[c]-a.leave[c], leastLoss)
		empty = a.totals[c] == 0
		for v := a.nextFit(row, rank, loss, 0); v < len(row); v = a.nextFit(row, rank, loss, v+1) {
			if a.work += 14; a.colours[v] != c {
				a.try(int32(v), c, row[v])
			}
			if a.work > payEvery && !spend.Pay(&a.work) {
				return false
			}
		}
		a.work += len(row)
	}
	a.work += 100 + 7*a.len()
	return spend.Pay(&a.work)
}

// nextFit returns the first vertex from v on that may afford a class of the given rank,
// if each unit of weight that it puts out brings the given loss.
func (a *annealer) nextFit(row []uint64, rank, loss float64, v int) int {
	weights, budgets := a.weights[:len(row)], a.budgets[:len(row)]
	for uint(v) < uint(len(row)) && float64(int32(row[v]))*loss+weights[v]*rank >= budgets[v] {
		v++
	}
	return v
}

// try moves v to class c, where its cell is as given, if its budget allows.
func (a *annealer) try(v, c int32, cell uint64) {
	weight, against, rank, from, before := a.weights[v], float64(int32(cell)), a.enter[c], a.colours[v], a.totals[c]
	if against > weight {
		rank = a.leave[c]
	}
	left, rivals := a.budgets[v]-weight*rank, a.around(v)
	if u := cell >> 32; cell == 0 {
		rivals = nil
	} else if u < uint64(a.len()) && a.colours[u] == c && a.weights[u] == against {
		rivals = []int32{int32(u)}
	} else if from != none && against > weight || against*(a.prices[v]-rank) >= left {
		return // several rivals are seldom cheaper than v, so they are not worth a look
	}
	for _, u := range rivals {
		if a.colours[u] == c {
			left -= a.weights[u] * (a.prices[u] - rank)
		}
	}
	if a.work += 10 + len(rivals); left <= 0 {
		return
	}
	for _, u := range rivals {
		if a.colours[u] == c {
			a.paint(u, none)
			a.budgets[u] = a.weights[u] * a.prices[u]
		}
	}
	if a.row(c)[v] == 0 { // with unequal weights, the tags of several may add up to another's
		a.paint(v, c)
		a.budgets[v] = weight * rank
	}
	if from != none || a.totals[c] != before {
		a.rank()
	}
}
