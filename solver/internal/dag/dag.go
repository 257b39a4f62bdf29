// Package dag validates precedence, and tells which orders and sets respect it.
package dag

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Precedence says which items must come before which.
type Precedence struct {
	Any  bool // an item waits for one of its predecessors, not for all
	Arcs []Arc
}

// An Arc makes one item a predecessor of another.
type Arc struct{ Before, After uint32 }

// A Graph is valid precedence, without repeated arcs.
type Graph struct {
	Any          bool // false if no item has two predecessors, for then the modes agree
	Successors   lists.Lists
	Predecessors lists.Lists
	Topological  []int32 // every item, each after all its predecessors
}

// New validates the field "precedence" of a problem.
func New(ctx context.Context, p Precedence, info family.Info) (*Graph, error) {
	for i, arc := range p.Arcs {
		end, item := "before", int(arc.Before)
		if item < info.Items {
			end, item = "after", int(arc.After)
		}
		if item >= info.Items {
			return nil, family.Invalid(fmt.Sprintf("precedence.arcs[%d].%s", i, end), "%s", family.NoSuch("item", item, info.Items))
		}
		if arc.Before == arc.After {
			return nil, family.Invalid(fmt.Sprintf("precedence.arcs[%d]", i), "%s waits for itself; remove that arc", info.Describe(item))
		}
	}
	successors := lists.Group(info.Items, func(add func(list, value int)) {
		for _, arc := range lists.While(ctx, p.Arcs) {
			add(int(arc.Before), int(arc.After))
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	g := FromSuccessorsWhile(ctx, successors.Distinct(info.Items))
	if err := ctx.Err(); err != nil {
		return nil, err
	} else if len(g.Topological) < info.Items {
		return nil, g.cycleError(info)
	}
	g.Any = p.Any && !AtMostOne(g.Predecessors)
	return g, ctx.Err()
}

// FromSuccessors returns the graph in which items wait for all their
// predecessors. Items on or after a cycle are missing from its Topological.
func FromSuccessors(successors lists.Lists) *Graph {
	return FromSuccessorsWhile(context.Background(), successors)
}

// FromSuccessorsWhile is FromSuccessors, but gives up if ctx ends. The graph is then nil or of no use.
func FromSuccessorsWhile(ctx context.Context, successors lists.Lists) *Graph {
	n := successors.Len()
	g := &Graph{Successors: successors, Predecessors: successors.TransposeWhile(ctx, n), Topological: make([]int32, 0, n)}
	if ctx.Err() != nil {
		return nil
	}
	waiting := g.Waiting()
	for item, count := range waiting {
		if count == 0 {
			g.Topological = append(g.Topological, int32(item))
		}
	}
	for i := range lists.While(ctx, g.Topological[:n]) {
		if i == len(g.Topological) {
			break
		}
		for _, next := range successors.Of(int(g.Topological[i])) {
			if waiting[next]--; waiting[next] == 0 {
				g.Topological = append(g.Topological, next)
			}
		}
	}
	return g
}

// Len returns the number of items.
func (g *Graph) Len() int { return g.Successors.Len() }

// Arcs returns the number of arcs.
func (g *Graph) Arcs() int { return g.Successors.Total() }

// AtMostOne reports whether no list has two entries. Of Predecessors that is an
// out-forest, and of Successors an in-forest.
func AtMostOne(neighbours lists.Lists) bool {
	for item := range neighbours.Len() {
		if len(neighbours.Of(item)) > 1 {
			return false
		}
	}
	return true
}

// Waiting returns how many predecessors each item needs.
func (g *Graph) Waiting() []int32 {
	waiting := make([]int32, g.Len())
	for item := range waiting {
		if waiting[item] = int32(len(g.Predecessors.Of(item))); g.Any {
			waiting[item] = min(waiting[item], 1)
		}
	}
	return waiting
}

// cycleError names the items along one cycle.
func (g *Graph) cycleError(info family.Info) error {
	const sorted, unseen = -1, 0
	seenAt := make([]int, info.Items)
	for _, item := range g.Topological {
		seenAt[item] = sorted
	}
	// Every unsorted item has an unsorted predecessor, so walking back must loop.
	var walk []int
	item := slices.Index(seenAt, unseen)
	for seenAt[item] == unseen {
		walk = append(walk, item)
		seenAt[item] = len(walk)
		before := g.Predecessors.Of(item)
		item = int(before[slices.IndexFunc(before, func(p int32) bool { return seenAt[p] != sorted })])
	}
	cycle := walk[seenAt[item]-1:]
	slices.Reverse(cycle[1:])

	const most = 10
	var names []string
	for _, member := range cycle[:min(len(cycle), most)] {
		names = append(names, info.Describe(member))
	}
	if len(cycle) > most {
		names = append(names, fmt.Sprintf("%d more", len(cycle)-most))
	}
	return family.Invalid("precedence.arcs", "the precedence has a cycle: %s → %s; remove one of these arcs",
		strings.Join(names, " → "), names[0])
}

// Useful reports for each item whether it, or any item after it, has weight.
func (g *Graph) Useful(weighted func(item int) bool) []bool {
	useful := make([]bool, g.Len())
	for i := g.Len() - 1; i >= 0; i-- {
		item := int(g.Topological[i])
		if useful[item] = useful[item] || weighted(item); useful[item] {
			for _, before := range g.Predecessors.Of(item) {
				useful[before] = true
			}
		}
	}
	return useful
}
