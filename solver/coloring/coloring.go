// Package coloring builds min sum colouring problems: give each vertex of a graph
// a colour 1, 2, 3, …, different at the two ends of each edge, so that the sum of
// weight times colour is least. If the vertices are jobs of equal length and the
// edges join those that cannot run together, a colour is a time slot.
//
// The items are the vertices. An order stands for its first-fit colouring, in which
// each vertex in turn takes the lowest colour that no earlier neighbour has. A
// result lists the vertices by colour, and its Spent holds their colours.
//
// Taking a heaviest independent set as each next colour is within a factor of 4.
// Where a fixed amount of work cannot prove a set heaviest, there is no guarantee.
//
// See Bar-Noy, Bellare, Halldórsson, Shachnai and Tamir (1998), "On chromatic
// sums and distributed resource allocation".
package coloring

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
)

// Input describes a colouring.
type Input struct {
	// Graph has a link between each two vertices that must differ in colour. A
	// repeated link counts once. The links' costs play no part and should be 1.
	Graph solver.Graph
}

// New validates a colouring. The problem keeps the input's slices, which must not
// change afterwards. Bad input gives a [*solver.InputError]. A link from a vertex
// to itself is dropped with a warning, and a cost other than 1 gets one too.
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	weights, _, err := graph.Check(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	g, err := newNetwork(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	info := family.Info{
		Items: g.len(), Name: family.Names(in.Graph.Names).Lookup(),
		TotalWeight: weights.Sum, WholeCosts: true, WholeWeights: weights.Whole,
	}
	info.Warnings = warnings(in.Graph.Links, info)
	m := &model{network: g, info: info}
	m.info.Explain = m.explain
	return family.Wrap(m), nil
}

func warnings(links []solver.Link, info family.Info) []string {
	var texts []string
	if first, n := find(links, func(l solver.Link) bool { return l.U == l.V }); n > 0 {
		texts = append(texts, fmt.Sprintf("graph.edges[%d] joins %s to itself, which no colouring allows; such loops are dropped (%d in all)",
			first, info.Describe(int(links[first].U)), n))
	}
	if first, n := find(links, func(l solver.Link) bool { return l.Cost != 1 }); n > 0 {
		texts = append(texts, fmt.Sprintf("graph.edges[%d] has the cost %v, which means nothing in a colouring; such costs are ignored (%d in all)",
			first, links[first].Cost, n))
	}
	return texts
}

// find returns the position of the first link that matches, and how many do.
func find(links []solver.Link, matches func(solver.Link) bool) (first, count int) {
	for i, link := range links {
		if matches(link) {
			if count++; count == 1 {
				first = i
			}
		}
	}
	return first, count
}
