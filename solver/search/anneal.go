package search

import (
	"context"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
)

// These come from trials on Averbakh and Pereira's networks and on TSPLIB.
const (
	firstMoves, mostMoves = 20, 1000 // in a cycle, for each vertex
	coldest, hottest      = 0.5, 8
	meanRank              = 3 // of a proposed edge among those of its vertex, by cost
)

// An annealer improves an order by exchanging the edges of its tree.
type annealer struct {
	claim *memory.Claim
	*exchanger
	anneal.Driver
	guide       *guide
	current     float64
	path, saved []int32
}

func (net *network) anneal(run family.Run) {
	x, n := newExchanger(net), len(net.vertices)
	a := &annealer{claim: family.Claim(run, "pieces"), exchanger: x, Driver: anneal.Driver{Run: run, Work: &x.work}, guide: newGuide(net)}
	a.Cycles(a, anneal.Schedule{First: firstMoves * n, Longest: mostMoves * n, Growth: 1.5, Coldest: coldest, Hottest: hottest})
}

// Restart polishes the tree of the best order. The first cycle only descends.
func (a *annealer) Restart(cycle int) (scale float64, ok bool) {
	if a.work += a.tourWork(); !a.Pay() {
		return 0, false
	}
	ctx := a.Run.Context()
	order, _ := a.Run.Best()
	t := a.guide.polish(ctx, a.guide.tourOf(ctx, a.treeOf(a.Run, order)), polishRounds)
	if ctx.Err() != nil {
		return 0, false
	}
	a.Run.Offer(t.edges(t.order))
	a.current = t.objective
	return float64(min(cycle, 1)) * t.objective / float64(a.targets) / float64(len(a.vertices)), a.load(t, func() bool { return a.Pay() && a.hasRoom() })
}

func (a *annealer) hasRoom() bool { return a.claim.Hold(pieceBytes * a.held) }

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

func (a *annealer) Move(rule anneal.Rule) (length int) {
	if a.held > 2*maxPieces || !a.hasRoom() {
		return mostMoves * len(a.vertices) // ends the cycle
	}
	a.work += 60
	if edge, ok := a.propose(); ok {
		removed := a.exchange(a.path, edge)
		if changed := a.objective(); changed > a.current+rule.Tolerance() {
			a.undo(a.path, removed)
		} else {
			a.current = changed
		}
	}
	return 1
}

func (a *annealer) Objective() float64 { return a.current }

func (a *annealer) Save() {
	a.saved = append(a.saved[:0], a.entry...)
	a.work += len(a.saved) / 8
}

// Offer orders the saved tree, even if the run has just ended.
func (a *annealer) Offer() {
	t := a.guide.tourOf(context.WithoutCancel(a.Run.Context()), a.saved)
	a.Run.Offer(t.edges(t.order))
	a.work += a.tourWork() / 4
}

// propose draws an edge, most often a cheap one, and sets the path whose last
// vertex loses its edge, most often a dear one.
func (a *annealer) propose() (edge int32, ok bool) {
	rng := a.Run.Rand()
	v := a.vertices[rng.IntN(len(a.vertices))]
	edges := a.nearest.Of(int(v))
	edge = edges[int(meanRank*rng.ExpFloat64())%len(edges)]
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
