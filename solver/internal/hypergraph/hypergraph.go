// Package hypergraph validates weighted edges over items, which covers and
// general set functions share.
package hypergraph

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// An Edge is a weight that is gained once enough of its items are chosen.
type Edge struct {
	Items       []uint32 // a repeat counts once
	Weight      float64
	Requirement int // how many of its items it needs; 0 means 1
}

// A Hypergraph is a list of valid edges.
type Hypergraph struct {
	Items        lists.Lists // of each edge, without repeats
	Edges        lists.Lists // of each item
	Weights      []float64
	Requirements []int32 // at least 1; an empty edge is never met
	Whole        bool    // every weight is a whole number
}

// New validates edges over n items. The field is that of the hypergraph.
func New(ctx context.Context, edges []Edge, n int, field string) (*Hypergraph, error) {
	incidences := 0
	for _, edge := range edges {
		incidences += len(edge.Items)
	}
	h := &Hypergraph{Items: lists.WithRoom(len(edges), incidences), Weights: make([]float64, len(edges)), Requirements: make([]int32, len(edges))}
	lastEdge := make([]int32, n)
	var distinct []int32
	for e, edge := range lists.While(ctx, edges) {
		distinct = distinct[:0]
		for i, item := range edge.Items {
			if int(item) >= n {
				return nil, family.Invalid(fmt.Sprintf("%s.edges[%d].items[%d]", field, e, i), "%s", family.NoSuch("item", int(item), n))
			}
			if lastEdge[item] != int32(e+1) {
				lastEdge[item] = int32(e + 1)
				distinct = append(distinct, int32(item))
			}
		}
		if edge.Requirement < 0 || edge.Requirement > max(len(distinct), 1) {
			return nil, family.Invalid(fmt.Sprintf("%s.edges[%d].requirement", field, e),
				"the edge needs %d of its items and has %d; lower the requirement or add items", edge.Requirement, len(distinct))
		}
		h.Items.Append(distinct)
		h.Weights[e], h.Requirements[e] = edge.Weight, int32(max(edge.Requirement, 1))
	}
	weights, err := family.CheckQuantities(h.Weights, field+".edges[%d].weight", nil)
	if err != nil {
		return nil, err
	}
	h.Whole, h.Edges = weights.Whole, h.Items.TransposeWhile(ctx, n)
	return h, ctx.Err()
}

// List is the inverse of [New].
func (h *Hypergraph) List() []Edge {
	edges := make([]Edge, len(h.Weights))
	for e, weight := range h.Weights {
		edges[e] = Edge{Weight: weight, Requirement: int(h.Requirements[e])}
		for _, item := range h.Items.Of(e) {
			edges[e].Items = append(edges[e].Items, uint32(item))
		}
	}
	return edges
}
