package general

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

func isSubmodularSearch(p setfunc.Problem) bool {
	return p.Feasible.Ideals() && p.Cost.Shape.Is(setfunc.Submodular) && p.Weight.Shape.Is(setfunc.Supermodular)
}

// byMinimisation is submodular search, in which densest blocks are within a
// factor of 2.
//
// The blocks come from floating-point minimisation, so the guarantee does not
// rest on their being densest. It rests on the lower bound that the minimisation
// leaves behind, which is checked before the first step.
//
// See Fokkink, Lidbetter and Végh (2019), "On submodular search and machine scheduling".
func (m *model) byMinimisation(p setfunc.Problem) (family.Plan, bool) {
	if !isSubmodularSearch(p) || p.Len() > maxMinimised {
		return family.Plan{}, false
	}
	c, bound := m.newChain(p), 0.0
	c.pick = func(ctx context.Context) (family.Block, error) {
		side, order, err := m.bestGuess(ctx, []setfunc.Problem{p, p.Dual()})
		if err != nil {
			return family.Block{}, err
		}
		if side.IsDual() != p.IsDual() {
			order = setfunc.Reversed(order)
		}
		if bound, err = decompose(ctx, p, order); err != nil {
			return family.Block{}, err
		}
		blocks := c.cut(ctx, order)
		c.follow(blocks)
		if !(bound >= sidneyBound(blocks)*(1-family.Rounding)) {
			if p.Len() <= setfunc.MaxTabulated {
				t, err := tabulateWithin(ctx, p)
				if err != nil {
					return family.Block{}, err
				}
				c.enumerate(t, false)
			} else if len(blocks) > 0 {
				blocks[0].Unproven = true
			}
		}
		return c.pick(ctx)
	}
	plan := c.plan("submodular search, by minimum-norm points", family.Sidney)
	plan.Bound = func() float64 { return bound }
	return plan, true
}

// sidneyBound returns the lower bound that blocks claim by being densest. It is
// at least half their chain's objective.
func sidneyBound(blocks []family.Block) float64 {
	bound, spent := 0.0, 0.0
	for _, block := range blocks {
		bound += block.Weight * (spent + block.Cost/2)
		spent += block.Cost
	}
	return bound
}
