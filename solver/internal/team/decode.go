package team

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/queue"
)

// A decoder is the list scheduler for an inner loop. Its list holds tasks: the items
// or, in a network, the vertices, each reached by whichever edge gets there soonest.
// It reuses what it knows of the start of a list, and stops once the rest is idle work.
type decoder struct {
	*clock
	choice  []int32 // the lane chosen for each task, or none
	hosts   []int32 // the lane of each group
	seeking bool    // only the overrun counts
	free    []float64

	// Every schedule begins with the same placing of the lead, which is not in the list.
	opening schedule
	origin  step // what that costs
	outset  struct{ free, reached []float64 }

	last    []step // the steps that the clock holds
	gains   tally
	running queue.Heap // the items of a cover whose gain is not yet counted
	work    int
}

// A step is what became of a task. The sums include the steps before it.
type step struct {
	item, lane    int32 // none for a vertex that is passed over
	open          int32 // in a network, the weighted vertices still to reach
	finish        float64
	cost, overrun float64
}

// open places the lead, on the given lanes or none.
func (d *decoder) open(lanes []int32) {
	d.clock, d.last, d.origin, d.opening = d.newClock(), nil, step{}, d.list(d.lead, lanes, d.available)
	d.outset.free = slices.Clone(d.available)
	for i, item := range d.opening.order {
		it, finish := &d.items[item], d.opening.starts[i]+d.items[item].duration
		d.place(item, finish)
		d.outset.free[d.opening.lanes[i]], d.origin.cost = d.freeAfter(i, finish), d.origin.cost+it.cost(finish)
	}
	d.outset.reached, d.origin.overrun = slices.Clone(d.reached), d.opening.overrun(d.Model)
	if d.Elements != nil {
		d.origin.open = int32(d.Elements.weighty)
	}
}

// decode schedules a list, whose first tasks took the known steps. It returns the
// steps, in the room given, or false if the list is not feasible.
func (d *decoder) decode(tasks []int32, known, room []step) (_ []step, feasible bool) {
	d.forget()
	steps, at := room[:0], d.origin
	steps = append(steps, known...)
	for _, at = range steps {
		if at.item != none {
			d.place(int(at.item), at.finish)
			d.free[at.lane] = at.finish
		}
	}
	cover := d.Elements != nil && d.Network == nil
	if cover {
		d.gains.reset(d.Elements)
		d.running, d.work = d.running[:0], d.work+len(d.Elements.Needs)/8
		for _, item := range d.lead {
			d.running.Push(queue.Entry{Key: -d.finish[item], Index: int32(item)})
		}
	}
	feasible = true
	for _, task := range tasks[len(known):] {
		if d.Network != nil && at.open == 0 || cover && d.gains.open == 0 && d.waits == nil && d.finishBy == never {
			break
		}
		if at.item = task; d.Network != nil {
			at.item = d.entry(task)
		}
		if at.item == none && (d.Elements.Weights[task] == 0 || d.reached[task] < never) {
			if weight := d.Elements.Weights[task]; weight > 0 { // the lead reaches it
				at.cost, at.open = at.cost+weight*d.reached[task], at.open-1
			}
			steps = append(steps, at)
			continue
		}
		ready := never
		if at.item != none {
			ready = d.ready(int(at.item))
		}
		if feasible = ready < never; !feasible {
			break
		}
		it := &d.items[at.item]
		if at.lane = d.laneFor(task, it); at.lane == none {
			at.lane = d.tightest(ready)
		}
		at.finish = later(ready, d.free[at.lane]) + it.duration
		d.place(int(at.item), at.finish)
		if d.free[at.lane], at.cost = at.finish, at.cost+it.cost(at.finish); at.finish > d.finishBy {
			at.overrun += at.finish - d.finishBy
		}
		if cover && d.gains.open > 0 {
			d.running.Push(queue.Entry{Key: -at.finish, Index: at.item})
			at.cost += d.count(slices.Min(d.free))
		} else if d.Network != nil && d.Elements.Weights[task] > 0 {
			at.cost, at.open = at.cost+d.Elements.Weights[task]*at.finish, at.open-1
		}
		steps = append(steps, at)
	}
	if cover && feasible && len(steps) > 0 {
		steps[len(steps)-1].cost += d.count(never)
	}
	d.last = steps
	d.work += 2*len(steps) + (len(steps)-len(known))*(24+len(d.free)+2*len(d.Precedence.Arcs)/len(d.items))
	return steps, feasible
}

// forget takes the clock back to the lead.
func (d *decoder) forget() {
	copy(d.free, d.outset.free)
	for _, s := range d.last {
		if s.item != none {
			if d.finish[s.item] = never; d.Network != nil {
				link := &d.Network.Links[s.item]
				d.reached[link.U], d.reached[link.V] = d.outset.reached[link.U], d.outset.reached[link.V]
			}
		}
	}
}

// count returns the cost of the gains of the running items that finish by a time.
func (d *decoder) count(until float64) (cost float64) {
	for len(d.running) > 0 && -d.running[0].Key <= until && d.gains.open > 0 {
		next := d.running.Pop()
		cost += -next.Key * d.gains.take(int(next.Index))
		d.work += 30 + len(d.Elements.Serves.Of(int(next.Index)))
	}
	return cost
}

func (d *decoder) laneFor(task int32, it *item) int32 {
	switch {
	case !d.pinned:
		return none
	case it.group != none:
		return d.hosts[it.group]
	case it.lane != none:
		return it.lane
	}
	return d.choice[task]
}

// tightest returns, of the lanes on which an item starts soonest, the one that it
// leaves idle for the least time.
func (d *decoder) tightest(ready float64) int32 {
	first, best := 0, none
	for lane, free := range d.free {
		if free < d.free[first] {
			first = lane
		}
		if free <= ready && (best == none || free > d.free[best]) {
			best = lane
		}
	}
	if best == none {
		return int32(first)
	}
	return int32(best)
}

// entry returns the edge that would reach a vertex soonest, or none if there is none or the lead is as soon.
func (d *decoder) entry(v int32) int32 {
	best, soonest, anyone := int32(none), d.reached[v], slices.Min(d.free)
	for _, edge := range d.Network.Nearest.Of(int(v)) {
		it := &d.items[edge]
		if anyone+it.duration >= soonest {
			break
		}
		start := later(anyone, d.reached[d.Network.other(edge, v)])
		if it.group != none {
			start = later(start, d.free[d.hosts[it.group]])
		}
		if d.work += 4; start+it.duration < soonest && d.finish[edge] == never {
			best, soonest = edge, start+it.duration
		}
	}
	return best
}
