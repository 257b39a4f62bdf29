package format

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/network"
	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/source"
)

// NetworkOptions are for the roads or power lines of a map: GeoJSON, GraphML, TNTP or a table of links.
// [Options].Columns picks their properties, for the roles cost, weight, name, id, from, to, open and blocked.
type NetworkOptions struct {
	// Places has points with weights, or the positions of nodes, as GeoJSON or as a table.
	Places *File
	// Snap is how many metres a place or the root may lie from a line; 0 for 100.
	Snap float64
	// Join is how many metres a loose end may stop short of another line, and still meet it.
	Join float64
	// OpenValues are those of the property for open that mean open. Every other means blocked.
	OpenValues []string
	// SkipUnreachable leaves out the weight that the root cannot reach. It is for any search.
	SkipUnreachable bool
}

func (o NetworkOptions) check() error {
	for flag, metres := range map[string]float64{"--snap": o.Snap, "--join": o.Join} {
		if !(metres >= 0) || math.IsInf(metres, 1) {
			return fmt.Errorf("%s: %v is not a distance; give it in metres", flag, metres)
		}
	}
	return nil
}

// without returns the columns for all but some roles.
func (o Options) without(roles ...string) map[string]string {
	columns := maps.Clone(o.Columns)
	maps.DeleteFunc(columns, func(role, _ string) bool { return slices.Contains(roles, strings.ToLower(strings.TrimSpace(role))) })
	return columns
}

// tableColumns returns the columns that a table must have itself, for the roles that any table knows.
func (o Options) tableColumns() map[string]string {
	if o.Network.Places != nil {
		return o.without("open", "blocked", "weight", "id", "name")
	}
	return o.without("open", "blocked")
}

func (o Options) roadOptions() source.RoadOptions {
	n := o.Network
	options := source.RoadOptions{
		RoadColumns: map[string]string{}, Places: (*source.Stream)(n.Places), Snap: n.Snap, Join: n.Join, SkipUnreachable: n.SkipUnreachable,
		MapFlag: firstSet(map[string]bool{
			"--places": n.Places != nil, "--snap": n.Snap != 0, "--join": n.Join != 0, "--open-value": len(n.OpenValues) > 0,
			"--column open": len(o.without("open", "blocked")) < len(o.Columns),
		}),
	}
	if len(n.OpenValues) > 0 {
		options.OpenValues = n.OpenValues
	}
	for role, name := range o.Columns {
		if role = strings.ToLower(strings.TrimSpace(role)); role == "duration" {
			role = "cost"
		}
		options.RoadColumns[role] = name
	}
	return options
}

// finishSearch applies the options for a search that did not come from a map.
func finishSearch(src *source.File) error {
	o, search := src.Options, src.Outcome.Problem.GetSearch()
	switch {
	case src.Outcome.IsMap:
		return nil
	case o.MapFlag != "":
		return src.Errorf(0, "%s is for a network in GeoJSON, GraphML, TNTP or a table of links, and this is another kind of file", o.MapFlag)
	case o.SkipUnreachable && search == nil:
		return src.Errorf(0, "--skip-unreachable is for a search, and this file holds another kind of problem")
	}
	if o.Root != "" {
		if err := network.SetRoot(src, search); err != nil {
			return err
		}
	}
	if o.SkipUnreachable {
		return roads.CheckReach(src, search)
	}
	return nil
}
