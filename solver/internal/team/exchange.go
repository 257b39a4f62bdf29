package team

import (
	"math"
	"slices"
)

// A lane is one worker's jobs. Entry i of the other lists is as of its first i jobs.
type lane struct {
	jobs         []int32
	finish, cost []float64
	slope        []float64 // what their cost rises by, at first, for each unit of delay
}

func (l *lane) total() float64 { return l.cost[len(l.jobs)] }

// A spot is where a job stands.
type spot struct {
	lane          *lane
	index         int
	late, touched bool
}

// An exchange swaps the segments [i, iEnd) of a and [j, jEnd) of b, of which one may
// be empty. So it may be an insertion, a swap, an Or-opt move or an exchange of tails.
//
// See Taillard, Badeau, Gendreau, Guertin and Potvin (1997), "A tabu search heuristic
// for the vehicle routing problem with soft time windows", where it is the CROSS exchange.
type exchange struct {
	a, b             *lane
	i, iEnd, j, jEnd int
}

// An exchanger is a schedule of jobs that do not wait for each other, as a lane for each worker.
type exchanger struct {
	*Model
	lanes   []lane
	spots   []spot
	packed  bool // no job has a release, so no worker waits
	current float64
	touched []int32    // the jobs whose neighbours or lateness have changed
	log     []exchange // how to undo the exchanges since it was last emptied
	scratch []int32
	work    int
}

func (m *Model) newExchanger() *exchanger {
	return &exchanger{
		Model: m, lanes: make([]lane, len(m.available)), spots: make([]spot, len(m.items)),
		packed: !slices.ContainsFunc(m.Releases, func(release float64) bool { return release > 0 }),
	}
}

// load takes a schedule that is sorted by start, and touches all its jobs.
func (x *exchanger) load(s schedule) {
	for k, available := range x.available {
		x.lanes[k] = lane{finish: []float64{available}, cost: []float64{0}, slope: []float64{0}}
	}
	for i, job := range s.order {
		l := &x.lanes[s.lanes[i]]
		l.jobs = append(l.jobs, int32(job))
		x.touch(int32(job))
	}
	for k := range x.lanes {
		x.refresh(&x.lanes[k], 0)
	}
	x.sum()
}

func (x *exchanger) touch(job int32) {
	if !x.spots[job].touched {
		x.spots[job].touched, x.touched = true, append(x.touched, job)
	}
}

func (x *exchanger) sum() {
	x.current = 0
	for k := range x.lanes {
		x.current += x.lanes[k].total()
	}
	x.work += len(x.lanes)
}

// refresh works out a lane's lists from a position on.
func (x *exchanger) refresh(l *lane, from int) {
	l.finish, l.cost, l.slope = l.finish[:from+1], l.cost[:from+1], l.slope[:from+1]
	time, cost, slope := l.finish[from], l.cost[from], l.slope[from]
	for i := from; i < len(l.jobs); i++ {
		it, at := &x.items[l.jobs[i]], &x.spots[l.jobs[i]]
		time = later(time, it.release) + it.duration
		late := time > it.due
		if cost, slope = cost+it.cost(time), slope+it.weight; late {
			slope += it.late
		}
		if late != at.late {
			x.touch(l.jobs[i])
		}
		at.lane, at.index, at.late = l, i, late
		l.finish, l.cost, l.slope = append(l.finish, time), append(l.cost, cost), append(l.slope, slope)
	}
	x.work += 10 * (len(l.jobs) - from)
}

// do returns the time and the cost after some more jobs.
func (x *exchanger) do(jobs []int32, time, cost float64) (_, _ float64) {
	for _, job := range jobs {
		it := &x.items[job]
		time = later(time, it.release) + it.duration
		cost += it.cost(time)
	}
	x.work += 3 * len(jobs)
	return time, cost
}

// rest returns a lane's cost if its jobs from a position on follow at a time and a
// cost. It returns never if they end too late, and may if they exceed the limit.
func (x *exchanger) rest(l *lane, from int, time, cost, limit float64) float64 {
	const stride = 4 // jobs between two looks at the limit
	for ; from < len(l.jobs); from += stride {
		if time >= l.finish[from] { // the jobs to come cost no less than they do now
			if least := cost + (l.total() - l.cost[from]); time == l.finish[from] {
				return least
			} else if least > limit {
				return never
			}
		}
		time, cost = x.do(l.jobs[from:min(from+stride, len(l.jobs))], time, cost)
	}
	if time > x.finishBy {
		return never
	}
	return cost
}

// try makes an exchange if its segments are apart and it adds no more than the tolerance.
func (x *exchanger) try(e exchange, tolerance float64) bool {
	if e.a == e.b && e.jEnd <= e.i {
		e.i, e.iEnd, e.j, e.jEnd = e.j, e.jEnd, e.i, e.iEnd
	}
	if x.work += 20; e.a == e.b && (e.iEnd > e.j || !x.within(e, tolerance)) || e.a != e.b && !x.between(e, tolerance) {
		return false
	}
	x.log = append(x.log, x.apply(e))
	return true
}

// within reports whether an exchange in one lane adds no more than the tolerance.
// Where no worker waits, the jobs in between all shift alike. Their costs are convex,
// so their slopes rule out most exchanges in constant time.
func (x *exchanger) within(e exchange, tolerance float64) bool {
	l := e.a
	time, cost := x.do(l.jobs[e.j:e.jEnd], l.finish[e.i], l.cost[e.i])
	if x.packed {
		shift := time - l.finish[e.iEnd]
		_, least := x.do(l.jobs[e.i:e.iEnd], max(0, l.finish[e.j]+shift), cost+l.cost[e.j]-l.cost[e.iEnd]+shift*(l.slope[e.j]-l.slope[e.iEnd]))
		if least-l.cost[e.jEnd] > tolerance {
			return false
		}
	}
	time, cost = x.do(l.jobs[e.iEnd:e.j], time, cost)
	time, cost = x.do(l.jobs[e.i:e.iEnd], time, cost)
	return x.rest(l, e.jEnd, time, cost, l.total()+tolerance)-l.total() <= tolerance
}

// between does the same for two lanes.
func (x *exchanger) between(e exchange, tolerance float64) bool {
	a, b := e.a, e.b
	out, in := a.jobs[e.i:e.iEnd], b.jobs[e.j:e.jEnd]
	assigned := func(job int32) bool { return x.items[job].lane != none }
	if x.pinned && (slices.ContainsFunc(out, assigned) || slices.ContainsFunc(in, assigned)) {
		return false
	}
	aTime, aCost := x.do(in, a.finish[e.i], a.cost[e.i])
	bTime, bCost := x.do(out, b.finish[e.j], b.cost[e.j])
	least := func(l *lane, from int, time, cost float64) float64 {
		return cost - l.cost[from] + (time-l.finish[from])*(l.slope[len(l.jobs)]-l.slope[from])
	}
	if x.packed && least(a, e.iEnd, aTime, aCost)+least(b, e.jEnd, bTime, bCost) > tolerance {
		return false
	}
	// The lane that gains time goes first, so that the other can be given up early.
	limit := a.total() + b.total() + tolerance
	if aTime < a.finish[e.iEnd] {
		limit -= x.rest(a, e.iEnd, aTime, aCost, math.MaxFloat64)
		limit -= x.rest(b, e.jEnd, bTime, bCost, limit)
	} else {
		limit -= x.rest(b, e.jEnd, bTime, bCost, math.MaxFloat64)
		limit -= x.rest(a, e.iEnd, aTime, aCost, limit)
	}
	return limit >= 0
}

// apply makes an exchange, and returns the one that undoes it.
func (x *exchanger) apply(e exchange) (undo exchange) {
	a, b := e.a, e.b
	for _, job := range a.jobs[max(e.i-1, 0):min(e.iEnd+1, len(a.jobs), e.i+longestSegment)] {
		x.touch(job)
	}
	for _, job := range b.jobs[max(e.j-1, 0):min(e.jEnd+1, len(b.jobs), e.j+longestSegment)] {
		x.touch(job)
	}
	out, in := e.iEnd-e.i, e.jEnd-e.j
	if a == b {
		x.scratch = append(append(append(x.scratch[:0], a.jobs[e.j:e.jEnd]...), a.jobs[e.iEnd:e.j]...), a.jobs[e.i:e.iEnd]...)
		copy(a.jobs[e.i:], x.scratch)
		undo = exchange{a, a, e.i, e.i + in, e.jEnd - out, e.jEnd}
	} else {
		x.scratch = append(x.scratch[:0], a.jobs[e.i:e.iEnd]...)
		a.jobs = slices.Replace(a.jobs, e.i, e.iEnd, b.jobs[e.j:e.jEnd]...)
		b.jobs = slices.Replace(b.jobs, e.j, e.jEnd, x.scratch...)
		x.refresh(b, e.j)
		undo = exchange{a, b, e.i, e.i + in, e.j, e.j + out}
	}
	x.refresh(a, e.i)
	x.sum()
	return undo
}

// undo takes back the exchanges in the log.
func (x *exchanger) undo() {
	for _, e := range slices.Backward(x.log) {
		x.apply(e)
	}
	for _, job := range x.touched {
		x.spots[job].touched = false
	}
	x.touched = x.touched[:0]
}
