package formula

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A floor is a step function of the cost spent, below which no set of tests of
// that cost brings the chance of being undecided. Its area bounds every order.
type floor []floorStep

type floorStep struct{ cost, height float64 }

// areaBelow returns the part of the area that is below a height.
func (f floor) areaBelow(height float64) (area float64) {
	for i := 1; i < len(f); i++ {
		area += (f[i].cost - f[i-1].cost) * min(height, f[i-1].height)
	}
	return area
}

// heightOf is the inverse of areaBelow.
func (f floor) heightOf(area float64) float64 {
	for i := len(f) - 1; i > 0; i-- {
		if area <= f[i].cost*f[i-1].height {
			return area / f[i].cost
		}
		area -= (f[i].cost - f[i-1].cost) * f[i-1].height
	}
	return f[0].height
}

// A floorBuilder finds floors by a dynamic programme over Pareto frontiers.
//
// See Nemhauser and Ullmann (1969), "Discrete dynamic programming and capital allocation".
type floorBuilder struct {
	*model
	full  []outcome // of each node once all is tested
	faint []bool    // whether a node matters so little that it may count as tested

	levels    int // about how many a frontier has
	frontiers []frontier
	condenser condenser
}

// newFloorBuilder is given the objective of a good order, beside which faint nodes must not matter.
func newFloorBuilder(ctx context.Context, m *model, objective float64, stride int) *floorBuilder {
	total := 0.0
	for _, v := range m.used {
		total += m.costs[v]
	}
	b := &floorBuilder{model: m, frontiers: make([]frontier, len(m.tree.nodes)), condenser: condenser{stride: stride}}
	b.full, b.faint = m.survey(ctx, faintest*objective/total)
	return b
}

// build returns the floor from frontiers of about the given number of levels, or
// nil if the run ends first. It keeps the frontiers of the inputs of a summit.
func (b *floorBuilder) build(run family.Run, levels int, top *summit) floor {
	t := b.tree
	b.levels = levels
	// A gate's rounding costs its share of the objective over its levels, and its work is their square.
	levelsOf := func(id int32) int {
		return fewestLevels/3 + int(float64(levels)*math.Cbrt(family.Density(top.shares[id], top.shares[t.root])+leastShare))
	}
	const shortfallBytes, levelBytes = 24, 8 + 8*directions
	claim, kept := family.Claim(run, "floor"), 0 // the room of the gates' frontiers
	for id := int32(0); ; id++ {
		gate, f := t.nodes[id], &b.frontiers[id]
		switch {
		case !run.Spend(40):
			return nil
		case b.faint[id]:
			*f = frontier{{}}
		case t.isLeaf(id):
			*f = frontier{{of: [2]float64{b.tested[id].no, b.tested[id].yes}}, {cost: b.costs[id]}}
		case !b.merge(run, id, levelsOf(id)):
			return nil
		case id == t.root:
			return newFloor(b.condenser.staircase())
		default:
			if *f = b.condenser.frontier(levelsOf(id), true); !slices.Contains(top.gates, id) {
				kept = max(0, kept-cap(b.frontiers[gate.left])-cap(b.frontiers[gate.right]))
				b.frontiers[gate.left], b.frontiers[gate.right] = nil, nil
			}
			if kept += cap(*f); !claim.Hold(2 * (shortfallBytes*kept + levelBytes*cap(b.condenser.levels))) {
				return nil
			}
		}
	}
}

// merge fills the condenser with every pair from the frontiers of a gate's inputs.
func (b *floorBuilder) merge(run family.Run, id int32, levels int) bool {
	gate := b.tree.nodes[id]
	left, right := b.frontiers[gate.left], b.frontiers[gate.right]
	most := left[len(left)-1].cost + right[len(right)-1].cost
	least := min(left.leastCost(), right.leastCost())
	b.condenser.reset(min(finePerLevel, 16+levels/12)*min(levels, len(left)*len(right)), least, most)
	for _, l := range left {
		base, rate := b.passOn(gate.right, l.of)
		for _, r := range right {
			b.condenser.add(l.cost+r.cost, base[no]+rate[no]*r.of[no], base[yes]+rate[yes]*r.of[yes])
		}
		if !run.Spend(12 * len(right)) {
			return false
		}
	}
	return run.Spend(500 + 30*len(b.condenser.levels))
}

// passOn returns how the gate above an input falls short, given how its other input
// does: on each side by base + rate·(the input's shortfall).
func (b *floorBuilder) passOn(input int32, of [2]float64) (base, rate [2]float64) {
	decisive := b.tree.nodes[b.tree.nodes[input].parent].decisive
	own, other := b.full[input], b.full[b.tree.sibling(input)]
	if decisive == no {
		return [2]float64{of[no] * own.yes, of[yes] * own.yes}, [2]float64{other.yes + of[no], max(0, other.yes-of[yes])}
	}
	return [2]float64{of[no] * own.no, of[yes] * own.no}, [2]float64{max(0, other.no-of[no]), other.no + of[yes]}
}

// newFloor reads the floor off the root's levels, where the two shortfalls add up
// to the chance of being undecided.
func newFloor(stairs []level) floor {
	f := make(floor, len(stairs))
	for i, l := range stairs {
		f[i] = floorStep{l.cost, l.least[diagonal]}
	}
	return f
}
