package team

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A Lead is the items that are placed before all others: those running, and then the
// first ones as listed. The first ones may have any workers, so what it comes to is
// that each worker begins with its share of the lead.
type Lead struct {
	Running []Running
	First   []int
}

// Running is an item that keeps a worker from time 0 for its remaining cost.
type Running struct {
	Item, Worker int
	Remaining    float64
}

// Items returns the lead as it is placed.
func (l Lead) Items() (items []int) {
	for _, r := range l.Running {
		items = append(items, r.Item)
	}
	return append(items, l.First...)
}

// setRunning ties the running items to their workers, and frees them of their releases.
func (m *Model) setRunning() error {
	for i, r := range m.Lead.Running {
		lane, err := m.lane(r.Worker, "state.running[%d].worker", i)
		it := &m.items[r.Item]
		switch {
		case err != nil:
			return err
		case it.lane != none && it.lane != lane:
			return family.Invalid(fmt.Sprintf("state.running[%d].worker", i), "%s is assigned to another worker; make the two agree", m.info.Describe(r.Item))
		case m.Network != nil && !slices.Contains(m.Elements.Serves.Of(r.Item), m.Network.Root):
			return family.Invalid(fmt.Sprintf("state.running[%d].item", i), "%s does not touch the root or a done edge that is joined to it", m.info.Describe(r.Item))
		}
		it.lane, it.release = lane, 0
	}
	return nil
}

// setLead makes every schedule begin with the lead. A worker who is running an item is
// there from time 0, and is then away until its time of being available.
func (m *Model) setLead() {
	if m.lead = m.Lead.Items(); len(m.lead) > 0 {
		m.rank = slices.Repeat([]int32{none}, len(m.items))
	}
	for i, item := range m.lead {
		if m.rank[item] = int32(i); i < len(m.Lead.Running) {
			lane := m.items[item].lane
			m.resumes, m.available[lane] = append(m.resumes, m.available[lane]), 0
		}
	}
}

func (m *Model) leads(item int) bool { return m.rank != nil && m.rank[item] != none }

// freeAfter returns when the worker is free who finishes the item at a place in the order.
func (m *Model) freeAfter(place int, finish float64) float64 {
	if place < len(m.resumes) {
		return max(finish, m.resumes[place])
	}
	return finish
}

// hoist moves the lead to the front of an order that has all of it. The first few
// items may have lanes, which go with them; the others get none.
func (m *Model) hoist(order []int, lanes []int32) ([]int, []int32) {
	if m.lead == nil {
		return order, lanes
	}
	hoisted, theirs := slices.Clone(m.lead), make([]int32, len(m.lead))
	for i, item := range order {
		lane := int32(none)
		if i < len(lanes) {
			lane = lanes[i]
		}
		if m.leads(item) {
			theirs[m.rank[item]] = lane
		} else {
			hoisted, theirs = append(hoisted, item), append(theirs, lane)
		}
	}
	return hoisted, theirs
}

// withLead adds to the start of an order those of the lead that it lacks.
func (m *Model) withLead(prefix []int) []int {
	listed := make([]bool, len(m.lead))
	for _, item := range prefix {
		if m.leads(item) {
			listed[m.rank[item]] = true
		}
	}
	prefix = slices.Clip(prefix)
	for i, item := range m.lead {
		if !listed[i] {
			prefix = append(prefix, item)
		}
	}
	return prefix
}

// checkLead refuses an order that lacks some of the lead, or in which a worker does not
// begin with its share of it. A result is sorted by finish, so no more can be asked.
func (m *Model) checkLead(order, workers []int) error {
	if all := m.withLead(order); len(all) > len(order) {
		return family.Invalid("order", "%s is missing, which is running or among the first", m.info.Describe(all[len(order)]))
	}
	if m.lead != nil && m.size == 1 {
		workers = append(slices.Clone(workers), make([]int, len(order)-len(workers))...)
	}
	latest := map[int]int{} // each worker's item so far
	for i := 0; m.lead != nil && i < len(workers); i++ {
		item := order[i]
		if before, busy := latest[workers[i]]; busy && m.leads(item) && (!m.leads(before) || m.rank[before] > m.rank[item]) {
			return family.Invalid(fmt.Sprintf("order[%d]", i), "%s is running or among the first, and must come before %s",
				m.info.Describe(item), m.info.Describe(before))
		}
		latest[workers[i]] = item
	}
	return nil
}

// deadlines returns the latest that each of the lead can finish, which is when it would
// if none began before those ahead of it had ended.
func (m *Model) deadlines() []float64 {
	c, latest, busy := m.newClock(), make([]float64, len(m.lead)), slices.Max(m.available)
	for i, item := range m.lead {
		if latest[i] = m.items[item].duration; i >= len(m.resumes) {
			latest[i] += max(busy, c.ready(item))
		}
		c.place(item, latest[i])
		busy = max(busy, m.freeAfter(i, latest[i]))
	}
	return latest
}
