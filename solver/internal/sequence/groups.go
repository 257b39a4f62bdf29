package sequence

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

const none = -1

// A group is a run of jobs that some optimal order keeps together.
type group struct {
	duration, weight float64
	first, last      int32 // first is none once the group has joined another
	rank             int32 // orders groups of equal density, in keeping with the precedence
}

func (g *group) density() float64 { return family.Density(g.weight, g.duration) }

// groups holds the jobs as linked runs. Once no group is denser than one that must
// precede it, sorting them by density and rank is optimal.
type groups struct {
	list []group
	next []int32 // the job after each job, within its group

	byRank []int32 // scratch space
}

// reset makes each job a group, ranked by twice its place in a feasible order.
// The odd ranks are left for groups that must lie between two others.
func (gs *groups) reset(durations, weights []float64, order []int, spare int) {
	n := len(durations)
	if cap(gs.list) < n+spare {
		gs.list, gs.next = make([]group, n+spare), make([]int32, n)
	}
	gs.list, gs.next = gs.list[:n], gs.next[:n]
	for place, job := range order {
		gs.list[job] = group{durations[job], weights[job], int32(job), int32(job), 2 * int32(place)}
		gs.next[job] = none
	}
}

// absorb moves the jobs of one group to the end of another, or to its front.
func (gs *groups) absorb(into, from int32, front bool) {
	a, b := &gs.list[into], &gs.list[from]
	if front {
		gs.next[b.last], a.first = a.first, b.first
	} else {
		gs.next[a.last], a.last = b.first, b.last
	}
	a.duration += b.duration
	a.weight += b.weight
	b.first = none
}

func (gs *groups) appendJobs(order []int, g int32) []int {
	for job := gs.list[g].first; job != none; job = gs.next[job] {
		order = append(order, int(job))
	}
	return order
}

// sorted returns the groups by falling density, and then by rank. If ctx ends, they
// are in no particular order.
func (gs *groups) sorted(ctx context.Context) []int32 {
	gs.byRank = append(gs.byRank[:0], make([]int32, 2*len(gs.next))...)
	for i := range gs.list {
		if g := &gs.list[i]; g.first != none {
			gs.byRank[g.rank] = int32(i + 1)
		}
	}
	live := slices.DeleteFunc(gs.byRank, func(g int32) bool { return g == 0 })
	sorted := queue.Ranked(ctx, len(live), func(i int32) float64 { return gs.list[live[i]-1].density() })
	for place, i := range sorted {
		sorted[place] = live[i] - 1
	}
	return sorted
}

// densestFirst yields the groups that have weight, one at a time.
func (gs *groups) densestFirst(ctx context.Context) NextJobs {
	rest := gs.sorted(ctx)
	return func(_ context.Context, order []int) []int {
		if len(rest) > 0 && gs.list[rest[0]].weight > 0 {
			order, rest = gs.appendJobs(order, rest[0]), rest[1:]
		}
		return order
	}
}

// respects reports whether the order of the groups with weight keeps every arc.
func (gs *groups) respects(graph *dag.Graph) bool {
	type place struct {
		group  queue.Entry
		within int
	}
	places := make([]place, graph.Len())
	for i := range gs.list {
		g, within := &gs.list[i], 0
		for job := g.first; job != none; job = gs.next[job] {
			within++
			places[job] = place{queue.Entry{Key: g.density(), Index: g.rank}, within}
		}
	}
	for job, after := range places {
		for _, p := range graph.Predecessors.Of(job) {
			before := places[p]
			if after.group.Key > 0 && !before.group.Before(after.group) && (before.group != after.group || before.within > after.within) {
				return false
			}
		}
	}
	return true
}
