package setfunc

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// MaxTabulated is the most items for which every subset is looked at as a matter of course.
const MaxTabulated = 20

// A Problem asks for the chain of feasible sets with the least sum of
// Cost(Sⱼ)·(Weight(Sⱼ) − Weight(Sⱼ₋₁)).
type Problem struct {
	Cost, Weight Function
	Feasible     Feasible
}

// Dual returns the problem seen from the other end. An order of the one, reversed,
// is an order of the other with the same objective.
func (p Problem) Dual() Problem { return Problem{p.Weight.Dual(), p.Cost.Dual(), p.Feasible.Dual()} }

// IsDual reports whether the problem is the dual of the one that was given.
func (p Problem) IsDual() bool { return p.Feasible.dual }

// Len returns the number of items.
func (p Problem) Len() int { return p.Cost.items }

// Err returns the first wrong value that an [Oracle] has given.
func (p Problem) Err() error { return cmp.Or(p.Cost.Err(), p.Weight.Err()) }

// Trace evaluates an order of all the items as the chain of its feasible
// prefixes. Weight counts as gained once a feasible prefix holds it.
func (p Problem) Trace(order []int) family.Trace {
	cost, weight, feasible := p.Cost.Cursor(), p.Weight.Cursor(), p.Feasible.Tracker()
	pending := 0.0
	return family.Accumulate(order, func(item int) (added, gained float64) {
		pending += weight.Move(item)
		if feasible.Flip(item); feasible.Feasible() {
			gained, pending = pending, 0
		}
		return cost.Move(item), gained
	})
}

// Reversed returns an order of a problem as an order of its dual.
func Reversed(order []int) []int {
	reversed := slices.Clone(order)
	slices.Reverse(reversed)
	return reversed
}
