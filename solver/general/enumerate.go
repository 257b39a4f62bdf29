package general

import (
	"context"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// byEnumeration is the exact density oracle for any small problem.
func (m *model) byEnumeration(ctx context.Context, sides []setfunc.Problem) (family.Plan, error) {
	t, theorem, err := bestTheorem(ctx, sides)
	if err != nil {
		return family.Plan{}, err
	}
	c := m.newChain(t.problem)
	c.idleFirst = false
	c.enumerate(t, theorem == family.NoTheorem)
	return c.plan(c.wording("densest of all blocks", "least dense of all blocks"), theorem), nil
}

// enumerate makes the chain take the densest of all feasible blocks, and if asked
// find their ceilings.
func (c *chain) enumerate(t *tables, ceilings bool) {
	c.pick = func(context.Context) (family.Block, error) {
		set := 0
		for _, item := range c.chosen {
			set |= 1 << item
		}
		larger := t.densest(set)
		if larger == set {
			return family.Block{}, nil
		}
		items := c.arranged(larger &^ set)
		c.take(items...)
		block := family.Block{Items: items}
		block.Cost, block.Weight = t.added(set, larger)
		if ceilings {
			block.Ceiling = t.ceiling(set)
		}
		return block, nil
	}
}

func (c *chain) arranged(set int) []int {
	items := slices.Collect(bitset.Set{uint64(set)}.All())
	c.Feasible.Arrange(items)
	return items
}

// added returns the cost and the weight between a set and a larger one.
func (t *tables) added(set, larger int) (cost, weight float64) {
	return t.spent.Rise(set, larger), t.lost.Rise(t.full^larger, t.full^set)
}

// densest returns the feasible superset with the greatest density, or the set
// itself if none adds weight. Ties go to the fewest items, and then to the lowest.
// But a dual's first block takes in the items that come free with it, for they add
// nothing to the problem itself.
func (t *tables) densest(set int) int {
	best, greatest, rest := set, 0.0, t.full&^set
	for block := rest & -rest; block != 0; block = (block - rest) & rest {
		if !t.feasible.Has(set | block) {
			continue
		}
		cost, weight := t.added(set, set|block)
		if weight == 0 || weight < greatest*cost*(1-family.Rounding) {
			continue
		}
		density := family.Density(weight, cost)
		better := density > greatest*(1+family.Rounding)
		if !better && density >= greatest*(1-family.Rounding) {
			more := bits.OnesCount(uint(set|block)) - bits.OnesCount(uint(best))
			differ := (set | block) ^ best
			better = more < 0 || more == 0 && block&differ&-differ != 0 ||
				set == 0 && t.problem.IsDual() && block&best == best && t.spent.Rise(best, block) == 0
		}
		if better {
			best, greatest = set|block, max(greatest, density)
		}
	}
	return best
}

// ceiling returns the greatest (g(S ∪ T) − g(S)) / f(T) over the feasible T, which
// bounds the optimum even where no theorem applies.
func (t *tables) ceiling(set int) float64 {
	ceiling, missing := 0.0, t.missing(set)
	for other := range t.feasible.All() {
		if gain := missing - t.missing(set|other); gain > 0 && !(gain <= ceiling*t.spent[other]) {
			ceiling = max(ceiling, family.Density(gain, t.spent[other]))
		}
	}
	return ceiling
}
