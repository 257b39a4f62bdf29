package sequence

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/closure"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// sidney yields the blocks of the Sidney decomposition, densest first. Some
// optimal order runs them one after another, and any such order is within a factor
// of 2.
//
// A minimum cut splits a set of jobs into those in blocks denser than the set
// itself and the others. The denser side is split first, so that blocks stream.
//
// See Sidney (1975), "Decomposition algorithms for single-machine sequencing with
// precedence relations and deferral costs".
type sidney struct {
	*Jobs
	network *closure.Network
	pending [][]int32   // sets of blocks; the densest is last
	tied    lists.Lists // blocks of one density
	yielded int         // how many of them have gone
	place   []int32     // in the input order
	builder blockBuilder
	found   lists.Lists
}

// newSidney takes the feasible order that is nearest to the input order.
func newSidney(j *Jobs, order []int) *sidney {
	s := &sidney{Jobs: j, place: make([]int32, j.Graph.Len())}
	useful := j.Graph.Useful(func(job int) bool { return j.Weights[job] > 0 })
	var jobs []int32
	for place, job := range order {
		if s.place[job] = int32(place); useful[job] {
			jobs = append(jobs, int32(job))
		}
	}
	if len(jobs) > 0 {
		s.pending = append(s.pending, jobs)
	} else {
		j.blocks.Store(&s.found)
	}
	return s
}

func (s *sidney) next(ctx context.Context, order []int) []int {
	going := family.Until(ctx)
	for s.yielded == s.tied.Len() {
		if len(s.pending) == 0 || !s.split(going) {
			return order
		}
	}
	jobs := s.tied.Of(s.yielded)
	s.yielded++
	slices.SortFunc(jobs, func(a, b int32) int { return int(s.place[a] - s.place[b]) })
	if len(jobs) > 2 {
		b := s.builder.build(s.Jobs, jobs)
		b.arrange(going)
		jobs = b.ordered()
	}
	s.found.Append(jobs)
	if s.yielded == s.tied.Len() && len(s.pending) == 0 && ctx.Err() == nil {
		s.blocks.Store(&s.found)
	}
	for _, job := range jobs {
		order = append(order, int(job))
	}
	return order
}

// split cuts the densest pending set in two, or finds that its blocks are all tied.
func (s *sidney) split(going family.Meter) bool {
	if s.network == nil {
		s.network = closure.New(s.Graph.Predecessors)
	}
	if !going(0) {
		return false
	}
	set := s.pending[len(s.pending)-1]
	s.pending = s.pending[:len(s.pending)-1]
	duration, weight := s.totals(set)
	// Each job is worth its weight less its duration at the set's density, in
	// units that keep whole numbers exact and other numbers from losing their sign.
	scale := closure.Scale(4 * weight * duration)
	value := func(job int32) int64 {
		v := (s.Weights[job]*duration - s.Durations[job]*weight) * scale
		return int64(math.Copysign(math.Ceil(math.Abs(v)), v))
	}
	if !s.network.Solve(set, value, going) {
		return false
	}

	var rest []int32
	denser := slices.DeleteFunc(set, func(job int32) bool {
		if !s.network.Chosen(job) {
			rest = append(rest, job)
		}
		return !s.network.Chosen(job)
	})
	if len(denser) > 0 && len(rest) > 0 {
		s.pending = append(s.pending, rest, denser)
	} else {
		s.tied, s.yielded = s.network.Ties(append(denser, rest...)), 0
	}
	return true
}

func (j *Jobs) totals(jobs []int32) (duration, weight float64) {
	for _, job := range jobs {
		duration += j.Durations[job]
		weight += j.Weights[job]
	}
	return duration, weight
}

// blockBound is the least that a Sidney block can cost if it starts at time 0:
// no prefix of it is denser than the whole.
func (j *Jobs) blockBound(jobs []int32) float64 {
	duration, weight := j.totals(jobs)
	bound := weight * duration / 2
	for _, job := range jobs {
		bound += j.Weights[job] * j.Durations[job] / 2
	}
	return bound
}

func (j *Jobs) sidneyBound(blocks lists.Lists) float64 {
	bound, start := 0.0, 0.0
	for i := range blocks.Len() {
		duration, weight := j.totals(blocks.Of(i))
		bound += weight*start + j.blockBound(blocks.Of(i))
		start += duration
	}
	return bound
}
