package formula

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// densestSet is the oracle of any read-once formula. The gain of a set is its gain for yes
// plus its gain for no, so the better of the densest sets for the two sides has
// at least half the greatest density.
type densestSet struct {
	*model
	tables *tables
	alpha  float64
	spent  float64
	spare  int            // how often the tables may yet be widened
	known  *knownReadOnce // nil unless the value is
	chosen []int
	free   []int // tested before the tables were built, and not yet in a block
}

// planDensest builds the first tables, with a limit on the size of a hull,
// and takes its factor from them. A later step that cannot prove it says so.
func planDensest(ctx context.Context, m *model, limit int) (family.Plan, error) {
	tables, err := newTables(ctx, m, limit)
	if err != nil {
		return family.Plan{}, err
	}
	d := &densestSet{model: m, tables: tables, alpha: 2, spare: mostWidenings}
	for _, v := range m.used {
		if m.costs[v] == 0 {
			d.free = append(d.free, v)
			d.tables.test(v)
		}
	}
	method := "densest set of tests, within a factor of 2"
	if t := d.tables; t.root != none {
		if err := t.refresh(ctx); err != nil {
			return family.Plan{}, err
		}
		if t.thinned() {
			d.alpha, method = thinnedAlpha(t), "densest set of tests, from thinned tables"
			t.wanted = entire
		} else {
			t.limit *= 2
		}
	}
	return family.Plan{Method: method, Oracle: d, Theorem: family.Subadditive, Alpha: d.alpha}, nil
}

// thinnedAlpha returns a factor that later steps are all but sure to prove. It
// allows for twice the loss of the first tables or eight times their excess, and a slack.
func thinnedAlpha(t *tables) float64 {
	var loss, density, excess float64
	for side := range unknown {
		found, _, byExcess := t.density(side)
		loss, density, excess = max(loss, t.top(side).loss), max(density, found), max(excess, byExcess-found)
	}
	if density == 0 {
		return 2 // nothing is left to gain
	}
	return math.Round(200*(min(loss*loss, 1+8*excess/density)+slack)) / 100
}

func (d *densestSet) Next(ctx context.Context) (family.Block, error) {
	t, start := d.tables, len(d.chosen)
	if len(d.free) > 0 {
		d.chosen, d.free = d.free, nil
		weight := 1.0
		if t.root != none {
			weight = d.known.weigh(t.outcomes[t.root])
		}
		if weight > 0 { // else they join the first block that gains
			return family.Block{Items: d.chosen, Weight: weight}, nil
		}
	}
	if t.root == none {
		return d.leftover(d.chosen), nil
	}
	if err := t.refresh(ctx); err != nil {
		return family.Block{}, err
	}
	if t.outcomes[t.root].unknown < negligible {
		return d.leftover(d.chosen), nil
	}
	block := d.best(ctx)
	for ; block.Unproven && d.spare > 0; d.spare-- {
		t.widen()
		if err := t.refresh(ctx); err != nil {
			return family.Block{}, err
		}
		block = d.best(ctx)
	}
	if err := ctx.Err(); err != nil {
		return family.Block{}, err
	}
	d.spent += block.Cost
	if len(block.Items) == 0 {
		return d.leftover(d.chosen[:start]), nil
	}
	for _, v := range block.Items {
		t.test(v)
	}
	d.chosen = append(d.chosen, block.Items...)
	block.Items = d.chosen[start:]
	return block, nil
}

// best returns the denser of the two sides' candidates.
func (d *densestSet) best(ctx context.Context) family.Block {
	t := d.tables
	if d.known != nil {
		return d.known.best(ctx, d)
	}
	var (
		densities [2]float64 // for one side alone
		ceiling   float64
	)
	for side := range unknown {
		found, byLoss, byExcess := t.density(side)
		densities[side], ceiling = found, ceiling+min(byLoss, byExcess)
	}
	leader := no
	if densities[yes] > densities[no] || len(t.top(no).choices) < 2 {
		leader = yes
	}
	// The leader is enough for the factor, so a far larger rival is not worth listing at every step.
	block := t.candidate(ctx, leader, d.stride(leader, ceiling), math.MaxInt)
	rival := t.candidate(ctx, 1-leader, d.stride(1-leader, ceiling), rivalParts+rivalFactor*len(t.parts))
	density, rivalDensity := family.Density(block.Weight, block.Cost), family.Density(rival.Weight, rival.Cost)
	if len(rival.Items) > 0 && prevails(rivalDensity, density, rival.Items[0] < block.Items[0]) {
		block, density = rival, rivalDensity
	}
	block.Ceiling, block.Unproven = ceiling, ceiling > d.alpha*density*(1+1e-9)
	return block
}

// stride returns the choice of the root to take for a side. That is the densest, or with
// thinned tables the last that is dense enough for the factor and cheap beside what is spent.
func (d *densestSet) stride(side value, ceiling float64) (number int32) {
	t := d.tables
	choices, pass := t.top(side).choices, t.filters[t.root].pass
	for number = 1; t.wanted == entire && int(number)+1 < len(choices); number++ {
		if next := choices[number+1]; d.alpha*pass*next.gain < ceiling*next.cost || next.cost > longestStride*d.spent {
			break
		}
	}
	return number
}
