package team

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// A schedule is some items as they were placed, each with its lane and start.
type schedule struct {
	order  []int
	lanes  []int32
	starts []float64
}

func (s *schedule) add(item int, lane int32, start float64) {
	s.order, s.lanes, s.starts = append(s.order, item), append(s.lanes, lane), append(s.starts, start)
}

func (s *schedule) workers(m *Model) []int {
	workers := make([]int, len(s.lanes))
	for i, lane := range s.lanes {
		workers[i] = m.worker(lane)
	}
	return workers
}

// overrun returns by how much the schedule's items pass the time to finish by, in sum.
func (s *schedule) overrun(m *Model) (sum float64) {
	for i, item := range s.order {
		sum += max(0, s.starts[i]+m.items[item].duration-m.finishBy)
	}
	return sum
}

// list is the list scheduler of Graham (1966), "Bounds for certain multiprocessing
// anomalies". It places the items of a feasible order in turn, each at the end of a
// lane and as early as those before it allow. The first few may have their lanes
// given. Any other goes where it must, or else on the lowest lane on which it starts
// soonest. The lead is placed first, wherever it stands.
func (m *Model) list(order []int, lanes []int32, available []float64) schedule {
	order, lanes = m.hoist(order, lanes)
	c, free, hosts := m.newClock(), newFreeTree(available), slices.Repeat([]int32{none}, m.groups)
	s := schedule{order: order, lanes: make([]int32, len(order)), starts: make([]float64, len(order))}
	for i, lane := range lanes {
		if group := m.items[order[i]].group; group != none && lane != none {
			hosts[group] = lane
		}
	}
	for i, item := range order {
		it, ready := &m.items[item], c.ready(item)
		lane := it.lane
		switch {
		case i < len(lanes) && lanes[i] != none:
			lane = lanes[i]
		case it.group != none && hosts[it.group] != none:
			lane = hosts[it.group]
		case lane == none:
			lane = free.first(ready)
		}
		if it.group != none {
			hosts[it.group] = lane
		}
		s.lanes[i], s.starts[i] = lane, max(ready, free.at(lane))
		c.place(item, s.starts[i]+it.duration)
		free.set(lane, m.freeAfter(i, c.finish[item]))
	}
	return s
}

// trace sorts a schedule by finish, with ties as they were placed, and values it. A
// search's ends with its last gain, or with its lead. It also returns the first position of the
// schedule whose item counts and finishes too late, or none.
func (m *Model) trace(s schedule, c *crew) (t family.Trace, overdue int) {
	n := len(s.order)
	finish := func(i int) float64 { return s.starts[i] + m.items[s.order[i]].duration }
	t = family.Trace{
		Order: make([]int, 0, n), Workers: make([]int, 0, n), Starts: make([]float64, 0, n), Spent: make([]float64, 0, n), Gained: make([]float64, 0, n),
	}
	var gains tally
	gains.reset(m.Elements)
	gained, overdue, leading := 0.0, none, len(m.lead)
	for _, i := range queue.Ranked(context.Background(), n, func(i int) float64 { return -finish(i) }) {
		if m.Network != nil && gains.open == 0 && leading == 0 {
			break
		}
		if i < len(m.lead) {
			leading--
		}
		item, end := s.order[i], finish(i)
		gain := gains.take(item)
		gained, t.Objective = gained+(m.items[item].weight+gain), t.Objective+(m.items[item].cost(end)+end*gain)
		t.Order, t.Workers, t.Starts = append(t.Order, item), append(t.Workers, c.worker(s.lanes[i])), append(t.Starts, s.starts[i])
		if t.Spent, t.Gained = append(t.Spent, end), append(t.Gained, gained); end > m.finishBy && (overdue == none || i < overdue) {
			overdue = i
		}
	}
	return t, overdue
}

// Place implements [family.Staffed].
func (m *Model) Place(order, workers []int) (family.Trace, error) {
	if err := m.checkOrder(order, workers); err != nil {
		return family.Trace{}, err
	}
	c := m.crew
	c.extraLane = maps.Clone(c.extraLane)
	lanes, err := m.checkWorkers(order, workers, &c)
	if err != nil {
		return family.Trace{}, err
	}
	s := m.list(order, lanes, c.available)
	t, overdue := m.trace(s, &c)
	if overdue != none {
		item := s.order[overdue]
		return t, family.Invalid(fmt.Sprintf("order[%d]", slices.Index(order, item)), "%s would finish at %v, but the team must finish by %v",
			m.info.Describe(item), s.starts[overdue]+m.items[item].duration, m.finishBy)
	}
	return t, nil
}

// checkOrder refuses an order that is not feasible for one worker, or does not keep to the lead.
func (m *Model) checkOrder(order, workers []int) error {
	if _, err := m.Alone.Trace(order); err != nil {
		return err
	}
	return m.checkLead(order, workers)
}

// checkWorkers returns the lanes of the workers of an order's first items.
func (m *Model) checkWorkers(order, workers []int, c *crew) (lanes []int32, err error) {
	lanes = make([]int32, len(workers))
	firsts := slices.Repeat([]int{none}, m.groups) // the position at which each group begins
	for i, worker := range workers {
		if lanes[i], err = c.lane(worker, "workers[%d]", i); err != nil {
			return nil, err
		}
		it := &m.items[order[i]]
		switch {
		case it.lane != none && it.lane != lanes[i]:
			return nil, family.Invalid(fmt.Sprintf("workers[%d]", i), "%s is assigned to another worker", m.info.Describe(order[i]))
		case it.group == none:
		case firsts[it.group] == none:
			firsts[it.group] = i
		case lanes[firsts[it.group]] != lanes[i]:
			return nil, family.Invalid(fmt.Sprintf("workers[%d]", i), "%s must have the same worker as %s",
				m.info.Describe(order[i]), m.info.Describe(order[firsts[it.group]]))
		}
	}
	return lanes, nil
}

// Settle implements [family.Staffed]. Where one predecessor or one end is enough,
// sorting by finish can put a better one ahead of an item, which then starts sooner.
func (m *Model) Settle(t family.Trace) family.Trace {
	for m.Precedence.Any || m.Network != nil {
		again, _ := m.Place(t.Order, t.Workers) // no item moves later, so it stays feasible
		if slices.Equal(again.Starts, t.Starts) && slices.Equal(again.Order, t.Order) {
			break
		}
		t = again
	}
	return t
}

// byStart returns the schedule of one of the solver's own traces, sorted by start.
func (m *Model) byStart(t family.Trace) (s schedule) {
	c := m.crew
	c.extraLane = maps.Clone(c.extraLane)
	spare := map[int]int32{} // a warm start may use workers without a lane, who take over idle ones
	used := make([]bool, len(m.available))
	for _, worker := range t.Workers {
		if lane, _ := c.lane(worker, "", 0); int(lane) < len(used) {
			used[lane] = true
		}
	}
	idle := 0
	for _, i := range queue.Ranked(context.Background(), len(t.Order), func(i int) float64 { return -t.Starts[i] }) {
		lane, _ := c.lane(t.Workers[i], "", 0)
		if int(lane) >= len(used) {
			if _, known := spare[t.Workers[i]]; !known {
				idle += slices.Index(used[idle:], false)
				spare[t.Workers[i]], used[idle] = int32(idle), true
			}
			lane = spare[t.Workers[i]]
		}
		s.add(t.Order[i], lane, t.Starts[i])
	}
	return s
}
