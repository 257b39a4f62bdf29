package search

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// An annealer improves an order by exchanging the edges of its tree.
type annealer struct {
	*exchanger
	guide *guide
	run   family.Run
	path  []int32
}

// anneal runs ever longer cycles of simulated annealing from the best order.
func (net *network) anneal(run family.Run) {
	a := &annealer{exchanger: newExchanger(net), guide: newGuide(net), run: run}
	for moves := 20 * len(net.vertices); run.Spend(net.tourWork()); moves = min(moves+moves/2, 1000*len(net.vertices)) {
		order, _ := run.Best()
		t := a.guide.polish(run.Context(), a.guide.tourOf(run.Context(), net.treeOf(run, order)), polishRounds)
		if run.Context().Err() != nil {
			return
		}
		run.Offer(t.edges(t.order))
		if !a.load(t, a.spend) {
			return
		}
		heat := 0.0 // the first cycle only descends
		if moves > 20*len(net.vertices) {
			heat = math.Exp2(3 - 4*run.Rand().Float64())
		}
		a.cool(moves, heat*t.objective/float64(net.targets)/float64(len(net.vertices)))
	}
}

// tourWork is about what it costs to make, polish and offer a tour.
func (net *network) tourWork() int {
	return 100*len(net.weights)*bits.Len(uint(len(net.weights))) + 10*len(net.byCost)
}

// treeOf returns the tree of an order, with the other vertices on their shortest paths to it.
func (net *network) treeOf(run family.Run, order []int) []int32 {
	entry := slices.Repeat([]int32{none}, len(net.weights))
	for _, edge := range order {
		for _, v := range []uint32{net.links[edge].U, net.links[edge].V} {
			if entry[v] == none && int32(v) != net.root {
				entry[v] = int32(edge)
			}
		}
	}
	net.grow(run.Context(), entry, func(v int32) bool { return entry[v] != none }, 1)
	return entry
}

func (a *annealer) spend() bool {
	work := a.work
	a.work = 0
	return a.run.Spend(work) && a.held <= 2*maxPieces
}

// cool tries some exchanges while the temperature falls to 0, and offers the best tree.
func (a *annealer) cool(moves int, temperature float64) {
	rng, current := a.run.Rand(), a.objective()
	var best []int32
	record, atRecord := a.run.Cutoff(), false
	offer := func() {
		if atRecord {
			best = append(best[:0], a.entry...)
		}
		if len(best) > 0 {
			a.offer(best)
		}
		best, atRecord = nil, false
	}
	defer offer()
	for move, sinceOffer := 0, 0; move < moves; move++ {
		if sinceOffer += a.work; sinceOffer > 50_000_000+10*a.tourWork() {
			offer()
			sinceOffer = 0
		}
		if a.work += 60; !a.spend() {
			return
		}
		edge, ok := a.propose()
		if !ok {
			continue
		}
		removed := a.exchange(a.path, edge)
		changed := a.objective()
		if changed > current+temperature*float64(moves-move)/float64(moves)*rng.ExpFloat64() {
			a.undo(a.path, removed)
			continue
		}
		if atRecord && changed > current {
			// Leaving the record behind: keep it first.
			a.undo(a.path, removed)
			best, atRecord = append(best[:0], a.entry...), false
			slices.Reverse(a.path)
			a.exchange(a.path, edge)
		}
		if current = changed; current < record {
			record, atRecord = current, true
		}
	}
}

// offer orders a tree and offers that, even if the run has just ended.
func (a *annealer) offer(entry []int32) {
	t := a.guide.tourOf(context.WithoutCancel(a.run.Context()), entry)
	a.run.Offer(t.edges(t.order))
	a.work += a.tourWork() / 4
}

// propose draws an edge, most often a cheap one, and sets the path whose last
// vertex loses its edge, most often a dear one.
func (a *annealer) propose() (edge int32, ok bool) {
	rng := a.run.Rand()
	v := a.vertices[rng.IntN(len(a.vertices))]
	edges := a.nearest.Of(int(v))
	edge = edges[int(3*rng.ExpFloat64())%len(edges)]
	if edge == a.entry[v] {
		return 0, false
	}
	if a.path = a.cycle(v, a.other(edge, v), a.path[:0]); len(a.path) == 0 {
		return 0, false
	}
	cut := 0
	if rng.IntN(3) > 0 {
		cut = rng.IntN(len(a.path))
		if other := rng.IntN(len(a.path)); a.links[a.entry[a.path[other]]].Cost > a.links[a.entry[a.path[cut]]].Cost {
			cut = other
		}
	}
	a.path = a.path[:cut+1]
	return edge, true
}
