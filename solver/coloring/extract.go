package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// extract colours what a child lacks by independent set extraction. Each stage lists the
// heaviest independent sets of the vertices left, and takes as many disjoint ones as
// it can. Annealing mends the last colours.
//
// See Wu and Hao (2012), "An effective heuristic algorithm for sum coloring of graphs".
func (s *search) extract(effort int) solution {
	colours, parent := s.child()
	if s.rand.Float64() < extractAfresh {
		colours = blank(s.g.len())
	}
	next, patience := slices.Max(colours)+1, listingShare*max(effort, s.work/2)
	if s.pool.weights == nil {
		s.pool = s.g.heaviestSets(listedSets, s.spend.UpTo(patience))
	}
	for s.pool.weights != nil && slices.Contains(colours, none) && s.spend(s.g.size()) {
		rest, most := s.g.induce(s.g.where(func(v int32) bool { return colours[v] == none }), s.scratch, s.spend), int(packedSets.draw(s.rand))
		var p pool
		if next == 0 {
			p = s.pool.heaviest(most)
		} else {
			p = rest.heaviestSets(most, s.spend.UpTo(patience))
		}
		packed := s.pack(rest.network, p, s.g.classWeights(parent.colours))
		if len(packed) == 0 {
			break
		}
		for _, set := range packed {
			for _, v := range p.sets.Of(int(set)) {
				colours[rest.vertices[v]] = next
			}
			next++
		}
	}
	found := s.complete(colours)
	if s.pool.weights == nil || found.colours == nil {
		return solution{}
	}
	return better(found, s.anneal(found.colours, s.rising(found, extractKept, warm), effort))
}

// pack anneals a heavy independent set of the graph that joins the sets of a pool where they overlap. A
// set weighs what it saves against colouring its vertices with lighter classes, where those of many
// neighbours would cost more. The guide holds the class weights of a good colouring.
func (s *search) pack(g *network, p pool, guide []float64) []int32 {
	light, holders, seen := max(p.floor, slices.Min(g.weights)), p.sets.Transpose(g.len()), blank(p.sets.Len())
	rate, meanDegree := classCost(light, guide)/light, float64(g.size())/float64(g.len())
	overlaps, met := network{}, []int32{}
	for i, weight := range p.weights {
		gain := -classCost(weight, guide)
		met, seen[i] = met[:0], int32(i)
		for _, v := range p.sets.Of(i) {
			gain += rate * g.weights[v] * (1 + lookahead*p.floor/light*(float64(g.degree(v)+1)/meanDegree-1))
			for _, j := range holders.Of(int(v)) {
				if seen[j] != int32(i) {
					seen[j], met = int32(i), append(met, j)
				}
			}
		}
		overlaps.weights = append(overlaps.weights, max(gain, leastLoss*weight))
		if overlaps.neighbours.Append(met); !s.spend(8*len(met)) || !s.hold(overlapBytes*overlaps.size()) {
			return nil
		}
	}
	if overlaps.len() == 0 {
		return nil
	}
	return overlaps.annealSet(nil, packingPasses*overlaps.size(), s.rand, s.spend)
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
			p = p.heaviest(most / 2)
		}
		return p.floor
	}) {
		return pool{}
	}
	return p
}

// heaviest raises the floor until at most so many sets are left.
func (p pool) heaviest(most int) pool {
	if len(p.weights) <= most {
		return p
	}
	kept := pool{floor: slices.Sorted(slices.Values(p.weights))[len(p.weights)-most-1]}
	for i, weight := range p.weights {
		if weight > kept.floor {
			kept.sets.Append(p.sets.Of(i))
			kept.weights = append(kept.weights, weight)
		}
	}
	return kept
}
