package replan

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/hypergraph"
	"github.com/minsum/minsum/solver/internal/team"
)

// A Rest is the items that are left of a problem, numbered afresh in the same order.
// Its methods restate the parts that families share. A nil *Rest is a whole problem,
// of which only Info and Lead may be asked.
type Rest struct {
	Items    []int // their positions in the whole problem
	Whole    family.Info
	Prefixed bool // the items that are gone include the first ones

	position []int32
	staffed  bool
	lead     team.Lead
}

func newRest(whole family.Model, gone []int) *Rest {
	r := &Rest{Whole: whole.Info(), position: make([]int32, whole.Info().Items)}
	_, r.staffed = whole.(family.Staffed)
	for _, item := range gone {
		r.position[item] = family.Gone
	}
	for item, at := range r.position {
		if at != family.Gone {
			r.position[item], r.Items = int32(len(r.Items)), append(r.Items, item)
		}
	}
	return r
}

// Gone reports whether an item of the whole problem is finished.
func (r *Rest) Gone(item int) bool { return r.position[item] == family.Gone }

// Position returns where an item of the whole problem stands in the rest.
func (r *Rest) Position(item int) int { return int(r.position[item]) }

func (r *Rest) positions(items []int) (kept []int) {
	for _, item := range items {
		if !r.Gone(item) {
			kept = append(kept, r.Position(item))
		}
	}
	return kept
}

// Select returns the rest's entries of a list that has one for each item, or none.
func Select[T any](r *Rest, all []T) []T {
	if len(all) == 0 {
		return nil
	}
	kept := make([]T, len(r.Items))
	for i, item := range r.Items {
		kept[i] = all[item]
	}
	return kept
}

// Costs is [Select] with the remaining costs of the running items.
func (r *Rest) Costs(all []float64) []float64 {
	costs := Select(r, all)
	for _, running := range r.lead.Running {
		costs[running.Item] = running.Remaining
	}
	return costs
}

// Info makes messages about the rest name its items as the whole problem does.
func (r *Rest) Info(info family.Info) family.Info {
	if r != nil {
		info.Name, info.Original = nil, func(item int) string { return r.Whole.Describe(r.Items[item]) }
	}
	return info
}

// Lead returns the running and the first items.
func (r *Rest) Lead() team.Lead {
	if r == nil {
		return team.Lead{}
	}
	return r.lead
}

// Precedence returns the arcs that still hold, and their lags if there are any. A
// running item waits for nothing, and nor does one that needs any one predecessor and has it.
func (r *Rest) Precedence(p dag.Precedence, lags []float64) (kept dag.Precedence, keptLags []float64) {
	free := make([]bool, len(r.position))
	for _, running := range r.lead.Running {
		free[r.Items[running.Item]] = true
	}
	for _, arc := range p.Arcs {
		free[arc.After] = free[arc.After] || p.Any && r.Gone(int(arc.Before))
	}
	kept.Any = p.Any
	for i, arc := range p.Arcs {
		if before, after := int(arc.Before), int(arc.After); !r.Gone(before) && !r.Gone(after) && !free[after] {
			if kept.Arcs = append(kept.Arcs, dag.Arc{Before: uint32(r.position[before]), After: uint32(r.position[after])}); len(lags) > 0 {
				keptLags = append(keptLags, lags[i])
			}
		}
	}
	return kept, keptLags
}

// Edges returns the edges that are not yet met, with what each still needs.
func (r *Rest) Edges(edges []hypergraph.Edge) []hypergraph.Edge {
	open := []hypergraph.Edge{}
	for _, edge := range edges {
		left := hypergraph.Edge{Weight: edge.Weight, Requirement: max(edge.Requirement, 1)}
		for _, item := range slices.Compact(slices.Sorted(slices.Values(edge.Items))) {
			if r.Gone(int(item)) {
				left.Requirement--
			} else {
				left.Items = append(left.Items, uint32(r.position[item]))
			}
		}
		if left.Requirement > 0 {
			open = append(open, left)
		}
	}
	return open
}

// Team returns the rest's team. A problem with dates keeps one, even if its dates are gone.
func (r *Rest) Team(t *team.Team) *team.Team {
	if t == nil && r.staffed {
		return &team.Team{Size: 1}
	} else if t == nil {
		return nil
	}
	kept := *t
	kept.Together = nil
	for _, group := range t.Together {
		kept.Together = append(kept.Together, r.positions(group))
	}
	return &kept
}
