package dag

import (
	"fmt"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// CheckOrder refuses an order that is not a permutation, or names the first
// precedence that it breaks.
func (g *Graph) CheckOrder(order []int, info family.Info) error {
	if err := family.CheckPermutation(order, info); err != nil || g.Arcs() == 0 {
		return err
	}
	done := make([]bool, len(order))
	for i, item := range order {
		predecessors, absent, absences := g.Predecessors.Of(item), 0, 0
		for _, before := range predecessors {
			if !done[before] {
				if absences++; absences == 1 {
					absent = int(before)
				}
			}
		}
		if absences > 0 && (!g.Any || absences == len(predecessors)) {
			others := ""
			if g.Any && absences > 1 {
				others = " or another of its predecessors"
			}
			return family.Invalid(fmt.Sprintf("order[%d]", i), "%s must come after %s%s",
				info.Describe(item), info.Describe(absent), others)
		}
		done[item] = true
	}
	return nil
}

// Complete extends a feasible prefix, always by the first item that is free to go.
func (g *Graph) Complete(prefix []int) []int {
	if g.Arcs() == 0 {
		return family.AppendRest(prefix, g.Len())
	}
	waiting := g.Waiting()
	const placed = -1 << 30
	for _, item := range prefix {
		waiting[item] = placed
		for _, next := range g.Successors.Of(item) {
			waiting[next]--
		}
	}
	// A scan finds the free items in turn; only those freed behind it need the heap.
	order := append(make([]int, 0, g.Len()), prefix...)
	var behind queue.Heap
	for scan := range g.Len() {
		if waiting[scan] > 0 || waiting[scan] <= placed {
			continue
		}
		for behind.Push(queue.Entry{Index: int32(scan)}); len(behind) > 0; {
			item := int(behind.Pop().Index)
			order = append(order, item)
			for _, next := range g.Successors.Of(item) {
				if waiting[next]--; waiting[next] == 0 && int(next) < scan {
					behind.Push(queue.Entry{Index: next})
				}
			}
		}
	}
	return order
}
