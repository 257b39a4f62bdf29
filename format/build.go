package format

import (
	"math"
	"strconv"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/hugepage"
)

// messages returns n empty messages, from two allocations rather than n.
func messages[M any](n int) []*M {
	block, pointers := hugepage.Make[M](n), make([]*M, n)
	for i := range block {
		pointers[i] = &block[i]
	}
	return pointers
}

// numbers returns the names "1" to n.
func numbers(n int) []string {
	ends := make([]int, n+1)
	var digits []byte
	for i := 1; i <= n; i++ {
		digits = strconv.AppendInt(digits, int64(i), 10)
		ends[i] = len(digits)
	}
	all, names := string(digits), make([]string, n)
	for i := range names {
		names[i] = all[ends[i]:ends[i+1]]
	}
	return names
}

// namedItems returns items with these names. The costs may be nil.
func namedItems(names []string, costs []float64) []*minsumv1.Item {
	items := messages[minsumv1.Item](len(names))
	for i, name := range names {
		items[i].Name, items[i].Cost = name, optional(costs, i)
	}
	return items
}

// numberedItems returns n items named by their number. The costs may be nil.
func numberedItems(n int, costs []float64) []*minsumv1.Item { return namedItems(numbers(n), costs) }

// optional returns a value for an optional field, which stays unset if there are
// no values or this one is NaN.
func optional(values []float64, i int) *float64 {
	if values == nil || math.IsNaN(values[i]) {
		return nil
	}
	return &values[i]
}

// setCover returns the cover in which each item has one of the sets.
func setCover(items []*minsumv1.Item, sets [][]uint32, weights []float64) *minsumv1.Problem {
	system := &minsumv1.SetSystem{Sets: messages[minsumv1.SetSystem_Set](len(sets)), Weights: weights}
	for i, set := range sets {
		system.Sets[i].Elements = set
	}
	return systemCover(items, system)
}

func systemCover(items []*minsumv1.Item, system *minsumv1.SetSystem) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: items, Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system},
	}}}
}

// edgeCover returns the cover in which the items hit the edges.
func edgeCover(items []*minsumv1.Item, edges []*minsumv1.Hypergraph_Edge) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: items, Coverage: &minsumv1.CoverProblem_Hypergraph{Hypergraph: &minsumv1.Hypergraph{Edges: edges}},
	}}}
}
