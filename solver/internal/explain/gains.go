// Package explain works out a reason for each position of a result. A reason states only
// what can be checked against the model and the result.
package explain

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

const none = -1

// Needs calls its argument for each earlier position that the one given depends on.
type Needs func(position int, needed func(earlier int))

// Gains explains each position by what it gains, or else by the greatest gain that
// depends on it. Needs may be nil.
func Gains(t family.Trace, needs Needs) []family.Reason {
	n := len(t.Order)
	gain := func(i int) float64 {
		if i == 0 {
			return t.Gained[0]
		}
		return t.Gained[i] - t.Gained[i-1]
	}
	reasons, goals, more := make([]family.Reason, n), goals(n, needs, gain), false
	for i := n - 1; i >= 0; i-- {
		switch {
		case gain(i) > family.Rounding*t.Gained[i]: // a smaller difference may be all rounding
			reasons[i], more = family.Reason{Kind: family.Gains, Value: gain(i)}, true
		case needs != nil && goals[i] != none:
			reasons[i] = family.Reason{Kind: family.Unblocks, Items: about(t, goals[i])}
		case more || gain(i) > 0:
			reasons[i].Kind, more = family.BySearch, true
		default:
			reasons[i].Kind = family.NoGain
		}
	}
	return reasons
}

// about returns the item at a position as a list, without allocating.
func about[P int | int32](t family.Trace, i P) []int { return t.Order[i : i+1 : i+1] }

// goals returns for each position the one of most worth that depends on it, directly
// or not, if that has any. On a tie it is the nearer.
func goals(n int, needs Needs, worth func(position int) float64) []int32 {
	if needs == nil {
		return nil
	}
	goals := slices.Repeat([]int32{none}, n)
	var best int32
	pass := func(earlier int) {
		if goals[earlier] == none || worth(int(best)) >= worth(int(goals[earlier])) {
			goals[earlier] = best
		}
	}
	for i := n - 1; i >= 0; i-- {
		if best = goals[i]; best == none || worth(i) >= worth(int(best)) {
			best = int32(i)
		}
		if worth(int(best)) > 0 {
			needs(i, pass)
		}
	}
	return goals
}
