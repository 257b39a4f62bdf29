package team

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// dispatch is the parallel generation scheme: whenever a worker is free, it takes the
// ready item that comes first in the priorities, its own items before any others.
// Groups keep the workers that they have in the given trace. If ctx ends, it lists the trace.
//
// See Kolisch (1996), "Serial and parallel resource-constrained project scheduling
// methods revisited".
func (m *Model) dispatch(ctx context.Context, like family.Trace, priorities []int) (s schedule) {
	var (
		c            = m.newClock()
		rank         = slices.Repeat([]int32{none}, len(m.items)) // none, unless the item is yet to be ready
		hosts        = make([]int32, m.groups)
		idle         = make([]bool, len(m.available))
		own          = make([]queue.Heap, len(m.available))
		shared       queue.Heap
		events, pool queue.Heap // an event is an item that is ready, or the complement of a lane that is free
		woken        []int32
		waiting      []int32
		opened       = make([]bool, len(c.reached))
	)
	if m.groups > 0 {
		earlier := m.byStart(like)
		for i, item := range earlier.order {
			if group := m.items[item].group; group != none {
				hosts[group] = earlier.lanes[i]
			}
		}
	}
	if m.waits != nil {
		waiting = m.Graph.Waiting()
	}
	announce := func(item int32) {
		if rank[item] != none && (waiting == nil || waiting[item] == 0) {
			if ready := c.ready(int(item)); ready < never {
				events.Push(queue.Entry{Key: -ready, Index: item})
			}
		}
	}
	begin := func(item int, lane int32, now float64) {
		c.place(item, now+m.items[item].duration)
		s.add(item, lane, now)
		idle[lane] = false
		events.Push(queue.Entry{Key: -c.finish[item], Index: ^lane})
		if m.waits != nil {
			for _, next := range m.Graph.Successors.Of(item) {
				waiting[next]--
				announce(next)
			}
		} else if m.Network != nil {
			for _, v := range m.Elements.Serves.Of(item) {
				if c.reached[v] == c.finish[item] && !opened[v] {
					opened[v] = true
					for _, edge := range m.Network.Nearest.Of(int(v)) {
						announce(edge)
					}
				}
			}
		}
	}
	for i, item := range priorities {
		rank[item] = int32(i)
		announce(int32(item))
	}
	for lane, available := range m.available {
		events.Push(queue.Entry{Key: -available, Index: ^int32(lane)})
	}
	for len(events) > 0 && ctx.Err() == nil {
		now := -events[0].Key
		for woken = woken[:0]; len(events) > 0 && -events[0].Key <= now; {
			at := events.Pop().Index
			if at < 0 {
				idle[^at], woken = true, append(woken, ^at)
				pool.Push(queue.Entry{Index: ^at})
			} else if it := &m.items[at]; rank[at] != none {
				line, lane := &shared, it.lane
				if it.group != none {
					lane = hosts[it.group]
				}
				if lane != none {
					line, woken = &own[lane], append(woken, lane)
				}
				line.Push(queue.Entry{Index: rank[at]})
				rank[at] = none
			}
		}
		for _, lane := range woken {
			if idle[lane] && len(own[lane]) > 0 {
				begin(priorities[own[lane].Pop().Index], lane, now)
			}
		}
		for len(shared) > 0 && len(pool) > 0 {
			if lane := pool.Pop().Index; idle[lane] {
				begin(priorities[shared.Pop().Index], lane, now)
			}
		}
	}
	if len(s.order) < len(priorities) {
		return m.byStart(like)
	}
	return m.list(s.order, s.lanes, m.available)
}

// byUrgency sorts the items of an order by their latest starts, which is the
// critical path rule. Those that have all the time they need keep their order.
func (m *Model) byUrgency(ctx context.Context, order []int, deadline func(*item) float64) []int {
	latest := make([]float64, len(m.items))
	for i := range m.items {
		latest[i] = deadline(&m.items[i])
	}
	for _, item := range slices.Backward(order) {
		if latest[item] -= m.items[item].duration; m.waits != nil {
			for _, w := range m.waits[item] {
				latest[w.before] = min(latest[w.before], latest[item]-w.lag)
			}
		}
	}
	sorted := queue.Ranked(ctx, len(order), func(i int) float64 { return -latest[order[i]] })
	for place, i := range sorted {
		sorted[place] = order[i]
	}
	return sorted
}
