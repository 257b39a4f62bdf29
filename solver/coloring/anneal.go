package coloring

import (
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
	prices []float64
	mean   int32 // of the weights
	rand   *rand.Rand
}

// A schedule steers an annealer. Classes ranked far below the price are as good as
// frozen and those above it are empty, so a rising price forms them one after another.
type schedule struct {
	classes         int
	price           func(progress float64) float64 // as progress goes from 0 to 1
	hot, cold       float64
	penalty, memory float64 // as in dynamic local search, a vertex that waits gets dearer
}

// anneal returns the best partial colouring that it meets in about the given work.
// Colours of the start beyond the schedule's classes are dropped.
func (g *network) anneal(start []int32, s schedule, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	a := &annealer{partial: newPartial(g, s.classes), prices: make([]float64, g.len()), rand: rng}
	total := 0
	for _, weight := range a.weights {
		total += int(weight)
	}
	a.mean = int32(total / g.len())
	for v, c := range start {
		if c != none && int(c) < s.classes {
			a.put(int32(v), c)
		}
		if a.work > payEvery && !spend.Pay(&a.work) {
			return start
		}
	}
	a.rank()
	best, most, done := slices.Clone(a.colours), 0.0, 0
	penalties, counted := make([]float64, g.len()), spend.Counting(&done).UpTo(effort)
	for going := true; going; {
		progress := float64(done) / float64(effort+1)
		price, fade, rise := s.price(progress), 1-1/s.memory, s.penalty/s.memory
		for v, c := range a.colours {
			// The constant keeps clear of subnormal numbers, which are slow.
			if penalties[v] = penalties[v]*fade + 1e-12; c == none {
				penalties[v] += rise
			}
			a.prices[v] = price + penalties[v]
		}
		going = a.sweep(price+1, s.hot+(s.cold-s.hot)*progress, counted)
		if saving := a.saving(s.price(1)); saving >= most {
			best, most = append(best[:0], a.colours...), saving
		}
	}
	return best
}

// saving is how much less the coloured vertices cost than if they waited at a price.
func (a *annealer) saving(price float64) float64 {
	sum := 0.0
	for rank, c := range a.ranking {
		sum += (price - float64(rank)) * float64(a.totals[c])
	}
	return sum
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
		if top-float64(a.enter[c]) > frozenDepth+frozenPerDegree*temperature {
			margin-- // the class is too cold to give up a whole vertex
		}
		for v := nextFit(row, a.weights, margin, 0); v < len(row); v = nextFit(row, a.weights, margin, v+1) {
			a.work += 12
			if a.colours[v] == c || !a.accepts(int32(v), c, row[v], temperature) {
				continue
			}
			if a.move(int32(v), c); a.work > payEvery && !spend.Pay(&a.work) {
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
	allowed := weight*(now-rank) + float64(a.mean)*temperature*(a.rand.ExpFloat64()-reluctance)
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
