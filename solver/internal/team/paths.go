package team

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on weighted tardiness and on release dates, with 20 to 100 jobs.
const (
	keptHeads             = 4
	firstSteps, firstBeam = 25, 32 // of the prizes before the first beam, and its width
)

var jobPace = pace{first: 0.02, last: 0.001, patience: 30, blend: 0.1}

// A pass over more jobs times moments than this is too slow to converge within seconds.
const mostPathCells, mostUntimedPathCells = 4 << 20, 1 << 20

// paths relaxes a schedule of independent jobs whose times are multiples of a quantum.
// Each job has a prize instead of having to be done once, so each worker takes the
// cheapest path through time. A path may repeat a job, but it may not have two
// neighbours that would be better exchanged, which rules out most repeats.
//
// See Tanaka, Fujikuma and Araki (2009), "An exact algorithm for single-machine
// scheduling without machine idle time", and Pessoa, Uchoa, Poggi de Aragão and
// Rodrigues (2010), "Exact algorithm over an arc-time-indexed formulation for parallel
// machine scheduling problems".
type paths struct {
	*Model
	run     family.Run
	tick    float64
	jobs    []pathJob // by due date, which also breaks ties between neighbours
	outsets []int32   // when each worker is free, in rising order
	horizon int32     // some optimal schedule ends by then
	margin  float64   // the share by which an exchange must be better; 0 if costs are exact

	heads  []head    // for each moment, the first jobs of its cheapest paths, cheapest first
	values []float64 // for each moment, the cost of its cheapest path
	waits  []head    // for each moment, the cheapest path that starts later, or none
	prizes []float64
	work   int
}

// A pathJob has its times in ticks.
type pathJob struct {
	weight, due, late float64
	duration, release int32
	item              int32
}

func (j *pathJob) cost(finish int32) float64 {
	if over := float64(finish) - j.due; over > 0 {
		return j.weight*float64(finish) + j.late*over
	}
	return j.weight * float64(finish)
}

// A head is the start of a path, and its cost less its prizes.
type head struct {
	value float64
	job   int32 // none for a path without jobs
}

// newPaths returns nil if the relaxation does not apply, or is too large.
func (m *Model) newPaths(run family.Run) *paths {
	if m.waits != nil || m.pinned || m.lead != nil || slices.Min(m.Durations) == 0 {
		return nil
	}
	// No list schedule starts a job later than the others' work takes all the workers.
	longest, total, last := slices.Max(m.Durations), 0.0, slices.Max(m.available)
	for i := range m.items {
		total, last = total+m.items[i].duration, max(last, m.items[i].release)
	}
	tick := m.quantum()
	ticks := min(last+(total-longest)/float64(m.Hands())+longest, m.finishBy) / tick * (1 + rounding)
	if cells := ticks * float64(len(m.items)); cells > mostPathCells || cells > mostUntimedPathCells && !run.Timed() {
		return nil
	}
	p := &paths{Model: m, run: run, tick: tick, horizon: int32(ticks), margin: rounding}
	largest := 0.0
	for i := range m.items {
		it := &m.items[i]
		p.jobs = append(p.jobs, pathJob{it.weight * tick, it.due / tick, it.late * tick, int32(it.duration / tick), int32(it.release / tick), int32(i)})
		largest = max(largest, p.jobs[i].cost(p.horizon))
		if j := p.jobs[i]; !whole([]float64{j.weight, j.due, j.late}) {
			largest = never
		}
	}
	if largest < 1<<50 {
		p.margin = 0
	}
	slices.SortStableFunc(p.jobs, func(a, b pathJob) int { return cmp.Compare(a.due, b.due) })
	for _, available := range slices.Sorted(slices.Values(m.available)) {
		p.outsets = append(p.outsets, int32(min(available/tick, ticks)))
	}
	p.heads, p.values, p.waits = make([]head, keptHeads*int(p.horizon+1)), make([]float64, p.horizon+1), make([]head, p.horizon+1)
	return p
}

// solve improves the prizes and searches by them, in turn and ever longer.
// A job's first prize is what it costs in a relaxation with prices on time.
func (p *paths) solve(r *relaxation) {
	prizes := make([]float64, len(p.jobs))
	for j, job := range p.jobs {
		it := &p.items[job.item]
		prizes[j] = it.weight*(r.heads[job.item]+it.duration) + r.costsOf(int(job.item))[r.cells[job.item]]
	}
	a := newAscent(p.run, p, prizes, jobPace)
	for steps, width := firstSteps, firstBeam; width <= widestBeam; steps, width = 2*steps, 4*width {
		if !a.climb(steps) {
			return
		}
		if _, ok := p.evaluate(a.best, a.gradient); !ok || !family.Claim(p.run, "beam").Hold(width*(beamState+len(p.jobs)*beamJob)) || !p.beamSearch(width) {
			return
		}
	}
}

// follower returns the cheapest path that may follow a job that starts at a moment. If
// none of the kept heads may, the last of them stands for all that are dearer.
func (p *paths) follower(job, start int32) (_ head, waits bool) {
	j := &p.jobs[job]
	end := start + j.duration
	wait, heads := p.waits[end], p.heads[int(end)*keptHeads:][:keptHeads]
	for rank, h := range heads {
		if h.value >= wait.value {
			break
		}
		if p.work += 8; rank == keptHeads-1 {
			return h, false
		} else if h.job == job {
			continue
		}
		k := &p.jobs[h.job]
		if k.release > start {
			return h, false
		}
		asIs, exchanged := j.cost(end)+k.cost(end+k.duration), k.cost(start+k.duration)+j.cost(end+k.duration)
		if exchanged > asIs*(1-p.margin) || exchanged == asIs && job < h.job {
			return h, false
		}
	}
	return wait, true
}

// sweep finds the cheapest paths from every moment, last to first. A worker waits only
// to start a job at its release.
func (p *paths) sweep() bool {
	wait := head{0, none}
	for t := p.horizon; t >= 0; t-- {
		heads := p.heads[int(t)*keptHeads:][:keptHeads]
		for i := range heads {
			heads[i] = head{never, none}
		}
		p.waits[t] = wait
		worst := wait.value
		for i := range p.jobs {
			j := &p.jobs[i]
			end := t + j.duration
			if j.release > t || end > p.horizon {
				continue
			}
			own := j.cost(end) - p.prizes[i]
			if own+p.values[end] >= worst && j.release < t {
				continue
			}
			next, _ := p.follower(int32(i), t)
			h := head{own + next.value, int32(i)}
			if j.release == t && h.value < wait.value {
				wait = h
			}
			if h.value < worst {
				rank := keptHeads - 1
				for ; rank > 0 && heads[rank-1].value > h.value; rank-- {
					heads[rank] = heads[rank-1]
				}
				heads[rank] = h
				worst = min(worst, heads[keptHeads-1].value)
			}
		}
		p.values[t] = min(heads[0].value, p.waits[t].value)
		if p.work += 20 + 2*len(p.jobs); t%256 == 0 && !family.Meter(p.run.Spend).Pay(&p.work) {
			return false
		}
	}
	return true
}

func (p *paths) evaluate(prizes, gradient []float64) (float64, bool) {
	if p.prizes = prizes; !p.sweep() {
		return 0, false
	}
	bound, size := 0.0, 0.0
	for j, prize := range prizes {
		bound, size, gradient[j] = bound+prize, size+math.Abs(prize), 1
	}
	for _, t := range p.outsets {
		bound, size = bound+p.values[t], size+math.Abs(p.values[t])
		h, waits := p.heads[int(t)*keptHeads], false
		if h.value > p.values[t] {
			h, waits = p.waits[t], true
		}
		for h.job != none {
			j := &p.jobs[h.job]
			if waits {
				t = j.release
			}
			gradient[h.job]--
			size += math.Abs(prizes[h.job])
			h, waits = p.follower(h.job, t)
			t += j.duration
		}
	}
	return bound - cancellation*size, true
}

// step scales each job's move by its length, as its prize does.
func (p *paths) step(prizes, mean []float64, rise float64) {
	slope := 0.0
	for j, g := range mean {
		slope += g * g * float64(p.jobs[j].duration)
	}
	for j, g := range mean {
		if slope > 0 {
			prizes[j] += rise / slope * g * float64(p.jobs[j].duration)
		}
	}
}
