package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// Greedy rounds can take quadratic time, so they get about a fifth of a second and
// a few passes over the sets. Stored jobs are shown by these rounds, so a change
// here changes their orders.
const roundsWork, roundsWorkPerIncidence, workPerRating = 200_000_000, 20, 50

// afresh implements [family.Info.Afresh]. Each round covers all that the items still
// left can cover, by the densest item first. Items that cover nothing come last, and
// ties go to the lowest index. It is the "additional" strategy of Rothermel, Untch,
// Chu and Harrold (2001), "Prioritizing test cases for regression testing".
func (m *model) afresh(ctx context.Context, items []int) []int {
	r := m.newRounds(ctx, items)
	return r.order(ctx, roundsWork+roundsWorkPerIncidence*r.incidences)
}

type rounds struct {
	*model
	elements   [][]uint32    // of each item that is left: those with weight, without repeats
	incidences int           // their total length at first
	left       []queue.Entry // by their density at the start of a round
	useless    []int
	holders    []int32 // how many of those left have each element
	held       int     // how many elements have a holder

	round     int32
	coveredIn []int32 // the last round that covered each element
	work      int
}

func (m *model) newRounds(ctx context.Context, items []int) *rounds {
	n := 64 * len(m.coverable)
	r := &rounds{model: m, elements: make([][]uint32, len(m.sets)), holders: make([]int32, n), round: 1, coveredIn: make([]int32, n)}
	lastHolder := make([]int32, n)
	var useful []int32
	for _, item := range slices.Sorted(slices.Values(items)) {
		set := make([]uint32, 0, len(m.sets[item]))
		for _, e := range m.sets[item] {
			if m.weight(e) > 0 && lastHolder[e] != int32(item+1) {
				lastHolder[e], set = int32(item+1), append(set, e)
				if r.holders[e]++; r.holders[e] == 1 {
					r.held++
				}
			}
		}
		if r.elements[item], r.incidences = set, r.incidences+len(set); len(set) == 0 {
			r.useless = append(r.useless, item)
		} else {
			useful = append(useful, int32(item))
		}
	}
	densities := make([]float64, len(useful))
	for _, i := range queue.Ranked(ctx, len(useful), func(i int) float64 { densities[i] = r.density(useful[i]); return densities[i] }) {
		r.left = append(r.left, queue.Entry{Key: densities[i], Index: useful[i]})
	}
	return r
}

// density returns the weight that an item would add to the round, per cost.
func (r *rounds) density(item int32) float64 {
	gain := 0.0
	for _, e := range r.elements[item] {
		if r.coveredIn[e] != r.round {
			gain += r.weight(e)
		}
	}
	r.work += len(r.elements[item]) + workPerRating
	return family.Density(gain, r.costs[item])
}

func (r *rounds) order(ctx context.Context, budget int) (order []int) {
	for ; len(r.left) > 0 && r.work < budget && ctx.Err() == nil; r.round++ {
		order = r.greedyRound(order)
	}
	return append(r.firstFit(order), r.useless...)
}

// greedyRound is the lazy greedy. It looks no further down the list than it must,
// so a round that one item completes costs only that item.
func (r *rounds) greedyRound(order []int) []int {
	var refreshed queue.Heap
	next := 0 // the first of r.left that this round has not looked at
	for open := r.held; open > 0; {
		if next < len(r.left) && (len(refreshed) == 0 || r.left[next].Before(refreshed[0])) {
			refreshed.Push(r.left[next])
			next++
		}
		best := refreshed.Pop()
		if now := r.density(best.Index); now >= best.Key {
			order, open = append(order, int(best.Index)), open-r.take(best.Index)
		} else if now > 0 {
			refreshed.Push(queue.Entry{Key: now, Index: best.Index})
		}
	}
	kept := slices.DeleteFunc(r.left[:next], func(e queue.Entry) bool { return r.elements[e.Index] == nil })
	copy(r.left[next-len(kept):], kept)
	r.left = r.left[next-len(kept):]
	return order
}

// take covers the elements of an item, and returns how many were open.
func (r *rounds) take(item int32) (fresh int) {
	for _, e := range r.elements[item] {
		if r.coveredIn[e] != r.round {
			r.coveredIn[e] = r.round
			fresh++
		}
		if r.holders[e]--; r.holders[e] == 0 {
			r.held--
		}
	}
	r.elements[item] = nil
	return fresh
}

// firstFit puts each item that is left, in turn, in the first round to which it adds something.
func (r *rounds) firstFit(order []int) []int {
	var members [][]int
	firstOpen := make([]int, len(r.holders)) // the first round that lacks each element
	for _, entry := range r.left {
		round := len(members)
		for _, e := range r.elements[entry.Index] {
			round = min(round, firstOpen[e])
		}
		for _, e := range r.elements[entry.Index] {
			firstOpen[e] = max(firstOpen[e], round+1)
		}
		if round == len(members) {
			members = append(members, nil)
		}
		members[round] = append(members[round], int(entry.Index))
	}
	return append(order, slices.Concat(members...)...)
}
