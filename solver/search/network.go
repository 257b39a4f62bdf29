package search

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
)

// A network is the part of a graph with cycles that the root can reach, with its
// edges in order of cost. It has no loops and no parallel edges.
type network struct {
	*model
	vertices []int32     // all but the root
	byCost   []int32     // the edges
	nearest  lists.Lists // each vertex's edges, cheapest first
}

func (m *model) newNetwork(ctx context.Context) (*network, error) {
	net := &network{model: m}
	type sighting struct{ from, edge int32 }
	seen := slices.Repeat([]sighting{{from: none}}, len(m.weights))
	for i, entry := range m.entry {
		v := int32(i)
		if entry != none {
			net.vertices = append(net.vertices, v)
		} else if v != m.root {
			continue
		}
		edges := m.incident.Of(i)
		for _, edge := range edges {
			if s := &seen[m.other(edge, v)]; s.from != v || m.links[edge].Cost < m.links[s.edge].Cost {
				*s = sighting{v, edge}
			}
		}
		for _, edge := range edges {
			if u := m.other(edge, v); u > v && seen[u].edge == edge {
				net.byCost = append(net.byCost, edge)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	net.sortByCost(ctx)
	net.nearest = lists.Group(len(m.weights), func(add func(list, value int)) {
		for _, edge := range lists.While(ctx, net.byCost) {
			add(int(m.links[edge].U), int(edge))
			add(int(m.links[edge].V), int(edge))
		}
	})
	return net, ctx.Err()
}

// sortByCost keeps the order of edges that cost the same.
func (net *network) sortByCost(ctx context.Context) {
	edges := net.byCost
	net.byCost = queue.Ranked(ctx, len(edges), func(i int32) float64 { return -net.links[edges[i]].Cost })
	for place, i := range net.byCost {
		net.byCost[place] = edges[i]
	}
}

// grow gives an entry edge to every vertex that is not yet attached, outward from
// those that are. With a share of 1 these are shortest paths, as in Dijkstra's
// method, and with 0 a minimum spanning tree, as in Prim's.
func (net *network) grow(ctx context.Context, entry []int32, attached func(v int32) bool, share float64) {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(entry))
	depth, done := make([]float64, len(entry)), make([]bool, len(entry))
	var frontier queue.Heap
	for _, v := range append([]int32{net.root}, net.vertices...) {
		if v == net.root || attached(v) {
			distance[v] = math.Inf(-1)
			frontier.Push(queue.Entry{Key: math.Inf(1), Index: v})
		}
	}
	for len(frontier) > 0 && ctx.Err() == nil {
		v := frontier.Pop().Index
		if done[v] {
			continue
		}
		done[v] = true
		for _, edge := range net.nearest.Of(int(v)) {
			u, cost := net.other(edge, v), net.links[edge].Cost
			if key := share*depth[v] + cost; !done[u] && key < distance[u] {
				distance[u], depth[u], entry[u] = key, depth[v]+cost, edge
				frontier.Push(queue.Entry{Key: -key, Index: u})
			}
		}
	}
}
