package sequence

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/lists"
)

// withoutLongArcs keeps, of each job's arcs, those to the lowest level, where a
// level is the length of the longest path to a job. In a series-parallel order
// that drops exactly the redundant arcs, in linear time. If ctx ends, it drops none.
//
// See Valdes, Tarjan and Lawler (1982), "The recognition of series parallel digraphs".
func withoutLongArcs(ctx context.Context, g *dag.Graph) *dag.Graph {
	level := make([]int32, g.Len())
	for _, job := range g.Topological {
		for _, next := range g.Successors.Of(int(job)) {
			level[next] = max(level[next], level[job]+1)
		}
	}
	if ctx.Err() != nil {
		return g
	}
	successors := lists.WithRoom(g.Len(), g.Arcs())
	var kept []int32
	for job := range g.Len() {
		kept = kept[:0]
		for _, next := range g.Successors.Of(job) {
			if len(kept) > 0 && level[next] < level[kept[0]] {
				kept = kept[:0]
			}
			if len(kept) == 0 || level[next] == level[kept[0]] {
				kept = append(kept, next)
			}
		}
		successors.Append(kept)
	}
	if skeleton := dag.FromSuccessorsWhile(ctx, successors); ctx.Err() == nil {
		return skeleton
	}
	return g
}

// junctions redraws a graph with the jobs as edges, from where all their
// predecessors end to where all their successors start. Junction n is the source
// and n+1 the sink. It returns nil if there is no such drawing.
func junctions(g *dag.Graph) []edge {
	n := int32(g.Len())
	edges, arriving := make([]edge, n), make([]int32, n+2)
	for job := range edges {
		edges[job] = edge{ends: [2]int32{n, n + 1}, part: int32(job)}
		if before := g.Predecessors.Of(job); len(before) > 0 {
			edges[job].ends[0] = slices.Min(before)
		}
	}
	for job := range edges {
		for i, next := range g.Successors.Of(job) {
			if i > 0 && edges[next].ends[0] != edges[job].ends[1] {
				return nil
			}
			edges[job].ends[1] = edges[next].ends[0]
		}
		arriving[edges[job].ends[1]]++
	}
	for job, e := range edges {
		if int(arriving[e.ends[0]]) != len(g.Predecessors.Of(job)) {
			return nil
		}
	}
	return edges
}

// An edge is a series-parallel part of the jobs, between two junctions.
type edge struct {
	ends [2]int32 // where it starts and ends
	next [2]int32 // the next edge that starts, and that ends, at the same junction
	part int32    // none once it has been joined to another
}

// reduce joins edges in series and in parallel, and reports whether that leaves
// no junction but source and sink. Each join keeps its result in the first part.
func reduce(ctx context.Context, edges []edge, series, parallel func(a, b int32)) bool {
	n := int32(len(edges))
	lists := slices.Repeat([][2]int32{{none, none}}, int(n)+2) // each junction's leaving and arriving edges
	link := func(e int32) {
		for side, junction := range edges[e].ends {
			edges[e].next[side], lists[junction][side] = lists[junction][side], e
		}
	}
	// only joins the parallel edges on one side of a junction, and returns the
	// result unless a second one is left.
	only := func(junction int32, side int) int32 {
		first := &lists[junction][side]
		for *first != none && edges[*first].part == none {
			*first = edges[*first].next[side]
		}
		for *first != none && edges[*first].next[side] != none {
			a := &edges[*first]
			b := &edges[a.next[side]]
			if b.part != none {
				if a.ends != b.ends {
					return none
				}
				parallel(a.part, b.part)
				b.part = none
			}
			a.next[side] = b.next[side]
		}
		return *first
	}

	var pending []int32
	edges = slices.Grow(edges, len(edges))
	for e := range n {
		if link(e); lists[edges[e].ends[0]][0] == e && edges[e].next[0] == none {
			pending = append(pending, edges[e].ends[0])
		}
	}
	left := len(pending) - 1
	for i := 1; len(pending) > 0 && (i%4096 != 0 || ctx.Err() == nil); i++ {
		junction := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; junction >= n {
			continue
		}
		out, in := only(junction, 0), only(junction, 1)
		if out == none || in == none {
			continue
		}
		joined := edge{ends: [2]int32{edges[in].ends[0], edges[out].ends[1]}, part: edges[in].part}
		series(edges[in].part, edges[out].part)
		edges[in].part, edges[out].part = none, none
		edges, pending = append(edges, joined), append(pending, joined.ends[:]...)
		link(int32(len(edges) - 1))
		left--
	}
	return left == 0
}
