package team

import "github.com/minsum/minsum/solver/internal/family"

// Parts returns each of the searches that branch and bound would hide on a small problem.
func (m *Model) Parts() map[string]family.Improver {
	parts := map[string]family.Improver{"bound": m.price, "improve": m.improve, "list": func(run family.Run) { m.annealList(run, false) }}
	if m.Bound == nil {
		parts["time"] = func(run family.Run) { m.priceTime(run, mostCells, timePace) }
	}
	return parts
}
