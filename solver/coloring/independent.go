package coloring

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// promise rates a vertex as a member of a heavy independent set.
func (g *network) promise(v int32) float64 { return g.weights[v] / float64(g.degree(v)+1) }

// A stableSet is an independent set under local search.
type stableSet struct {
	g       *network
	in      []bool
	against []float64 // the weight of each vertex's neighbours in the set
	weight  float64
	work    int
}

func newStableSet(g *network) *stableSet {
	return &stableSet{g: g, in: make([]bool, g.len()), against: make([]float64, g.len())}
}

// force adds a vertex and removes its neighbours.
func (s *stableSet) force(v int32) {
	s.in[v] = true
	s.weight += s.g.weights[v]
	s.work += 20 + 2*s.g.degree(v)
	for _, u := range s.g.around(v) {
		if s.against[u] += s.g.weights[v]; !s.in[u] {
			continue
		}
		weight := s.g.weights[u]
		s.in[u] = false
		s.weight -= weight
		s.work += 20 + s.g.degree(u)
		for _, t := range s.g.around(u) {
			s.against[t] -= weight
		}
	}
}

// sweep offers each vertex a place in the set, and reports whether to go on.
func (s *stableSet) sweep(temperature float64, random *noise, spend family.Meter) bool {
	for v, weight := range s.g.weights {
		if s.against[v]-weight < temperature*(random.next()-0.5) && !s.in[v] {
			if s.force(int32(v)); s.work > payEvery && !spend.Pay(&s.work) {
				return false
			}
		}
	}
	s.work += 3 * s.g.len()
	return spend.Pay(&s.work)
}

// annealSet returns a heavy independent set, after about the given work.
func (g *network) annealSet(ctx context.Context, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	const hot, cold = 0.25, 0.1 // in mean weights of a member
	s, size := newStableSet(g), 0
	for _, v := range queue.Ranked(ctx, g.len(), g.promise) {
		if s.against[v] == 0 {
			s.force(v)
			size++
		}
		if size%4096 == 0 && ctx.Err() != nil {
			break
		}
	}
	best, most, unit := slices.Clone(s.in), s.weight, s.weight/float64(size)
	effort = min(effort, 40*g.len()*g.len())
	random, done := newNoise(rng), 0
	counted := spend.Counting(&done).UpTo(effort)
	for going := true; going; {
		going = s.sweep(unit*(hot+(cold-hot)*float64(done)/float64(effort+1)), &random, counted)
		if s.weight > most {
			most = s.weight
			copy(best, s.in)
		}
	}
	return g.where(func(v int32) bool { return best[v] })
}
