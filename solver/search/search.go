// Package search builds expanding search problems: in which order to open the
// edges of a network, each next to the root or to an open edge, so that weight is
// reached soonest. The objective is the sum over the vertices of weight times the
// cost spent until the vertex is reached.
//
// A tree is solved optimally. On any other graph each step is at least half as
// dense as the densest subtree, which is within a factor of 8.
//
// See Hermans, Leus and Matuschke (2021), "Exact and approximation algorithms for
// the expanding search problem".
package search

import (
	"context"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/replan"
)

// Input describes a search. Its items are the graph's links, named "u-v" after
// their ends. An order ends once every weighted vertex is reached.
type Input struct {
	Graph solver.Graph
	Root  int // where the search starts; its weight does not count

	// Team, if set, is the crews. One may begin an edge once either end is reached.
	Team *solver.Team

	// State may be nil. A done edge that is not yet joined to the root is free once it is reached.
	State *solver.State
}

// New validates a search. The problem keeps the input's slices, which must not
// change afterwards. Bad input, such as a weighted vertex that cannot be reached,
// gives a [*solver.InputError].
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	whole, err := newProblem(ctx, in, in.Graph.Names, nil)
	if err != nil {
		return nil, err
	}
	return replan.New(whole, in.State, func(rest *replan.Rest) (*solver.Problem, error) {
		left, names := in.contract(rest)
		return newProblem(ctx, left, names, rest)
	})
}

func newProblem(ctx context.Context, in Input, names []string, rest *replan.Rest) (*solver.Problem, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	weights, costs, err := graph.Check(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	n := len(in.Graph.Weights)
	if in.Root < 0 || in.Root >= n {
		return nil, family.Invalid("root", "%s", family.NoSuch("vertex", in.Root, n))
	}
	m := &model{links: in.Graph.Links, names: names, weights: slices.Clone(in.Graph.Weights), root: int32(in.Root)}
	m.weights[in.Root] = 0
	m.info = rest.Info(family.Info{Items: len(m.links), Name: m.edgeName, WholeCosts: costs.Whole, WholeWeights: weights.Whole, Explain: m.explain})
	m.incident = lists.Group(n, func(add func(list, value int)) {
		for edge, link := range lists.While(ctx, m.links) {
			add(int(link.U), edge)
			add(int(link.V), edge)
		}
	})
	if err := m.explore(ctx); err != nil {
		return nil, err
	}
	for v, weight := range m.weights {
		if weight > 0 && m.entry[v] == none {
			return nil, family.Invalid(fmt.Sprintf("graph.vertices[%d]", v),
				"vertex %s has weight but cannot be reached from the root %s; join it by an edge or set its weight to 0, as --skip-unreachable does",
				family.Quote(m.vertexName(uint32(v))), family.Quote(m.vertexName(uint32(m.root))))
		}
		if m.info.TotalWeight += weight; weight > 0 {
			m.targets++
		}
	}
	if in.Team != nil {
		return m.staff(ctx, in.Team, rest.Lead())
	}
	return family.Wrap(m), nil
}
