package search

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/sequence"
)

const none = -1

// A model is a valid search.
type model struct {
	info     family.Info
	links    []solver.Link
	names    family.Names
	weights  []float64
	root     int32
	targets  int         // how many vertices have weight
	incident lists.Lists // each vertex's edges

	entry  []int32 // the edge by which a breadth-first search enters each vertex, or none
	cyclic bool    // there is a cycle, other than a loop or parallel edges

	namesOnce sync.Once
	suffixed  map[int]bool // the edges whose plain name belongs to another
}

func (m *model) Info() family.Info { return m.info }

// other returns the end of an edge that is not v.
func (m *model) other(edge, v int32) int32 {
	return int32(m.links[edge].U^m.links[edge].V) ^ v
}

// explore searches breadth first from the root, by the cheapest of any parallel edges.
func (m *model) explore(ctx context.Context) error {
	m.entry = slices.Repeat([]int32{none}, len(m.weights))
	parents := slices.Clone(m.entry)
	parents[m.root] = m.root
	found := append(make([]int32, 0, len(m.weights)), m.root)
	for i := 0; i < len(found); i++ {
		if i%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		v := found[i]
		for _, edge := range m.incident.Of(int(v)) {
			switch u := m.other(edge, v); {
			case u == v || u == parents[v]:
			case parents[u] == none:
				parents[u], m.entry[u], found = v, edge, append(found, u)
			case parents[u] != v:
				m.cyclic = true
			case m.links[edge].Cost < m.links[m.entry[u]].Cost:
				m.entry[u] = edge
			}
		}
	}
	return nil
}

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a search")
	}
	if !m.cyclic {
		return m.treePlan(ctx)
	}
	net, err := m.newNetwork(ctx)
	if err != nil {
		return family.Plan{}, err
	}
	return family.Plan{
		Method: "densest subtree, within 2 by prize-collecting Steiner trees",
		Oracle: newOracle(net), Theorem: family.Subadditive, Alpha: 2,
	}, nil
}

// treePlan solves a tree as a schedule. An edge is a job that waits for the edge
// above it, and has the weight of the vertex below.
func (m *model) treePlan(ctx context.Context) (family.Plan, error) {
	jobs := &sequence.Jobs{Durations: make([]float64, len(m.links)), Weights: make([]float64, len(m.links))}
	above := slices.Repeat([]int32{none}, len(m.links))
	for v, edge := range m.entry {
		if edge != none {
			jobs.Durations[edge], jobs.Weights[edge], above[edge] = m.links[edge].Cost, m.weights[v], m.entry[m.other(edge, int32(v))]
		}
	}
	jobs.Graph = dag.FromSuccessors(lists.Group(len(m.links), func(add func(list, value int)) {
		for edge, before := range above {
			if before != none {
				add(int(before), edge)
			}
		}
	}))
	plan, err := jobs.Plan(ctx)
	plan.Method, plan.Oracle = "Horn's rule on a tree", &untilReached{plan.Oracle}
	return plan, err
}

// untilReached leaves out an oracle's last block, if that has no weight.
type untilReached struct{ family.Oracle }

func (u *untilReached) Next(ctx context.Context) (family.Block, error) {
	block, err := u.Oracle.Next(ctx)
	if block.Weight == 0 {
		block = family.Block{}
	}
	return block, err
}

func (m *model) Trace(order []int) (family.Trace, error) {
	if _, err := family.CheckDistinct(order, m.info); err != nil {
		return family.Trace{}, err
	}
	reached, gains := make([]bool, len(m.weights)), make([]float64, 0, len(order))
	reached[m.root] = true
	left := m.targets
	for i, edge := range order {
		near, far := m.links[edge].U, m.links[edge].V
		if !reached[near] {
			near, far = far, near
		}
		if !reached[near] {
			return family.Trace{}, family.Invalid(fmt.Sprintf("order[%d]", i),
				"%s does not touch the root or any edge before it", m.info.Describe(edge))
		}
		gain := 0.0
		if !reached[far] {
			gain, reached[far] = m.weights[far], true
		}
		if left > 0 {
			gains = append(gains, gain)
		}
		if gain > 0 {
			left--
		}
	}
	for v := 0; left > 0; v++ {
		if !reached[v] && m.weights[v] > 0 {
			return family.Trace{}, family.Invalid("order", "vertex %s has weight and is never reached; add edges that lead to it",
				family.Quote(m.vertexName(uint32(v))))
		}
	}
	return family.Accumulate(order[:len(gains)], func(edge int) (cost, weight float64) {
		weight, gains = gains[0], gains[1:]
		return m.links[edge].Cost, weight
	}), nil
}

// explain says of an edge that reaches no weight which edge it leads to.
func (m *model) explain(t family.Trace) []family.Reason {
	entries, above := slices.Repeat([]int{none}, len(m.weights)), make([]int, len(t.Order)) // positions
	for i, edge := range t.Order {
		near, far := m.links[edge].U, m.links[edge].V
		if entries[near] == none && int32(near) != m.root {
			near, far = far, near
		}
		if above[i] = entries[near]; entries[far] == none && int32(far) != m.root {
			entries[far] = i
		}
	}
	return explain.Gains(t, func(i int, needed func(int)) {
		if above[i] != none {
			needed(above[i])
		}
	})
}

// Complete always opens the first edge that leads to a new vertex.
func (m *model) Complete(prefix []int) []int {
	reached, left := make([]bool, len(m.weights)), m.targets
	// A scan finds the edges in turn; only those that open up behind it need the heap.
	var behind queue.Heap
	scan := int32(0)
	reach := func(v uint32) {
		if reached[v] {
			return
		}
		if reached[v] = true; m.weights[v] > 0 {
			left--
		}
		for _, edge := range m.incident.Of(int(v)) {
			if edge < scan && !reached[m.other(edge, int32(v))] {
				behind.Push(queue.Entry{Index: edge})
			}
		}
	}
	reach(uint32(m.root))
	order := slices.Clone(prefix)
	for _, edge := range prefix {
		reach(m.links[edge].U)
		reach(m.links[edge].V)
	}
	for left > 0 {
		edge := scan
		if len(behind) > 0 {
			edge = behind.Pop().Index
		} else {
			scan++
		}
		if link := m.links[edge]; reached[link.U] != reached[link.V] {
			reach(link.U)
			reach(link.V)
			order = append(order, int(edge))
		}
	}
	return order
}
