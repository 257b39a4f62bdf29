package cover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/prices"
)

// A reduced cover has the same optimum as the model, and is often far smaller.
// Elements with the same items are one, elements without weight are gone, and so
// is each item that has the elements of another and costs no less.
type reduced struct {
	model    *model
	original []int   // each item's position in the model
	standIn  []int32 // for each item of the model, the item that takes its place, or −1
	costs    []float64
	weights  []float64
	sets     lists.Lists // each item's elements, without repeats
	holders  lists.Lists // each element's items
}

// reduceWork is about what reduce costs.
func (m *model) reduceWork() int { return 60*m.incidences + 200*m.info.Items }

// reduce returns nil if ctx ends.
func (m *model) reduce(ctx context.Context) *reduced {
	class, weights := m.mergeElements(ctx)
	r := &reduced{model: m, standIn: make([]int32, m.info.Items), weights: weights}
	all := lists.WithRoom(len(m.sets), m.incidences)
	cheapest := map[uint64]int{} // by a hash of the elements
	salts, seen := salts(len(weights)), bitset.New(len(weights))
	var set []int32
	for item, elements := range m.sets {
		if ctx.Err() != nil {
			return nil
		}
		set = set[:0]
		var hash uint64
		for _, e := range elements {
			if c := class[e]; c >= 0 && !seen.Has(int(c)) {
				seen.Add(int(c))
				set, hash = append(set, c), hash+salts[c]
			}
		}
		all.Append(set)
		first, known := cheapest[hash]
		known = known && len(all.Of(first)) == len(set) && !slices.ContainsFunc(all.Of(first), func(c int32) bool { return !seen.Has(int(c)) })
		for _, c := range set {
			seen.Remove(int(c))
		}
		switch {
		case len(set) == 0:
			r.standIn[item] = -1
		case known:
			if r.standIn[item] = r.standIn[first]; m.costs[item] < r.costs[r.standIn[item]] {
				r.original[r.standIn[item]], r.costs[r.standIn[item]] = item, m.costs[item]
			}
		default:
			cheapest[hash], r.standIn[item] = item, int32(len(r.costs))
			r.original, r.costs = append(r.original, item), append(r.costs, m.costs[item])
			r.sets.Append(set)
		}
	}
	r.holders = r.sets.Transpose(len(weights))
	return r
}

// mergeElements returns the class of each element, or −1 if it has no weight, and
// the weight of each class. Each set in turn splits the classes that it meets.
func (m *model) mergeElements(ctx context.Context) (class []int32, weights []float64) {
	type split struct{ by, into, size int32 }
	class = make([]int32, 64*len(m.coverable))
	splits := []split{{size: int32(len(class))}}
	var unused []int32
	for item, set := range m.sets {
		if ctx.Err() != nil {
			return nil, nil
		}
		by := int32(item + 1)
		for _, e := range set {
			from := class[e]
			if splits[from].by != by {
				into := int32(len(splits))
				if last := len(unused) - 1; last >= 0 {
					into, unused = unused[last], unused[:last]
				} else {
					splits = append(splits, split{})
				}
				splits[from].by, splits[from].into, splits[into] = by, into, split{by, into, 0}
			}
			class[e] = splits[from].into
			splits[class[e]].size++
			if splits[from].size--; splits[from].size == 0 {
				unused = append(unused, from)
			}
		}
	}
	number := slices.Repeat([]int32{-1}, len(splits))
	for e, c := range class {
		weight := float64(m.coverable.Bit(e))
		if weight > 0 && m.weights != nil {
			weight = m.weights[e]
		}
		if class[e] = -1; weight > 0 {
			if number[c] < 0 {
				number[c], weights = int32(len(weights)), append(weights, 0)
			}
			class[e] = number[c]
			weights[class[e]] += weight
		}
	}
	return class, weights
}

func salts(n int) []uint64 {
	rng, values := rand.NewPCG(1, 2), make([]uint64, n)
	for i := range values {
		values[i] = rng.Uint64()
	}
	return values
}

// expand turns an order that covers everything into an order of the model.
func (r *reduced) expand(order []int32) []int {
	prefix := make([]int, len(order))
	for i, item := range order {
		prefix[i] = r.original[item]
	}
	return r.model.Complete(prefix)
}

// shrink returns the items of a model's order that gain something, or their
// stand-ins. If ctx ends, it returns only some.
func (r *reduced) shrink(ctx context.Context, order []int) family.Trace {
	open, left := bitset.Full(len(r.weights)), len(r.weights)
	var (
		kept  []int
		gains []float64
	)
	for _, original := range lists.While(ctx, order) {
		if left == 0 {
			break
		}
		item, gain := int(r.standIn[original]), 0.0
		if item < 0 {
			continue
		}
		for _, e := range r.sets.Of(item) {
			if open.Has(int(e)) {
				open.Remove(int(e))
				gain, left = gain+r.weights[e], left-1
			}
		}
		if gain > 0 {
			kept, gains = append(kept, item), append(gains, gain)
		}
	}
	return family.Accumulate(kept, func(item int) (cost, weight float64) {
		weight, gains = gains[0], gains[1:]
		return r.costs[item], weight
	})
}

// pricer returns a solver for the prices, or nil.
func (r *reduced) pricer(run family.Run) *prices.Solver {
	best, _ := run.Best()
	return prices.New(run, &prices.Problem{
		Costs: r.costs, WholeCosts: r.model.info.WholeCosts,
		Demands: slices.Repeat([]float64{1}, len(r.weights)), Caps: r.weights, Serves: r.sets,
	}, r.shrink(run.Context(), best))
}
