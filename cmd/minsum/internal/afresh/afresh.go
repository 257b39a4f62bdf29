// Package afresh orders the items that are left once a cover is complete. They add
// nothing to the objective, but a test that covers a line a second time may still
// be the one that fails. So the coverage starts afresh, round after round.
package afresh

import (
	"cmp"
	"errors"
	"math"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Check says why a problem's order cannot be continued afresh, if it cannot.
func Check(problem *minsumv1.Problem) error {
	cover := problem.GetCover()
	needsSeveral := func(edge *minsumv1.Hypergraph_Edge) bool { return edge.GetRequirement() > 1 }
	switch {
	case cover == nil:
		return errors.New("it is for a cover, and this is another kind of problem")
	case len(cover.GetPrecedence().GetArcs()) > 0:
		return errors.New("it is for a cover without precedence")
	case slices.ContainsFunc(cover.GetHypergraph().GetEdges(), needsSeveral):
		return errors.New("it is for a cover in which one item is enough for each edge")
	}
	return nil
}

// Order returns the items of a valid cover that passes [Check] in rounds. Each round
// covers all that the items still left can cover, by the densest item first. Items
// that cover nothing come last, and ties go to the lowest index.
//
// Greedy rounds can take quadratic time, so after a fixed amount of work the
// remaining rounds are filled in linear time, by the density of each item alone.
func Order(cover *minsumv1.CoverProblem, items []uint32) []uint32 {
	const fixedWork, workPerIncidence = 200_000_000, 20
	r := newRounds(cover, items)
	return r.order(fixedWork + workPerIncidence*r.incidences)
}

// A candidate is an item and its density, which may be out of date but is never too low.
type candidate struct {
	item     uint32
	density  float64
	cost     float64
	elements []uint32
}

func densestFirst(a, b *candidate) int {
	return cmp.Or(cmp.Compare(b.density, a.density), cmp.Compare(a.item, b.item))
}

func newRounds(cover *minsumv1.CoverProblem, items []uint32) *rounds {
	sets, weights := system(cover)
	r := &rounds{weights: weights, coveredIn: make([]int, len(weights)), holders: make([]int, len(weights))}
	lastHolder := make([]int, len(weights))
	for i, item := range slices.Sorted(slices.Values(items)) {
		c := &candidate{item: item, cost: 1}
		if cost := cover.GetItems()[item].Cost; cost != nil {
			c.cost = *cost
		}
		c.elements = make([]uint32, 0, len(sets[item]))
		for _, e := range sets[item] {
			if weights[e] > 0 && lastHolder[e] != i+1 {
				lastHolder[e], c.elements = i+1, append(c.elements, e)
				if r.holders[e]++; r.holders[e] == 1 {
					r.coverable++
				}
			}
		}
		if r.incidences += len(c.elements); len(c.elements) == 0 {
			r.useless = append(r.useless, item)
		} else {
			r.left = append(r.left, c)
		}
	}
	r.round = 1
	for _, c := range r.left {
		c.density = r.density(c)
	}
	slices.SortFunc(r.left, densestFirst)
	return r
}

// system returns each item's elements, numbered without large gaps, and their weights.
func system(cover *minsumv1.CoverProblem) (sets [][]uint32, weights []float64) {
	sets = make([][]uint32, len(cover.GetItems()))
	for e, edge := range cover.GetHypergraph().GetEdges() {
		if weights = append(weights, 1); edge.Weight != nil {
			weights[e] = edge.GetWeight()
		}
		for _, item := range edge.GetItems() {
			sets[item] = append(sets[item], uint32(e))
		}
	}
	if cover.GetSetSystem() == nil {
		return sets, weights
	}
	largest, incidences := uint32(0), 0
	for item, set := range cover.GetSetSystem().GetSets() {
		if sets[item] = set.GetElements(); len(sets[item]) > 0 {
			largest, incidences = max(largest, slices.Max(sets[item])), incidences+len(sets[item])
		}
	}
	if weights = cover.GetSetSystem().GetWeights(); len(weights) > 0 {
		return sets, weights
	}
	if int64(largest) <= int64(incidences) {
		return sets, slices.Repeat([]float64{1}, int(largest)+1)
	}
	numbers := map[uint32]uint32{}
	for item, set := range sets {
		sets[item] = make([]uint32, len(set))
		for i, e := range set {
			if _, known := numbers[e]; !known {
				numbers[e] = uint32(len(numbers))
			}
			sets[item][i] = numbers[e]
		}
	}
	return sets, slices.Repeat([]float64{1}, len(numbers))
}

// density returns the weight that a candidate would add to the round, per cost.
func (r *rounds) density(c *candidate) float64 {
	gain := 0.0
	for _, e := range c.elements {
		if r.coveredIn[e] != r.round {
			gain += r.weights[e]
		}
	}
	if r.work += len(c.elements) + 50; gain == 0 {
		return 0
	} else if c.cost == 0 {
		return math.Inf(1)
	}
	return gain / c.cost
}
