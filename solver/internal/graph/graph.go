// Package graph validates the undirected graphs that searches and colourings share.
package graph

import (
	"cmp"
	"context"
	"fmt"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Input is an undirected graph.
type Input struct {
	Weights []float64 // one per vertex
	Names   []string  // one per vertex, or none
	Links   []Link
}

// A Link is an edge between two vertices.
type Link struct {
	U, V uint32
	Cost float64
}

// Check validates a graph in the field "graph", and summarises its numbers.
func Check(ctx context.Context, g Input) (weights, costs family.Quantities, err error) {
	n := len(g.Weights)
	if err = family.Names(g.Names).Check(ctx, n, "graph.vertices"); err != nil {
		return weights, costs, err
	}
	if weights, err = family.CheckQuantities(g.Weights, "graph.vertices[%d].weight", g.Names); err != nil {
		return weights, costs, err
	}
	linkCosts := make([]float64, len(g.Links))
	for i, link := range lists.While(ctx, g.Links) {
		end, vertex := "u", int(link.U)
		if vertex < n {
			end, vertex = "v", int(link.V)
		}
		if vertex >= n {
			return weights, costs, family.Invalid(fmt.Sprintf("graph.edges[%d].%s", i, end), "%s", family.NoSuch("vertex", vertex, n))
		}
		linkCosts[i] = link.Cost
	}
	costs, err = family.CheckQuantities(linkCosts, "graph.edges[%d].cost", nil)
	return weights, costs, cmp.Or(err, ctx.Err())
}
