package coloring

import (
	"math"
	"slices"
)

// A slide raises all prices together. Classes far below their level are as good as
// frozen and those above it are empty, so the colours form one after another, with
// a few at a time competing for vertices.
type slide struct {
	classes   int
	levels    []float64 // two or more, with equal work between each and the next
	hot, cold float64   // temperatures, in colours of a vertex of mean weight
	patience  float64   // what a long wait adds to a vertex's price
	memory    float64   // the sweeps for which a wait counts
}

// levels returns those of a slide from the given colour to past the guide's last,
// which lingers where the guide's classes are large.
func levels(guide solution, from int) []float64 {
	const count = 64
	shares, total := make([]float64, guide.classes+1), 0.0
	for _, c := range guide.colours {
		shares[c]++
	}
	shares = shares[from:]
	for c, size := range shares {
		shares[c] = math.Pow(size+0.5, 0.6)
		total += shares[c]
	}
	levels, c, passed := make([]float64, count+1), 0, 0.0
	for i := range levels {
		at := total * float64(i) / count
		for ; c+1 < len(shares) && passed+shares[c] < at; c++ {
			passed += shares[c]
		}
		levels[i] = float64(from+c) + 0.5 + (at-passed)/shares[c]
	}
	return levels
}

// slide runs from a partial colouring, which may be nil, for about the given work.
func (a *annealer) slide(start []int32, s slide, effort int) solution {
	if !a.start(start, s.classes) {
		return solution{}
	}
	extra, done := make([]float64, a.g.len()), 0
	counted := a.spend.Counting(&done)
	for going := true; going && done < effort; {
		progress := float64(done) / float64(effort)
		whole, part := math.Modf(progress * float64(len(s.levels)-1))
		level := s.levels[int(whole)]*(1-part) + s.levels[int(whole)+1]*part
		fade, rise := 1-1/s.memory, s.patience/s.memory
		for v, c := range a.colours {
			// The constant keeps clear of subnormal numbers, which are slow.
			if extra[v] = extra[v]*fade + 1e-12; c == none {
				extra[v] += rise
			}
			a.prices[v] = level + extra[v]
		}
		going = a.sweep(level+1, s.hot+(s.cold-s.hot)*progress, counted)
	}
	return a.finish()
}

// An auction raises the price of each vertex while it waits and lowers it while it
// does not. The prices come to show how hard each vertex is to place, and they
// keep the search moving where annealing alone would freeze.
type auction struct {
	classes     int
	temperature float64
	bid         float64 // the rise in one sweep
	first, last float64 // the fall, as a share of the bid; about this share of the vertices wait
}

// auction runs from a partial colouring, which may be nil, for about the given work.
// It cools to half its temperature.
func (a *annealer) auction(start []int32, s auction, effort int) solution {
	if !a.start(start, s.classes) {
		return solution{}
	}
	if a.bids == nil {
		a.bids = slices.Repeat([]float64{float64(s.classes) / 2}, a.g.len())
	}
	copy(a.prices, a.bids)
	var best solution
	done, looked := 0, 0
	counted := a.spend.Counting(&done).UpTo(effort)
	for cooling := 1.0; a.sweep(math.Inf(1), s.temperature*cooling, counted); {
		progress := float64(done) / float64(effort)
		cooling = 1 - progress/2
		fall := s.bid * s.first * math.Pow(s.last/s.first, progress)
		for v, c := range a.colours {
			if c == none {
				a.prices[v] += s.bid
			} else {
				a.prices[v] = max(a.prices[v]-fall, float64(a.leave[c]))
			}
		}
		if progress < 0.5 {
			copy(a.bids, a.prices)
		}
		if done > looked+40*a.g.size() {
			looked, best = done, better(best, a.g.settle(a.colours))
			a.work += settleWork * a.g.size()
		}
	}
	return better(best, a.finish())
}
