package team

import (
	"math"
	"sort"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on weighted tardiness and on release dates, with 20 to 100
// jobs and 1 to 10 workers.
const (
	firstLaneWork, mostLaneWork = 5000, 1_000_000 // in a cycle, for each job
	laneColdest, laneHottest    = 1.0 / 1024, 1.0 / 8
	mostKicks, longestSegment   = 3, 3
	// A descent looks at so many lanes, and so far along each: less far where workers
	// wait, since an exchange then takes longer to rule out.
	lanesSeen, packedReach, waitingReach = 16, 100, 4
	// A descent ends after so many looks for each job, should rounding keep it going.
	mostLooks = 10
)

// A laneWalk is an iterated local search: a few random exchanges, and then a descent
// among the jobs that they have touched.
//
// See den Besten, Stützle and Dorigo (2001), "Design of iterated local search
// algorithms: an example application to the single machine total weighted tardiness problem".
type laneWalk struct {
	*exchanger
	anneal.Driver
	saved schedule
}

func (m *Model) annealLanes(run family.Run) {
	x, n := m.newExchanger(), len(m.items)
	w := &laneWalk{exchanger: x, Driver: anneal.Driver{Run: run, Work: &x.work}}
	w.Cycles(w, anneal.Schedule{First: firstLaneWork * n, Longest: mostLaneWork * n, Growth: 1.3, Coldest: laneColdest, Hottest: laneHottest})
}

func (w *laneWalk) Restart(int) (scale float64, ok bool) {
	w.load(w.byStart(w.Run.Schedule()))
	w.work += w.placingWork()
	w.settle()
	return w.typicalChange(), true
}

// typicalChange is about what it costs to delay a job by the length of another.
func (m *Model) typicalChange() float64 {
	duration, n := 0.0, float64(len(m.items))
	for _, d := range m.Durations {
		duration += d
	}
	return duration / n * m.delayPrice() / n
}

// delayPrice is the most that it can cost to delay everything by a unit of time.
func (m *Model) delayPrice() float64 {
	price := m.info.TotalWeight
	for i := range m.items {
		if m.items[i].due < never {
			price += m.items[i].late
		}
	}
	return price
}

func (w *laneWalk) Move(rule anneal.Rule) (length int) {
	before := w.current
	w.log = w.log[:0]
	for range 1 + w.Run.Rand().IntN(mostKicks) {
		w.kick()
	}
	if length = w.settle(); w.current > before+rule.Tolerance() {
		w.undo()
	}
	return length
}

// kick makes a random exchange, most often of jobs that run at about the same time.
func (w *laneWalk) kick() {
	rng := w.Run.Rand()
	at, b := w.spots[rng.IntN(len(w.spots))], &w.lanes[rng.IntN(len(w.lanes))]
	a, i, j := at.lane, at.index, sort.SearchFloat64s(b.finish[1:], at.lane.finish[at.index])
	if reach := [...]int{2, 2, 8, len(b.jobs)}[rng.IntN(4)]; len(b.jobs) > 0 {
		low, high := max(0, j-reach), min(len(b.jobs), j+reach)
		j = low + rng.IntN(high-low+1)
	}
	size := func() int { return 1 + max(0, rng.IntN(2*longestSegment)-longestSegment) }
	e := exchange{a, b, i, min(i+size(), len(a.jobs)), j, j}
	if kind := rng.IntN(16); kind == 0 && a != b {
		e.iEnd, e.jEnd = len(a.jobs), len(b.jobs)
	} else if kind < 10 {
		e.jEnd = min(j+size(), len(b.jobs))
	}
	w.work += 100
	w.try(e, math.MaxFloat64/2)
}

// settle looks at the touched jobs, in random order, until none is left. It returns the work.
func (w *laneWalk) settle() (work int) {
	for looks := 0; len(w.touched) > 0 && looks < mostLooks*len(w.items); looks++ {
		k, last := w.Run.Rand().IntN(len(w.touched)), len(w.touched)-1
		job := w.touched[k]
		w.touched[k], w.touched, w.spots[job].touched = w.touched[last], w.touched[:last], false
		w.descend(job)
		if work += w.work; !w.Pay() {
			break
		}
	}
	return work + w.work
}

// descend makes the first exchange of a job that lowers the cost, if there is one.
func (w *laneWalk) descend(job int32) {
	a, i, rng := w.spots[job].lane, w.spots[job].index, w.Run.Rand()
	tolerance, first, reach := -1e-11*w.current, rng.IntN(len(w.lanes)), waitingReach
	if w.packed {
		reach = packedReach
	}
	for k := range min(len(w.lanes), lanesSeen) {
		b := &w.lanes[(first+k)%len(w.lanes)]
		at := sort.SearchFloat64s(b.finish[1:], a.finish[i])
		for j := max(0, at-1); j <= min(len(b.jobs), at+1) && a != b; j++ {
			for _, ends := range [...][2]int{{len(a.jobs), len(b.jobs)}, {i + 2, j + 1}, {i + 1, j + 2}, {i + 2, j + 2}} {
				if ends[0] <= len(a.jobs) && ends[1] <= len(b.jobs) && w.try(exchange{a, b, i, ends[0], j, ends[1]}, tolerance) {
					return
				}
			}
		}
		from, to := max(0, at-reach), min(len(b.jobs), at+reach)
		j := from + rng.IntN(to-from+1)
		for range to - from + 1 {
			if j++; j > to {
				j = from
			}
			if w.try(exchange{a, b, i, i + 1, j, j}, tolerance) || j < len(b.jobs) && w.try(exchange{a, b, i, i + 1, j, j + 1}, tolerance) {
				return
			}
		}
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
