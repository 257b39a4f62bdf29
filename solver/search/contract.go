package search

import (
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
	"github.com/minsum/minsum/solver/internal/replan"
)

// contract returns the search that is left, and its vertices' names. The vertices that done edges join become
// one, which has all their weight and the name of the root or else of the heaviest.
func (in Input) contract(rest *replan.Rest) (left Input, names []string) {
	g := in.Graph
	parts, costs := graph.NewPartition(len(g.Weights)), make([]float64, len(g.Links))
	for edge, link := range g.Links {
		if costs[edge] = link.Cost; rest.Gone(edge) {
			parts.Join(int32(link.U), int32(link.V))
		}
	}
	left = Input{Team: rest.Team(in.Team)}
	numbers, heaviest := slices.Repeat([]int{none}, len(g.Weights)), []int{}
	number := func(v int) *int { return &numbers[parts.Find(int32(v))] }
	for v, weight := range g.Weights {
		at := number(v)
		if *at == none {
			*at, heaviest, left.Graph.Weights = len(heaviest), append(heaviest, v), append(left.Graph.Weights, 0)
		}
		if left.Graph.Weights[*at] += weight; weight > g.Weights[heaviest[*at]] {
			heaviest[*at] = v
		}
	}
	left.Root = *number(in.Root)
	heaviest[left.Root], left.Graph.Weights[left.Root] = in.Root, 0
	for _, v := range heaviest {
		names = append(names, vertexName(family.Names(g.Names), v))
	}
	for i, cost := range rest.Costs(costs) {
		link := g.Links[rest.Items[i]]
		left.Graph.Links = append(left.Graph.Links, solver.Link{U: uint32(*number(int(link.U))), V: uint32(*number(int(link.V))), Cost: cost})
	}
	return left, names
}
