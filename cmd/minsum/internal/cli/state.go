package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// stateFlags say what is done and what is to come first.
type stateFlags struct{ done, first []string }

func (f *stateFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.done, "done", nil, "leave out these finished items: `names` or ids with commas between, or @FILE with one a line; may be repeated")
	cmd.Flags().StringArrayVar(&f.first, "first", nil, "put these `names` first, with what they wait for, and say what that costs; written as for --done")
}

// open adds the names to the options, with those in the files that the flags name.
func (f *stateFlags) open(sides *sideFiles, o *format.Options) {
	o.Done, o.First = sides.names(f.done), sides.names(f.first)
}

func (s *sideFiles) names(values []string) (names []string) {
	for _, value := range values {
		path, listed := strings.CutPrefix(value, "@")
		if !listed {
			names = append(names, value)
		} else if file := s.open(path); s.err == nil {
			var lines []string
			lines, s.err = format.ReadLines(file.Name, file.Content)
			names = append(names, slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" })...)
		}
	}
	return names
}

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
