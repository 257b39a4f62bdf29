package team

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// widestBeam keeps the states of a hundred jobs within about 100 MB.
const widestBeam = 1 << 16

// What a beam takes for each unit of its width, and for each job more.
const beamState, beamJob = 600, 12

// A partial is a state of the beam: some jobs, each put on the worker that was free first.
type partial struct {
	cost    float64 // of the jobs, less their prizes
	promise float64 // what the beam is sorted by
	hash    uint64
	link
}

// A link leads to a partial from one with a job less.
type link struct{ parent, job int32 }

// A level holds the partials of so many jobs.
type level struct {
	partials []partial
	done     []uint64 // each one's set of jobs
	free     []int32  // each one's workers' times, in rising order
}

// A beam searches the schedules job by job, keeping the most promising partials. The
// cheapest paths bound what a partial has still to pay, and a job whose best moment
// has passed counts against it.
//
// See Ow and Morton (1988), "Filtered beam search in scheduling".
type beam struct {
	*paths
	words   int
	prize   float64   // of all the jobs
	regrets []float32 // for each moment and job, the least that starting it then or later adds to a path
	salts   []uint64
	whole   bool // no partial has been dropped for lack of room
}

// beamSearch reports whether the run goes on. If the beam was wide enough, it proves the optimum.
func (p *paths) beamSearch(width int) bool {
	n := len(p.jobs)
	b := &beam{paths: p, words: bitset.Words(n), regrets: make([]float32, n*int(p.horizon+2)), whole: true}
	for j := range p.jobs {
		b.prize, b.salts = b.prize+p.prizes[j], append(b.salts, rand.NewPCG(uint64(j), 1).Uint64())
		least := float32(math.MaxFloat32)
		for t := p.horizon; t >= 0; t-- {
			if job := &p.jobs[j]; t >= job.release && t+job.duration <= p.horizon {
				next, _ := p.follower(int32(j), t)
				least = min(least, float32(job.cost(t+job.duration)-p.prizes[j]+next.value-p.values[t]))
			}
			b.regrets[int(t)*n+j] = least
		}
		if p.work += 5 * int(p.horizon); !family.Meter(p.run.Spend).Pay(&p.work) {
			return false
		}
	}
	now, links := level{[]partial{{}}, make([]uint64, b.words), p.outsets}, make([][]link, n)
	for depth := range links {
		var going bool
		if now, going = b.extend(now, width); !going {
			return false
		}
		for _, partial := range now.partials {
			links[depth] = append(links[depth], partial.link)
		}
	}
	if len(now.partials) > 0 {
		best := slices.MinFunc(now.partials, func(a, b partial) int { return cmp.Compare(a.cost, b.cost) })
		order, at := make([]int, n), best.link
		for depth := n - 1; ; depth-- {
			if order[depth] = int(p.jobs[at.job].item); depth == 0 {
				break
			}
			at = links[depth-1][at.parent]
		}
		// Any choice among the workers that let a job start soonest is as good as the beam's.
		if s := p.list(order, nil, p.available); s.overrun(p.Model) == 0 {
			p.run.OfferSchedule(order, s.workers(p.Model))
		}
		if _, objective := p.run.Best(); objective > (best.cost+b.prize)*(1+rounding) {
			b.whole = false
		}
	}
	if b.whole {
		p.run.ProveOptimal()
	}
	return !b.whole
}

// extend returns the best partials with one more job.
func (b *beam) extend(from level, width int) (to level, going bool) {
	var children []partial
	n, m, threshold := len(b.jobs), len(b.outsets), never
	cutoff := b.run.Cutoff() + rounding*math.Abs(b.prize) - b.prize
	var open []int32
	for i, parent := range from.partials {
		done, free := bitset.Set(from.done[i*b.words:][:b.words]), from.free[i*m:][:m]
		others, limit := parent.cost, int32(math.MaxInt32)
		for _, t := range free[1:] {
			others += b.values[t]
		}
		open = open[:0]
		for j := range b.jobs {
			if !done.Has(j) {
				open, limit = append(open, int32(j)), min(limit, max(free[0], b.jobs[j].release)+b.jobs[j].duration)
			}
		}
		for _, j := range open {
			job := &b.jobs[j]
			start := max(free[0], job.release)
			end := start + job.duration
			if start >= limit || end > b.horizon {
				continue
			}
			own := job.cost(end) - b.prizes[j]
			promise := others + own + b.values[end]
			if promise >= cutoff {
				continue
			} else if promise >= threshold {
				b.whole = false
				continue
			}
			soonest := end
			if m > 1 {
				soonest = min(end, free[1])
			}
			regrets, regret := b.regrets[int(soonest)*n:][:n], float32(0)
			for _, k := range open {
				if k != j {
					regret += regrets[k]
				}
			}
			b.work += len(open) + 30
			if promise += min(float64(regret), math.MaxFloat32); promise >= threshold {
				b.whole = false
				continue
			}
			children = append(children, partial{parent.cost + own, promise, parent.hash + b.salts[j] + scatter(end) - scatter(free[0]), link{int32(i), j}})
			if len(children) >= 3*width {
				if children = b.winnow(from, children, width); len(children) == width {
					threshold = children[width-1].promise
				}
			}
		}
		if b.work += 2*n + 4*len(open) + 2*m; !family.Meter(b.run.Spend).Pay(&b.work) {
			return to, false
		}
	}
	to.partials = b.winnow(from, children, width)
	for _, child := range to.partials {
		to.done, to.free = b.state(from, child.link, to.done, to.free)
	}
	return to, true
}

func scatter(t int32) uint64 {
	x := uint64(t+1) * 0x9e3779b97f4a7c15 // the golden ratio, as in Fibonacci hashing
	return (x ^ x>>29) * x
}

// state appends the set and the times of the partial that a link leads to.
func (b *beam) state(from level, l link, done []uint64, free []int32) ([]uint64, []int32) {
	m, job := len(b.outsets), &b.jobs[l.job]
	done, free = append(done, from.done[int(l.parent)*b.words:][:b.words]...), append(free, from.free[int(l.parent)*m:][:m]...)
	bitset.Set(done[len(done)-b.words:]).Add(int(l.job))
	times := free[len(free)-m:]
	times[0] = max(times[0], job.release) + job.duration
	for k := 1; k < m && times[k] < times[k-1]; k++ {
		times[k], times[k-1] = times[k-1], times[k]
	}
	return done, free
}

// winnow keeps the most promising children, and the cheapest of any that are the same state.
func (b *beam) winnow(from level, children []partial, width int) []partial {
	b.work += 150 * len(children)
	slices.SortFunc(children, func(x, y partial) int {
		if x.promise != y.promise {
			return cmp.Compare(x.promise, y.promise)
		}
		return cmp.Compare(x.cost, y.cost)
	})
	kept, seen := children[:0], make(map[uint64]int, min(width, len(children)))
	var (
		done []uint64
		free []int32
	)
	for _, child := range children {
		if i, known := seen[child.hash]; known {
			if b.whole { // a proof may not rest on a hash
				done, free = b.state(from, child.link, done[:0], free[:0])
				done, free = b.state(from, kept[i].link, done, free)
				b.whole = slices.Equal(done[:b.words], done[b.words:]) && slices.Equal(free[:len(free)/2], free[len(free)/2:])
			}
			if child.cost < kept[i].cost {
				kept[i] = child
			}
		} else if len(kept) < width {
			seen[child.hash], kept = len(kept), append(kept, child)
		} else {
			b.whole = false
			break
		}
	}
	return kept
}
