package state

import (
	"cmp"
	"container/heap"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// prerequisites returns a function that lists, in a feasible order, what must be placed
// before an item besides those that are. The problem has not been validated: whatever
// is wrong with it is passed over, for the solver to name.
func prerequisites(p *minsumv1.Problem, n int, placed map[uint32]bool) func(item uint32) []uint32 {
	if search := p.GetSearch(); search != nil {
		return pathTo(search, placed)
	}
	dag := api.Precedence(p)
	cost, worth := func(uint32) float64 { return 1 }, func(uint32) float64 { return 0 }
	if jobs := p.GetSchedule().GetJobs(); jobs != nil {
		cost = func(item uint32) float64 { return api.OrOne(jobs[item].Duration) }
		worth = func(item uint32) float64 { return api.OrOne(jobs[item].Weight) / cost(item) }
	} else if items := p.GetCover().GetItems(); items != nil {
		cost = func(item uint32) float64 { return api.OrOne(items[item].Cost) }
	}
	before := make([][]uint32, n)
	for _, arc := range dag.GetArcs() {
		if int(max(arc.GetBefore(), arc.GetAfter())) < n {
			before[arc.GetAfter()] = append(before[arc.GetAfter()], arc.GetBefore())
		}
	}
	if dag.GetMode() != minsumv1.Mode_MODE_ANY {
		return func(item uint32) []uint32 { return ancestors(item, before, placed, worth) }
	}
	return func(item uint32) []uint32 {
		return cheapestPath([]uint32{item}, func(at uint32, visit func(next, by uint32, cost float64)) bool {
			for _, earlier := range before[at] {
				visit(earlier, earlier, cost(earlier))
			}
			return len(before[at]) == 0 || slices.ContainsFunc(before[at], func(earlier uint32) bool { return placed[earlier] })
		})
	}
}

// ancestors lists all that an item waits for. Of those that are free to go, the one of most worth goes next.
func ancestors(item uint32, before [][]uint32, placed map[uint32]bool, worth func(uint32) float64) (order []uint32) {
	waiting, after, free := map[uint32]int{}, map[uint32][]uint32{}, &queue{}
	for found, seen := []uint32{item}, map[uint32]bool{item: true}; len(found) > 0 && !placed[item]; found = found[1:] {
		at := found[0]
		for _, earlier := range before[at] {
			if placed[earlier] {
				continue
			}
			if waiting[at], after[earlier] = waiting[at]+1, append(after[earlier], at); !seen[earlier] {
				seen[earlier], found = true, append(found, earlier)
			}
		}
		if waiting[at] == 0 {
			heap.Push(free, entry{-worth(at), at})
		}
	}
	for free.Len() > 0 {
		at := heap.Pop(free).(entry).node
		order = append(order, at)
		for _, next := range after[at] {
			if waiting[next]--; waiting[next] == 0 {
				heap.Push(free, entry{-worth(next), next})
			}
		}
	}
	return order
}

// pathTo returns a function that lists the cheapest edges from the root to an end of another.
func pathTo(search *minsumv1.SearchProblem, placed map[uint32]bool) func(uint32) []uint32 {
	edges, touching := search.GetGraph().GetEdges(), map[uint32][]uint32{}
	for e, edge := range edges {
		touching[edge.GetU()], touching[edge.GetV()] = append(touching[edge.GetU()], uint32(e)), append(touching[edge.GetV()], uint32(e))
	}
	return func(item uint32) []uint32 {
		return cheapestPath([]uint32{edges[item].GetU(), edges[item].GetV()}, func(at uint32, visit func(next, by uint32, cost float64)) bool {
			for _, e := range touching[at] {
				cost := api.OrOne(edges[e].Cost)
				if placed[e] {
					cost = 0
				}
				visit(edges[e].GetU()^edges[e].GetV()^at, e, cost)
			}
			return at == search.GetRoot()
		})
	}
}

// cheapestPath is Dijkstra's method. It returns the items along the path, from its goal
// back to a start. Expand visits the steps from a node, and reports whether that is a goal.
func cheapestPath(starts []uint32, expand func(at uint32, visit func(next, by uint32, cost float64)) bool) (items []uint32) {
	type step struct {
		distance float64
		from, by uint32
	}
	steps, settled, frontier := map[uint32]step{}, map[uint32]bool{}, &queue{}
	for _, start := range starts {
		steps[start] = step{}
		heap.Push(frontier, entry{0, start})
	}
	for frontier.Len() > 0 {
		at := heap.Pop(frontier).(entry).node
		if settled[at] {
			continue
		}
		settled[at] = true
		if expand(at, func(next, by uint32, cost float64) {
			distance := steps[at].distance + cost
			if known, ok := steps[next]; !settled[next] && (!ok || distance < known.distance) {
				steps[next] = step{distance, at, by}
				heap.Push(frontier, entry{distance, next})
			}
		}) {
			for ; !slices.Contains(starts, at); at = steps[at].from {
				items = append(items, steps[at].by)
			}
			break
		}
	}
	return items
}

type entry struct {
	key  float64
	node uint32
}

// A queue is a heap with the least key first, and the lowest node on a tie.
type queue []entry

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue) Push(e any)    { *q = append(*q, e.(entry)) }

func (q *queue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare((*q)[i].key, (*q)[j].key), cmp.Compare((*q)[i].node, (*q)[j].node)) < 0
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
