package team

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// Branch and bound comes first for problems of up to fewDecisions items, or vertices to
// reach. With up to someDecisions it gets hopefulWork, after the bounds. On random
// problems nearly all of the former end within a second, and about half of the latter.
const (
	fewDecisions, someDecisions = 10, 16
	hopefulWork                 = 5 * family.FixedWork
)

func (m *Model) decisions() int {
	if m.Network != nil {
		return min(len(m.items), len(m.Elements.Weights)-1)
	}
	return len(m.items)
}

// A branch is a partial schedule in a depth-first branch and bound. It places items
// in order of start, and chooses their workers too. Of the optimal schedules it is
// sure to meet one whose starts are lexicographically least, because it skips only these:
//
//   - a start before which another item could have been done entirely;
//   - of the workers that no waiting item is tied to, all but the first to be free,
//     since two such can exchange all that they have still to do;
//   - items that start together, other than in order of position;
//   - an edge to a vertex that another edge reaches, unless that one is of the lead and is slower.
type branch struct {
	*clock
	run      family.Run
	forecast *forecast
	schedule
	free  []float64
	hosts []int32 // the lane of each group that has begun
	ended bool
}

func (m *Model) newBranch(run family.Run) *branch {
	return &branch{
		clock: m.newClock(), run: run, forecast: m.newForecast(), free: slices.Clone(m.available), hosts: slices.Repeat([]int32{none}, m.groups),
	}
}

// branchAndBound reports whether it has proven that nothing beats the run's best schedule.
func (m *Model) branchAndBound(run family.Run) bool {
	b := m.newBranch(run)
	if b.begin(); !b.ended {
		run.ProveOptimal()
	}
	return !b.ended
}

// begin tries the workers for the next item of the lead.
func (b *branch) begin() {
	next := len(b.order)
	if next == len(b.lead) {
		b.explore(0)
		return
	}
	item, tied := b.lead[next], b.tiedLanes()
	var tried []float64 // the times of the workers that no item is tied to
	for lane, free := range b.free {
		own := b.laneOf(&b.items[item])
		if b.ended = b.ended || !b.run.Spend(len(b.items)); b.ended || own != none && own != int32(lane) {
			continue
		}
		if !slices.Contains(tied, int32(lane)) {
			if slices.Contains(tried, free) {
				continue
			}
			tried = append(tried, free)
		}
		if start := max(free, b.ready(item)); start+b.items[item].duration <= b.finishBy {
			b.descend(item, int32(lane), start)
		}
	}
}

// laneOf returns the lane that an item is tied to, or none.
func (b *branch) laneOf(it *item) int32 {
	if it.group != none {
		return b.hosts[it.group]
	}
	return it.lane
}

// bound returns a lower bound on the schedules that go on from a time, or never if none ends in time.
func (b *branch) bound(now float64) float64 {
	anyone := max(now, slices.Min(b.free))
	b.forecast.extend(b.clock, func(it *item) float64 {
		if lane := b.laneOf(it); lane != none {
			return max(now, b.free[lane])
		}
		return anyone
	})
	weighted, late, end := b.forecast.value()
	if end > b.finishBy {
		return never
	}
	if b.finishBy < never && b.Network == nil {
		room := 0.0
		for _, free := range b.free {
			room += max(0, b.finishBy*(1+rounding)-max(now, free))
		}
		for i, finish := range b.finish {
			if finish == never {
				room -= b.items[i].duration
			}
		}
		if room < 0 {
			return never
		}
	}
	return weighted + late
}

// open reports whether an item is still to be considered.
func (b *branch) open(item int) bool {
	if b.finish[item] < never || b.Network == nil {
		return b.finish[item] == never
	}
	u, v := b.reached[b.Network.Links[item].U], b.reached[b.Network.Links[item].V]
	return max(u, v) == never || b.lead != nil && (b.leads(item) || min(u, v)+b.items[item].duration < max(u, v))
}

func (b *branch) complete() bool {
	if b.Network == nil {
		return len(b.order) == len(b.items)
	}
	for v, weight := range b.Elements.Weights {
		if weight > 0 && b.reached[v] == never {
			return false
		}
	}
	return true
}

// explore tries the items that could start next, no sooner than now.
func (b *branch) explore(now float64) {
	if b.ended = !b.run.Spend(b.placingWork() / 5); b.ended || b.bound(now) >= b.run.Cutoff() {
		return
	}
	if b.complete() {
		// A forecast may count on edges that are not there, so this can be worse than the bound.
		b.run.OfferSchedule(b.order, b.workers(b.Model))
		if b.lead == nil { // otherwise another edge may yet overtake one of the lead
			return
		}
	}
	lanes := b.distinctLanes()
	// No item needs to start at or after the soonest that another could be out of the way.
	anyone, limit, instant := slices.Min(b.free), never, never
	for i := range b.items {
		it, free := &b.items[i], anyone
		if lane := b.laneOf(it); lane != none {
			free = b.free[lane]
		} else if it.group != none {
			continue
		}
		if start := max(now, free, b.ready(i)); b.open(i) && start+it.duration > start {
			limit = min(limit, start+it.duration)
		} else if b.open(i) {
			instant = min(instant, start)
		}
	}
	for i := range b.items {
		it, ready := &b.items[i], b.ready(i)
		for _, lane := range lanes {
			if tied := b.laneOf(it); b.ended || !b.open(i) || tied != none && tied != lane {
				continue
			}
			if start := max(now, ready, b.free[lane]); start < limit && start <= instant && start+it.duration <= b.finishBy && !b.outOfTurn(i, start) {
				b.descend(i, lane, start)
			}
		}
	}
}

// tiedLanes returns the lanes that an open item is tied to.
func (b *branch) tiedLanes() (lanes []int32) {
	for i := range b.items {
		if lane := b.laneOf(&b.items[i]); lane != none && b.open(i) && !slices.Contains(lanes, lane) {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

// distinctLanes returns those, and the first of the others to be free.
func (b *branch) distinctLanes() []int32 {
	lanes := b.tiedLanes()
	first := int32(none)
	for lane, free := range b.free {
		if (first == none || free < b.free[first]) && !slices.Contains(lanes, int32(lane)) {
			first = int32(lane)
		}
	}
	if first != none {
		lanes = append(lanes, first)
	}
	return lanes
}

// outOfTurn reports whether an item would start with the last one and belongs before
// it. Items that take no time come first, and may wait for each other.
func (b *branch) outOfTurn(item int, start float64) bool {
	last := len(b.order) - 1
	if last < len(b.lead) || b.starts[last] != start || b.finish[b.order[last]] == start {
		return false
	}
	return item < b.order[last] || start+b.items[item].duration == start
}

func (b *branch) descend(item int, lane int32, start float64) {
	it, free, depth := &b.items[item], b.free[lane], len(b.order)
	if it.group != none && b.hosts[it.group] == none {
		b.hosts[it.group] = lane
		defer func() { b.hosts[it.group] = none }()
	}
	if b.Network != nil {
		u, v := &b.reached[b.Network.Links[item].U], &b.reached[b.Network.Links[item].V]
		defer func(was, wasToo float64) { *u, *v = was, wasToo }(*u, *v)
	}
	b.add(item, lane, start)
	b.place(item, start+it.duration)
	if b.free[lane] = b.freeAfter(depth, b.finish[item]); depth < len(b.lead) {
		b.begin()
	} else {
		b.explore(start)
	}
	b.finish[item], b.free[lane] = never, free
	b.schedule = schedule{b.order[:depth], b.lanes[:depth], b.starts[:depth]}
}
