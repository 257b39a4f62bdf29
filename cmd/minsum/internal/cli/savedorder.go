package cli

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// readSaved reads the positions and workers of a plan that --save wrote, and reports whether the file is one.
func (o *orderFile) readSaved(cmd *cobra.Command, content []byte, options format.Options, problem *minsumv1.Problem, names []string) (bool, error) {
	own, placements, err := format.ReadPlan(o.name, bytes.NewReader(content), options)
	if own == nil {
		return false, err
	}
	ownNames, err := server.Local{}.Names(cmd.Context(), own)
	if err != nil {
		return true, blame(o.name, err)
	}
	add, worker, staffed := o.adder(names), o.workerFinder(problem, render.Text), render.TeamSize(problem) > 1
	for _, p := range placements {
		if name := ownNames[p.Item]; int(p.Item) < len(names) && names[p.Item] == name { // parallel edges share a name
			o.items, o.lines = append(o.items, p.Item), append(o.lines, p.Line)
		} else if err := add(name, p.Line); err != nil {
			return true, err
		}
		number, err := worker(render.Text(p.Worker), p.Line)
		if err != nil {
			return true, err
		} else if staffed {
			o.workers = append(o.workers, number)
		}
	}
	if !slices.IsSortedFunc(placements, func(a, b format.Placement) int { return cmp.Compare(a.Line, b.Line) }) {
		warn(cmd, []string{o.name + ": the rows are not in the order of their positions, and it is the positions that count"})
	}
	return true, nil
}
