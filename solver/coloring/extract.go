package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// extract colours a dense graph by independent set extraction. Each stage lists the
// heaviest independent sets of the vertices left, and takes as many disjoint ones as
// it can. Annealing mends the last colours.
//
// See Wu and Hao (2012), "An effective heuristic algorithm for sum coloring of graphs".
func (s *search) extract(effort int) solution {
	colours, next, patience := blank(s.g.len()), int32(0), listingShare*effort
	if s.run.Timed() {
		patience = max(patience, listingShare*s.work/4)
	}
	for share := effort; int(next) < s.best.classes && s.spend(0); share /= 2 {
		rest, p := s.g.induce(s.g.where(func(v int32) bool { return colours[v] == none }), s.scratch), s.pool
		if next > 0 || p.weights == nil {
			p = rest.heaviestSets(poolSize*rest.len()/s.g.len(), s.spend.UpTo(patience))
		}
		if p.weights == nil {
			break
		}
		if next == 0 {
			s.pool = p
		}
		for _, set := range rest.pack(p, s.g.classWeights(s.best.colours), share, s.rand, s.spend) {
			for _, v := range p.sets.Of(int(set)) {
				colours[rest.vertices[v]] = next
			}
			next++
		}
	}
	if next == 0 {
		return solution{}
	}
	found := s.g.settle(colours)
	return s.polish(found, int(extractKept*float64(found.classes)), effort)
}

// A pool holds all the independent sets of a graph that weigh more than a floor.
type pool struct {
	sets    lists.Lists
	weights []float64
	floor   float64
}

// heaviestSets lists up to the given number of sets, or none if the work runs out.
func (g *network) heaviestSets(most int, spend family.Meter) pool {
	var p pool
	if !spend(8*g.size()) || !newBrancher(g).above(g.weights, 0, spend, func(set []int32, weight float64) float64 {
		p.sets.Append(set)
		if p.weights = append(p.weights, weight); len(p.weights) > most && spend(100*most) {
			p = p.heavierHalf()
		}
		return p.floor
	}) {
		return pool{}
	}
	return p
}

func (p pool) heavierHalf() pool {
	half := pool{floor: slices.Sorted(slices.Values(p.weights))[len(p.weights)/2]}
	for i, weight := range p.weights {
		if weight > half.floor {
			half.sets.Append(p.sets.Of(i))
			half.weights = append(half.weights, weight)
		}
	}
	return half
}
