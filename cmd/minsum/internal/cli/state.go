package cli

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// dropDone takes the items that are done or have outcomes out of an order, which may be older than the state.
func (o *orderFile) dropDone(state *minsumv1.State) {
	gone := map[uint32]bool{}
	for _, item := range state.GetDone() {
		gone[item] = true
	}
	for _, outcome := range state.GetOutcomes() {
		gone[outcome.GetVariable()] = true
	}
	var kept []int
	for i, item := range o.items {
		if !gone[item] {
			kept = append(kept, i)
		}
	}
	o.rearrange(kept)
}

// putFirst moves the running and the first items to the front of an order, with the running ones on their workers.
func (o *orderFile) putFirst(state *minsumv1.State) {
	var positions []int
	for _, running := range state.GetRunning() {
		at := slices.Index(o.items, running.GetItem())
		if positions = append(positions, at); at >= 0 && at < len(o.workers) {
			o.workers[at] = running.GetWorker()
		}
	}
	for _, item := range state.GetFirst() {
		positions = append(positions, slices.Index(o.items, item))
	}
	if len(positions) == 0 || slices.Contains(positions, -1) { // the service says what is missing
		return
	}
	lead := slices.Sorted(slices.Values(positions))
	for i := range o.items {
		if _, leads := slices.BinarySearch(lead, i); !leads {
			positions = append(positions, i)
		}
	}
	o.rearrange(positions)
}

// rearrange keeps the entries at some positions.
func (o *orderFile) rearrange(positions []int) {
	if len(o.workers) == len(o.items) {
		o.workers = pick(o.workers, positions)
	}
	o.items, o.lines = pick(o.items, positions), pick(o.lines, positions)
}

func pick[T any](list []T, positions []int) (picked []T) {
	for _, i := range positions {
		picked = append(picked, list[i])
	}
	return picked
}
