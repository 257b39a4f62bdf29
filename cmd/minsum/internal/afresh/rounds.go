package afresh

import (
	"container/heap"
	"slices"
)

type rounds struct {
	weights    []float64
	incidences int
	left       []*candidate // by their density at the start of a round
	useless    []uint32
	holders    []int // how many of those left have each element
	coverable  int   // how many elements have a holder

	round     int
	coveredIn []int // the last round that covered each element
	work      int
}

func (r *rounds) order(budget int) []uint32 {
	var order []uint32
	for ; len(r.left) > 0 && r.work < budget; r.round++ {
		order = r.greedyRound(order)
	}
	return append(r.firstFit(order), r.useless...)
}

// greedyRound is the lazy greedy. It looks no further down the list than it must,
// so a round that one item completes costs only that item.
func (r *rounds) greedyRound(order []uint32) []uint32 {
	var refreshed queue
	next := 0 // the first of r.left that this round has not looked at
	for open := r.coverable; open > 0; {
		if next < len(r.left) && (len(refreshed) == 0 || densestFirst(r.left[next], &refreshed[0].candidate) < 0) {
			heap.Push(&refreshed, &entry{*r.left[next], next})
			next++
		}
		best := refreshed[0]
		switch now := r.density(&best.candidate); {
		case now == 0:
			heap.Pop(&refreshed)
		case now < best.density:
			best.density = now
			heap.Fix(&refreshed, 0)
		default:
			heap.Pop(&refreshed)
			order, r.left[best.at] = append(order, best.item), nil
			open -= r.take(best.elements)
		}
	}
	kept := slices.DeleteFunc(r.left[:next], func(c *candidate) bool { return c == nil })
	copy(r.left[next-len(kept):], kept)
	r.left = r.left[next-len(kept):]
	return order
}

// take covers the elements of a chosen item, and returns how many were open.
func (r *rounds) take(elements []uint32) (fresh int) {
	for _, e := range elements {
		if r.coveredIn[e] != r.round {
			r.coveredIn[e] = r.round
			fresh++
		}
		if r.holders[e]--; r.holders[e] == 0 {
			r.coverable--
		}
	}
	return fresh
}

// firstFit puts each item that is left, in turn, in the first round to which it adds something.
func (r *rounds) firstFit(order []uint32) []uint32 {
	var members [][]uint32
	firstOpen := make([]int, len(r.weights)) // the first round that lacks each element
	for _, c := range r.left {
		round := len(members)
		for _, e := range c.elements {
			round = min(round, firstOpen[e])
		}
		for _, e := range c.elements {
			firstOpen[e] = max(firstOpen[e], round+1)
		}
		if round == len(members) {
			members = append(members, nil)
		}
		members[round] = append(members[round], c.item)
	}
	return append(order, slices.Concat(members...)...)
}

// An entry is a candidate within one round.
type entry struct {
	candidate
	at int // in rounds.left
}

// A queue is a heap with the densest entry first.
type queue []*entry

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return densestFirst(&q[i].candidate, &q[j].candidate) < 0 }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)        { *q = append(*q, e.(*entry)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
