package schedule

import (
	"math/bits"
	"sort"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// stems finds the densest stem of an in-forest: a free job and the next few jobs
// on its way to the root. The best stem is a densest block.
//
// Many long stems may share their jobs, so they are not walked. The forest is laid
// out as paths, each job continuing its largest predecessor, and a stem crosses
// O(log n) of them. An aligned run of 2^k places keeps the upper hull of its
// prefix sums, in which a binary search finds the best place to stop.
type stems struct {
	*sequence.Jobs
	jobAt   []int32
	placeOf []int32
	stops   bitset.Set // the places of free jobs, and those where a path starts
	freed   []bool
	hulls   map[[2]int32][]prefix // by first place and length

	root int32
	best prefix
}

// A prefix is the first few jobs of a run or a stem.
type prefix struct {
	duration, weight float64
	jobs             int32
}

func (p prefix) then(q prefix) prefix {
	return prefix{p.duration + q.duration, p.weight + q.weight, p.jobs + q.jobs}
}

func (p prefix) density() float64 { return family.Density(p.weight, p.duration) }

// shortestHull is the length below which a run is quicker to walk.
const shortestHull = 32

func newStems(jobs *sequence.Jobs) *stems {
	g, n := jobs.Graph, jobs.Graph.Len()
	s := &stems{
		Jobs: jobs, placeOf: make([]int32, n), stops: bitset.New(n + 1), freed: make([]bool, n), hulls: map[[2]int32][]prefix{},
	}
	size, largest := make([]int32, n), make([]int32, n) // largest counts from 1
	for _, job := range g.Topological {
		size[job]++
		for _, next := range g.Successors.Of(int(job)) {
			if size[next] += size[job]; largest[next] == 0 || size[job] > size[largest[next]-1] {
				largest[next] = job + 1
			}
		}
	}
	for leaf := range int32(n) {
		if largest[leaf] != 0 {
			continue
		}
		s.stops.Add(len(s.jobAt))
		for job, on := leaf, true; on; {
			s.placeOf[job], s.jobAt = int32(len(s.jobAt)), append(s.jobAt, job)
			next := g.Successors.Of(int(job))
			if on = len(next) > 0 && largest[next[0]] == job+1; on {
				job = next[0]
			}
		}
	}
	s.stops.Add(n)
	return s
}

func (s *stems) free(job int32) {
	s.freed[job] = true
	s.stops.Add(int(s.placeOf[job]))
}

func (s *stems) at(place int32) prefix {
	job := s.jobAt[place]
	return prefix{s.Durations[job], s.Weights[job], 1}
}

func (s *stems) densest(root int32) float64 {
	s.root, s.best = root, s.at(s.placeOf[root])
	var sum prefix
	for job := root; ; {
		place, end := s.placeOf[job], s.nextStop(s.placeOf[job])
		for place < end {
			length := min(int32(1)<<bits.TrailingZeros32(uint32(place)|1<<30), 1<<(bits.Len32(uint32(end-place))-1))
			if length < shortestHull {
				sum, length = sum.then(s.at(place)), 1
				s.consider(sum)
			} else {
				hull := s.hull(place, length)
				s.consider(sum.then(hull[tangent(sum, hull)]))
				sum = sum.then(hull[len(hull)-1])
			}
			place += length
		}
		next := s.Graph.Successors.Of(int(s.jobAt[end-1]))
		if len(next) == 0 || s.freed[next[0]] {
			return s.best.density()
		}
		job = next[0]
	}
}

func (s *stems) consider(stem prefix) {
	if stem.density() > s.best.density() {
		s.best = stem
	}
}

// nextStop returns the first stop after a place.
func (s *stems) nextStop(place int32) int32 {
	i := (place + 1) >> 6
	word := s.stops[i] &^ (1<<((place+1)&63) - 1)
	for word == 0 {
		i++
		word = s.stops[i]
	}
	return i<<6 | int32(bits.TrailingZeros64(word))
}

// hull returns the prefixes of a run that can be the densest end of some stem.
// From each to the next, the density falls. The last is the whole run.
func (s *stems) hull(first, length int32) []prefix {
	hull, known := s.hulls[[2]int32{first, length}]
	if known {
		return hull
	}
	// The run's first job, and then pieces that are each less dense than the one before.
	hull = append(hull, s.at(first))
	for place := first + 1; place < first+length; place++ {
		piece := s.at(place)
		for len(hull) > 1 && piece.density() >= hull[len(hull)-1].density() {
			piece, hull = hull[len(hull)-1].then(piece), hull[:len(hull)-1]
		}
		hull = append(hull, piece)
	}
	for i := 1; i < len(hull); i++ {
		hull[i] = hull[i-1].then(hull[i])
	}
	s.hulls[[2]int32{first, length}] = hull
	return hull
}

// tangent returns the point of a hull that is densest when it follows a prefix.
func tangent(before prefix, hull []prefix) int {
	return sort.Search(len(hull)-1, func(i int) bool {
		return before.then(hull[i+1]).density() <= before.then(hull[i]).density()
	})
}

func (s *stems) appendBlock(order []int) []int {
	order = append(order, int(s.root))
	for range s.best.jobs - 1 {
		order = append(order, int(s.Graph.Successors.Of(order[len(order)-1])[0]))
	}
	return order
}
