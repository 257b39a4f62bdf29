package search

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// A tour is a tree that spans the vertices not yet reached, in its best order.
type tour struct {
	entry     []int32 // each vertex's edge toward the reached ones
	order     []int32 // the vertices
	stages    []stage // the order's blocks that have weight, densest first
	objective float64
}

// A stage is a number of consecutive vertices of a tour.
type stage struct {
	vertices     int
	cost, weight float64
}

func (s stage) density() float64 { return family.Density(s.weight, s.cost) }

// density returns that of the tour's first stage, or 0 if it has none.
func (t *tour) density() float64 {
	if t == nil || len(t.stages) == 0 {
		return 0
	}
	return t.stages[0].density()
}

// A guide makes tours of what is left of a network.
type guide struct {
	*network
	reached []bool
	left    []int32 // the other vertices

	horn                    sequence.Horn
	firstChild, nextSibling []int32
}

func newGuide(net *network) *guide {
	n := len(net.weights)
	g := &guide{
		network: net, reached: make([]bool, n), left: slices.Clone(net.vertices),
		firstChild: make([]int32, n), nextSibling: make([]int32, n),
	}
	g.reached[net.root] = true
	return g
}

// tourOf orders a tree by Horn's rule. If ctx ends, the tour is of no use.
func (g *guide) tourOf(ctx context.Context, entry []int32) *tour {
	t, n := &tour{entry: entry}, len(g.left)
	if ctx.Err() != nil {
		return t
	}
	vertices, parents := g.breadthFirst(entry)
	costs, weights := make([]float64, n), make([]float64, n)
	for i, v := range vertices {
		costs[i], weights[i] = g.links[entry[v]].Cost, g.weights[v]
	}
	spent, feasible := 0.0, family.AppendRest(nil, n)
	t.order = make([]int32, 0, n)
	for _, i := range lists.While(ctx, g.horn.Order(ctx, make([]int, 0, n), costs, weights, parents, feasible)) {
		spent += costs[i]
		t.order, t.objective = append(t.order, vertices[i]), t.objective+weights[i]*spent
		next := stage{1, costs[i], weights[i]}
		for last := len(t.stages) - 1; last >= 0 && next.density() > t.stages[last].density(); last-- {
			before := t.stages[last]
			next, t.stages = stage{before.vertices + next.vertices, before.cost + next.cost, before.weight + next.weight}, t.stages[:last]
		}
		t.stages = append(t.stages, next)
	}
	t.stages = slices.DeleteFunc(t.stages, func(s stage) bool { return s.weight == 0 })
	return t
}

// breadthFirst lists what is left of a tree from the top down, and the position of
// each vertex's parent in that list. In that order Horn's rule reads memory in sequence.
func (g *guide) breadthFirst(entry []int32) (vertices, parents []int32) {
	n := len(g.left)
	vertices, parents = make([]int32, 0, n), make([]int32, 0, n)
	for _, v := range g.left {
		g.firstChild[v] = none
	}
	for _, v := range slices.Backward(g.left) {
		if parent := g.other(entry[v], v); g.reached[parent] {
			vertices, parents = append(vertices, v), append(parents, none)
		} else {
			g.nextSibling[v], g.firstChild[parent] = g.firstChild[parent], v
		}
	}
	slices.Reverse(vertices)
	for i := int32(0); int(i) < len(vertices); i++ {
		for child := g.firstChild[vertices[i]]; child != none; child = g.nextSibling[child] {
			vertices, parents = append(vertices, child), append(parents, i)
		}
	}
	return vertices, parents
}

// polish improves a tour a few times over: every vertex takes its cheapest edge to
// one that comes before it, and the new tree is ordered afresh.
func (g *guide) polish(ctx context.Context, t *tour, rounds int) *tour {
	for range rounds {
		entry, before := slices.Clone(t.entry), slices.Clone(g.reached)
		for _, v := range lists.While(ctx, t.order) {
			for _, edge := range g.nearest.Of(int(v)) {
				if before[g.other(edge, v)] {
					entry[v] = edge
					break
				}
			}
			before[v] = true
		}
		if ctx.Err() != nil || slices.Equal(entry, t.entry) {
			break
		}
		t = g.tourOf(ctx, entry)
	}
	return t
}

// span returns the entry edges of the tree that takes the edges of each list in
// turn, unless they close a cycle. Together the lists must span what is left.
func (g *guide) span(edgeLists ...[]int32) []int32 {
	leader := make([]int32, len(g.weights))
	for v := range leader {
		leader[v] = g.root
	}
	for _, v := range g.left {
		leader[v] = v
	}
	find := func(v int32) int32 {
		for leader[v] != v {
			leader[v], v = leader[leader[v]], leader[leader[v]]
		}
		return v
	}
	// Each vertex keeps the number and the exclusive or of its edges, so that the
	// tree can be peeled from its leaves.
	entry, degree := make([]int32, len(g.weights)), make([]int32, len(g.weights))
	joined := 0
	for _, edges := range edgeLists {
		for i := 0; i < len(edges) && joined < len(g.left); i++ {
			u, v := int32(g.links[edges[i]].U), int32(g.links[edges[i]].V)
			if a, b := find(u), find(v); a != b {
				leader[a], joined = b, joined+1
				entry[u], entry[v], degree[u], degree[v] = entry[u]^edges[i], entry[v]^edges[i], degree[u]+1, degree[v]+1
			}
		}
	}
	for _, v := range g.left {
		for !g.reached[v] && degree[v] == 1 {
			parent := g.other(entry[v], v)
			degree[v], degree[parent], entry[parent], v = 0, degree[parent]-1, entry[parent]^entry[v], parent
		}
	}
	return entry
}

// edges returns the entry edges of some vertices.
func (t *tour) edges(vertices []int32) []int {
	edges := make([]int, len(vertices))
	for i, v := range vertices {
		edges[i] = int(t.entry[v])
	}
	return edges
}
