package team

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/queue"
)

// A forecast holds the soonest that each item could finish, or each vertex be
// reached, if no item had to wait for a worker beyond the first that it may take.
type forecast struct {
	*clock
	gains    tally
	byFinish []int32
	frontier queue.Heap
}

func (m *Model) newForecast() *forecast { return &forecast{clock: m.newClock()} }

// extend forecasts from the items that a clock has placed. Free says when a worker
// is there for an item.
func (f *forecast) extend(placed *clock, free func(*item) float64) {
	if f.Network != nil {
		f.spread(placed, free)
		return
	}
	copy(f.finish, placed.finish)
	for i := range f.items {
		item := i
		if f.waits != nil {
			item = int(f.Graph.Topological[i])
		}
		if it := &f.items[item]; f.finish[item] == never {
			f.finish[item] = max(f.ready(item), free(it)) + it.duration
		}
	}
}

// spread is Dijkstra's method.
func (f *forecast) spread(placed *clock, free func(*item) float64) {
	copy(f.reached, placed.reached)
	for v, time := range f.reached {
		if time < never {
			f.frontier.Push(queue.Entry{Key: -time, Index: int32(v)})
		}
	}
	anyone := free(&item{lane: none, group: none})
	for len(f.frontier) > 0 {
		next := f.frontier.Pop()
		if -next.Key > f.reached[next.Index] {
			continue
		}
		for _, edge := range f.Network.Nearest.Of(int(next.Index)) {
			if u, time := f.Network.other(edge, next.Index), max(-next.Key, anyone)+f.items[edge].duration; time < f.reached[u] {
				f.reached[u] = time
				f.frontier.Push(queue.Entry{Key: -time, Index: u})
			}
		}
	}
}

// value returns the objective at the forecast times, in its part from weights and
// its part from lateness, and the last of the times that a schedule must include.
func (f *forecast) value() (weighted, late, end float64) {
	if f.Network != nil {
		for v, weight := range f.Elements.Weights {
			if weight > 0 {
				weighted, end = weighted+weight*f.reached[v], max(end, f.reached[v])
			}
		}
		return weighted, 0, end
	}
	f.byFinish = f.byFinish[:0]
	for i, finish := range f.finish {
		it := &f.items[i]
		weighted, late, end = weighted+it.weight*finish, late+it.late*max(0, finish-it.due), max(end, finish)
		if f.Elements != nil {
			f.byFinish = append(f.byFinish, int32(i))
		}
	}
	slices.SortFunc(f.byFinish, func(a, b int32) int { return cmp.Compare(f.finish[a], f.finish[b]) })
	f.gains.reset(f.Elements)
	for _, item := range f.byFinish {
		weighted += f.finish[item] * f.gains.take(int(item))
	}
	return weighted, late, end
}

// atOutset returns the forecast before any item is placed.
func (m *Model) atOutset() *forecast {
	f, soonest := m.newForecast(), m.Soonest()
	f.extend(m.newClock(), func(it *item) float64 {
		if it.lane != none {
			return m.available[it.lane]
		}
		return soonest
	})
	return f
}

// Earliest returns the soonest that each item can finish or, in a network, that
// each vertex can be reached.
func (m *Model) Earliest() []float64 {
	f := m.atOutset()
	if m.Network != nil {
		return f.reached
	}
	return f.finish
}

// Floor implements [family.Staffed]. It is the better of two bounds on the part from
// weights, plus the lateness that no schedule avoids. One puts every item at its
// earliest finish. The other is that of Eastman, Even and Isaacs (1964), "Bounds for
// the optimal scheduling of n jobs on m processors":
//
//	OPT on m workers ≥ OPT on one / m + (m − 1) / 2m · Σ weight × duration.
//
// It holds with precedence too. One worker who is m times as fast can mimic the team
// by switching between items, at the same mean busy times, and joining up the pieces
// of an item never raises their weighted sum. For a cover only the first term is used.
func (m *Model) Floor(alone float64) float64 {
	weighted, late, _ := m.atOutset().value()
	own := 0.0
	for i := range m.items {
		own += m.items[i].weight * m.items[i].duration
	}
	if m.Network != nil {
		for v, weight := range m.Elements.Weights {
			if weight > 0 {
				own += weight * m.items[m.Network.Nearest.Of(v)[0]].duration
			}
		}
	}
	hands := float64(m.Hands())
	return max(weighted, m.info.TotalWeight*m.Soonest()+alone/hands+(hands-1)/(2*hands)*own) + late
}
