package general

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// Density is a caller's own oracle for the maximum density problem. The density
// of a block is the weight it adds over the cost it adds.
//
// The chain is within a factor of 4·Alpha if the cost is [Subadditive] and the
// feasible sets are closed under union or, backward, if the weight is
// [DualSubadditive] and they are closed under intersection. With an Alpha of 1, a
// submodular cost, a supermodular weight and both closures, it is within 2.
type Density struct {
	// Next returns, in any order, the items of a block that leads from the feasible
	// set to a larger one. Backward, they lead to a smaller one. It may return no
	// items once no block would add weight or, backward, save cost. It should
	// return when ctx ends. Its error ends the solve.
	Next func(ctx context.Context, set Set) ([]int, error)

	// Alpha, at least 1, is the caller's promise that no block is more than Alpha
	// times as dense as the one that Next returns or, backward, less than 1/Alpha
	// times. An Alpha of 0 promises nothing, and gives no guarantee.
	Alpha float64

	// Backward says that the chain starts from all the items and removes blocks.
	Backward bool
}

func (d *Density) check() error {
	if d.Next == nil {
		return family.Invalid("density.next", "the density oracle has no function; set Next")
	}
	if d.Alpha != 0 && !(d.Alpha >= 1) || math.IsInf(d.Alpha, 1) {
		return family.Invalid("density.alpha", "%v is not an approximation factor; use at least 1, or 0 for none", d.Alpha)
	}
	return nil
}

func (m *model) callersPlan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	p, set, own := m.problem, bitset.New(m.info.Items), family.Forward
	if m.density.Backward {
		p, set, own = p.Dual(), bitset.Full(m.info.Items), family.Backward
	}
	c := m.newChain(p)
	if direction != family.Auto && direction != own {
		return family.Plan{}, family.Invalid("options.direction", "the density oracle runs %s only; leave the direction unset",
			c.wording("forward", "backward"))
	}
	o := callersOracle{chain: c, set: set, feasible: p.Feasible.Tracker()}
	c.pick, c.idleFirst = o.pick, false
	theorem, err := m.callersTheorem(ctx, p)
	plan := c.plan("the caller's density oracle", theorem)
	plan.Alpha = m.density.Alpha
	return plan, err
}

func (m *model) callersTheorem(ctx context.Context, p setfunc.Problem) (family.Theorem, error) {
	exact := m.density.Alpha == 1
	switch {
	case m.density.Alpha == 0:
		return family.NoTheorem, nil
	case m.hasTable || p.Feasible.Listed():
		_, theorem, err := bestTheorem(ctx, []setfunc.Problem{p})
		if theorem == family.Sidney && !exact {
			theorem = family.Subadditive
		}
		return theorem, err
	case exact && isSubmodularSearch(p):
		return family.Sidney, nil
	case p.Cost.Shape.Is(setfunc.Subadditive) && p.Feasible.ClosedUnderUnion():
		return family.Subadditive, nil
	}
	return family.NoTheorem, nil
}

// A callersOracle asks for blocks and checks them.
type callersOracle struct {
	*chain
	set      bitset.Set // in the caller's terms
	feasible *setfunc.Tracker
}

func (o callersOracle) pick(ctx context.Context) (family.Block, error) {
	items, err := o.model.density.Next(ctx, setfunc.View(o.set))
	if err != nil {
		return family.Block{}, err
	}
	items = slices.Clone(items)
	if err := o.admit(items); err != nil {
		return family.Block{}, err
	}
	o.Feasible.Arrange(items)
	block := o.take(items...)
	if block.Weight == 0 {
		// If there is weight left, the oracle has broken its promise.
		rest := o.take(o.rest()...)
		block.Items = slices.Concat(items, rest.Items)
		block.Cost, block.Weight, block.Unproven = block.Cost+rest.Cost, rest.Weight, rest.Weight > 0
	}
	return block, nil
}

// admit moves the set by a block, or says what is wrong with the block.
func (o callersOracle) admit(items []int) error {
	const field = "density.next"
	info := o.model.info
	for _, item := range items {
		switch {
		case item < 0 || item >= info.Items:
			return family.Invalid(field, "%s", family.NoSuch("item", item, info.Items))
		case o.set.Has(item) != o.IsDual():
			return family.Invalid(field, "the oracle returned %s twice; return each item once", info.Describe(item))
		case o.IsDual():
			o.set.Remove(item)
		default:
			o.set.Add(item)
		}
		o.feasible.Flip(item)
	}
	if !o.feasible.Feasible() {
		return family.Invalid(field, "the oracle's block leads to %s, which is not feasible; return a block that leads to a feasible set",
			setfunc.Describe(o.set, info))
	}
	return nil
}
