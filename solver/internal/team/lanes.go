package team

import (
	"math"
	"slices"
	"sort"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on weighted tardiness and on release dates, with 20 to 100
// jobs and 1 to 10 workers.
var (
	firstLaneMoves, mostLaneMoves = 50, 20_000 // in a cycle, for each job
	laneColdest, laneHottest      = 1.0 / 64, 1.0 / 2
	longestSegment                = 3
)

// A lane is one worker's jobs. Entry i of finish and cost is as of its first i jobs.
type lane struct {
	jobs         []int32
	finish, cost []float64
}

func (l *lane) total() float64 { return l.cost[len(l.jobs)] }

// A laneWalk improves a schedule of jobs that do not wait for each other. Its move
// exchanges two segments, of which one may be empty, within a lane or between two.
// So it has insertion, swap, Or-opt, CROSS exchange and the exchange of tails.
//
// See Taillard, Badeau, Gendreau, Guertin and Potvin (1997), "A tabu search heuristic
// for the vehicle routing problem with soft time windows".
type laneWalk struct {
	*Model
	anneal.Driver
	lanes   []lane
	current float64
	saved   schedule
	scratch []int32
	work    int
}

func (m *Model) annealLanes(run family.Run) {
	w, n := &laneWalk{Model: m, lanes: make([]lane, len(m.available))}, len(m.items)
	w.Driver = anneal.Driver{Run: run, Work: &w.work}
	w.Cycles(w, anneal.Schedule{First: firstLaneMoves * n, Longest: mostLaneMoves * n, Growth: 1.3, Coldest: laneColdest, Hottest: laneHottest})
}

func (w *laneWalk) Restart(int) (scale float64, ok bool) {
	best := w.byStart(w.Run.Schedule())
	for k, available := range w.available {
		w.lanes[k] = lane{finish: []float64{available}, cost: []float64{0}}
	}
	for i, job := range best.order {
		l := &w.lanes[best.lanes[i]]
		l.jobs = append(l.jobs, int32(job))
	}
	for k := range w.lanes {
		w.refresh(&w.lanes[k], 0)
	}
	w.sum()
	w.work += w.placingWork()
	return w.typicalChange(), w.Pay()
}

// typicalChange is about what it costs to delay a job by the length of another.
func (m *Model) typicalChange() float64 {
	duration, weight := 0.0, m.info.TotalWeight
	for i := range m.items {
		if duration += m.items[i].duration; m.items[i].due < never {
			weight += m.items[i].late
		}
	}
	return duration * weight / float64(len(m.items)) / float64(len(m.items))
}

func (w *laneWalk) sum() {
	w.current = 0
	for k := range w.lanes {
		w.current += w.lanes[k].total()
	}
	w.work += len(w.lanes)
}

// refresh works out a lane's times and costs from a position on.
func (w *laneWalk) refresh(l *lane, from int) {
	l.finish, l.cost = l.finish[:from+1], l.cost[:from+1]
	time, cost := l.finish[from], l.cost[from]
	for i := from; i < len(l.jobs); i++ {
		time, cost = w.do(l.jobs[i:i+1], time, cost)
		l.finish, l.cost = append(l.finish, time), append(l.cost, cost)
	}
	w.work += 3 * (len(l.jobs) - from)
}

// do returns the time and the cost after some more jobs.
func (w *laneWalk) do(jobs []int32, time, cost float64) (_, _ float64) {
	for _, job := range jobs {
		it := &w.items[job]
		time = later(time, it.release) + it.duration
		cost += it.cost(time)
	}
	w.work += 2 * len(jobs)
	return time, cost
}

// rest returns a lane's cost if its jobs from a position on follow at a time and a
// cost. If that exceeds the limit, or ends too late, it may return never instead.
func (w *laneWalk) rest(l *lane, from int, time, cost, limit float64) float64 {
	const stride = 4 // jobs between two looks at the limit
	for ; from < len(l.jobs); from += stride {
		if time >= l.finish[from] { // the jobs to come cost no less than they do now
			if least := cost + (l.total() - l.cost[from]); time == l.finish[from] {
				return least
			} else if least > limit {
				return never
			}
		}
		time, cost = w.do(l.jobs[from:min(from+stride, len(l.jobs))], time, cost)
	}
	if time > w.finishBy && len(l.jobs) > 0 {
		return never
	}
	return cost
}

func (w *laneWalk) Move(rule anneal.Rule) (length int) {
	rng := w.Run.Rand()
	w.work += 60
	bits := rng.Uint64()
	draw := func(n int) int { // takes 8 of the bits
		v := int(bits&255) * n >> 8
		bits >>= 8
		return v
	}
	size := func() int { return 1 + max(0, draw(2*longestSegment)-longestSegment) }
	a, b := &w.lanes[rng.IntN(len(w.lanes))], &w.lanes[rng.IntN(len(w.lanes))]
	if len(a.jobs) == 0 {
		return 1
	}
	i := rng.IntN(len(a.jobs))
	j := i
	if a != b {
		j = sort.SearchFloat64s(b.finish[1:], a.finish[i])
	}
	switch draw(4) {
	case 0:
		j = rng.IntN(len(b.jobs) + 1)
	case 1:
		j += draw(17) - 8
	default:
		j += draw(5) - 2
	}
	j = min(max(j, 0), len(b.jobs))
	iEnd, jEnd := min(i+size(), len(a.jobs)), j
	switch kind := draw(16); {
	case kind == 0 && a != b:
		iEnd, jEnd = len(a.jobs), len(b.jobs)
	case kind < 10:
		jEnd = min(j+size(), len(b.jobs))
	}
	if a != b {
		w.between(a, i, iEnd, b, j, jEnd, rule.Tolerance())
	} else if iEnd <= j {
		w.within(a, i, iEnd, j, jEnd, rule.Tolerance())
	} else if jEnd <= i {
		w.within(a, j, jEnd, i, iEnd, rule.Tolerance())
	}
	return 1
}

// within exchanges the segments [i, iEnd) and [j, jEnd) of a lane, if that adds no more than the tolerance.
func (w *laneWalk) within(l *lane, i, iEnd, j, jEnd int, tolerance float64) {
	time, cost := w.do(l.jobs[j:jEnd], l.finish[i], l.cost[i])
	time, cost = w.do(l.jobs[iEnd:j], time, cost)
	time, cost = w.do(l.jobs[i:iEnd], time, cost)
	if limit := l.total() + tolerance; w.rest(l, jEnd, time, cost, limit) <= limit {
		w.scratch = append(append(append(w.scratch[:0], l.jobs[j:jEnd]...), l.jobs[iEnd:j]...), l.jobs[i:iEnd]...)
		copy(l.jobs[i:], w.scratch)
		w.refresh(l, i)
		w.sum()
	}
}

// between does the same for segments of two lanes.
func (w *laneWalk) between(a *lane, i, iEnd int, b *lane, j, jEnd int, tolerance float64) {
	x, y := a.jobs[i:iEnd], b.jobs[j:jEnd]
	if assigned := func(job int32) bool { return w.items[job].lane != none }; w.pinned && (slices.ContainsFunc(x, assigned) || slices.ContainsFunc(y, assigned)) {
		return
	}
	aTime, aCost := w.do(y, a.finish[i], a.cost[i])
	bTime, bCost := w.do(x, b.finish[j], b.cost[j])
	if bTime > w.finishBy {
		return
	}
	// The lane that gains time goes first, so that the other can be given up early.
	limit := a.total() + b.total() + tolerance
	if aTime < a.finish[iEnd] {
		limit -= w.rest(a, iEnd, aTime, aCost, math.MaxFloat64)
		limit -= w.rest(b, jEnd, bTime, bCost, limit)
	} else {
		limit -= w.rest(b, jEnd, bTime, bCost, math.MaxFloat64)
		limit -= w.rest(a, iEnd, aTime, aCost, limit)
	}
	if limit >= 0 {
		w.scratch = append(w.scratch[:0], x...)
		a.jobs = slices.Replace(a.jobs, i, iEnd, y...)
		b.jobs = slices.Replace(b.jobs, j, jEnd, w.scratch...)
		w.refresh(a, i)
		w.refresh(b, j)
		w.sum()
	}
}

func (w *laneWalk) Objective() float64 { return w.current }

func (w *laneWalk) Save() {
	w.saved.order, w.saved.lanes = w.saved.order[:0], w.saved.lanes[:0]
	for k := range w.lanes {
		for _, job := range w.lanes[k].jobs {
			w.saved.order, w.saved.lanes = append(w.saved.order, int(job)), append(w.saved.lanes, int32(k))
		}
	}
	w.work += 2 * len(w.items)
}

func (w *laneWalk) Offer() {
	w.Run.OfferSchedule(w.saved.order, w.saved.workers(w.Model))
	w.work += w.placingWork()
}
