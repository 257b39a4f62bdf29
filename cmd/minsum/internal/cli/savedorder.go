package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// takePlan takes the items and the workers of a table.
func (o *orderFile) takePlan(cmd *cobra.Command, plan *format.Plan, problem *minsumv1.Problem, names []string) (err error) {
	placements, add := plan.Placements, o.cellAdder(names)
	if plan.Problem != nil {
		if add, err = o.rowAdder(cmd, plan.Problem, names); err != nil {
			return err
		}
	}
	worker, staffed := o.workerFinder(problem), slices.ContainsFunc(placements, func(p format.Placement) bool { return p.Worker != "" })
	for _, p := range placements {
		if err := add(p); err != nil {
			return err
		} else if !staffed {
			continue
		}
		number, err := worker(p.Worker, p.Line)
		if err != nil {
			return err
		} else if render.TeamSize(problem) > 1 {
			o.workers = append(o.workers, number)
		}
	}
	if !o.isMap && !slices.IsSortedFunc(placements, func(a, b format.Placement) int { return cmp.Compare(a.Line, b.Line) }) {
		warn(cmd, []string{o.name + ": the rows are not in the order of their positions, and it is the positions that count"})
	}
	return nil
}

// rowAdder returns a function that adds the item for a row of a saved plan, given the plan's own problem.
func (o *orderFile) rowAdder(cmd *cobra.Command, own *minsumv1.Problem, names []string) (func(format.Placement) error, error) {
	ownNames, err := server.Local{}.Names(cmd.Context(), own)
	if err != nil {
		return nil, blame(o.name, err)
	}
	add := o.adder(names)
	return func(p format.Placement) error {
		if name := ownNames[p.Item]; int(p.Item) >= len(names) || names[p.Item] != name { // parallel edges share a name
			return add(name, p.Line)
		}
		o.items, o.lines = append(o.items, p.Item), append(o.lines, p.Line)
		return nil
	}, nil
}

// cellAdder returns a function that adds an item by its cell in "--output csv". A table loses
// the spaces around a name, and a spreadsheet may drop its guard.
func (o *orderFile) cellAdder(names []string) func(format.Placement) error {
	loose := func(cell string) string {
		return norm.NFC.String(strings.Join(strings.Fields(strings.TrimPrefix(cell, "'")), " "))
	}
	cells := render.AllCells(names)
	add, exact, alike := o.adder(cells), make(map[string]bool, len(cells)), make(map[string]string, len(cells))
	for _, cell := range cells {
		exact[cell], alike[loose(cell)] = true, cell
	}
	return func(p format.Placement) error {
		if exact[p.Name] {
			return add(p.Name, p.Line)
		}
		return add(cmp.Or(alike[loose(p.Name)], p.Name), p.Line)
	}
}
