package team

import "github.com/minsum/minsum/solver/internal/family"

// Parts returns each of the searches that branch and bound would hide on a small problem.
func (m *Model) Parts() map[string]family.Improver {
	parts := map[string]family.Improver{"bound": m.price, "time": m.priceTime, "improve": m.improve, "list": func(run family.Run) { m.annealList(run, false) }}
	return parts
}
