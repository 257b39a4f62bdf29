package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// A model is a valid cover, which by itself knows no precedence and no requirements.
type model struct {
	info       family.Info
	costs      []float64
	equalCosts bool
	sets       [][]uint32 // each item's elements, perhaps with repeats
	incidences int        // the total length of the sets
	weights    []float64  // nil if every element weighs 1
	coverable  bitset.Set // the elements of all the sets

	requirements []int32 // of each element; nil if all are 1
}

func (m *model) Info() family.Info { return m.info }

func (m *model) Plan(_ context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a cover")
	}
	return family.Plan{Method: "densest single item", Oracle: newSingles(m), Theorem: family.Subadditive}, nil
}

func (m *model) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, m.info); err != nil {
		return family.Trace{}, err
	}
	open := slices.Clone(m.coverable)
	left := open.Count()
	return family.Accumulate(order, func(item int) (cost, weight float64) {
		if left > 0 {
			var count int
			weight, count = m.cover(open, m.sets[item])
			left -= count
		}
		return m.costs[item], weight
	}), nil
}

// cover removes elements from the open ones. It returns the weight and the
// number of those that were there.
func (m *model) cover(open bitset.Set, elements []uint32) (weight float64, count int) {
	if m.weights == nil {
		for _, e := range elements {
			word := open[e>>6]
			count, open[e>>6] = count+int(word>>(e&63)&1), word&^(1<<(e&63))
		}
		return float64(count), count
	}
	for _, e := range elements {
		if open.Has(int(e)) {
			open.Remove(int(e))
			weight += m.weights[e]
			count++
		}
	}
	return weight, count
}

func (m *model) weight(e uint32) float64 {
	if m.weights == nil {
		return 1
	}
	return m.weights[e]
}

func (m *model) Complete(prefix []int) []int { return family.AppendRest(prefix, m.info.Items) }
