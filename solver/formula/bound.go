package formula

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A bounder raises the lower bound by floors and lattices of ever more work.
type bounder struct {
	*floorBuilder
	grain
	run    family.Run
	proven float64

	top      *summit
	floor    floor
	spent    float64 // on the floor
	exponent float64 // of the levels in that work
	rounding float64 // about what the floor loses by having few levels

	lattice lattice
	room    []estimate
}

// newBounder is given the objective of a good order.
func newBounder(m *model, run family.Run, objective float64, g grain) *bounder {
	return &bounder{
		floorBuilder: newFloorBuilder(run.Context(), m, objective, g.slopeStride), grain: g, run: run, exponent: leastExponent, rounding: math.Inf(1),
		lattice: lattice{claim: family.Claim(run, "lattice")},
	}
}

// bound raises the bound and proves orders optimal.
func (m *model) bound(run family.Run, g grain) {
	b, n := newBounder(m, run, run.Cutoff(), g), len(m.used)
	defer func() {
		if b.gap() <= 0 {
			run.ProveOptimal()
		}
	}()
	if !b.raiseFloor(0) || !b.raiseFloor(min(briefWork, math.Ldexp(20, n))) {
		return
	}
	if n > mostTwoGrained && !b.raiseFloor(min(trialGrowth*b.spent, b.floorShare*family.FixedWork)) {
		return
	}
	if subsets.Enumerable(run, n) {
		if b.ascend(&family.Allowance{Run: run, Work: math.Ldexp(30, n)}, 0); b.gap() <= 0 || m.enumerate(run) {
			return
		}
	}
	if b.ascend(&family.Allowance{Run: run, Work: longestAscent}, family.FixedWork); b.gap() > 0 && run.Spend(0) {
		m.improve(run)
	}
}

func (b *bounder) gap() float64 { return b.run.Cutoff() - b.proven }

func (b *bounder) raise(bound float64) {
	b.proven = max(b.proven, bound)
	b.run.Raise(bound)
}

// raiseFloor builds a floor with at most about the given work, judging by what the last
// one took, unless that is fine enough. It reports whether the run goes on with a gap.
func (b *bounder) raiseFloor(work float64) bool {
	before, levels, area := float64(b.levels), float64(fewestLevels), b.floor.areaBelow(1)
	if b.gap() <= 0 {
		return false
	} else if b.floor != nil {
		affordable, needed := math.Pow(work/b.spent, 1/b.exponent), max(trustedLevels/before, b.rounding/(roundingShare*max(b.gap()-b.rounding, b.gap()/2)))
		if levels = min(before*min(affordable, needed), mostLevels); !(levels >= leastRefinement*before) {
			return true
		}
	}
	if b.top = newSummit(b.model, b.run); b.top == nil {
		return false
	}
	meter := &family.Allowance{Run: b.run, Work: math.Inf(1)}
	if b.floor = b.build(meter, int(levels), b.top); b.floor == nil {
		return false
	}
	if before > 0 {
		b.exponent = max(leastExponent, math.Log(meter.Spent/b.spent)/math.Log(levels/before)+exponentMargin)
		b.rounding = (b.floor.areaBelow(1) - area) * before / (levels - before)
	}
	b.spent = meter.Spent
	b.raise(b.floor.areaBelow(1))
	return b.gap() > 0
}

// ascend proves ever higher targets, each meant to take a few times the work of the last, until
// the best order is proven or a step gains too little. A floor gets a share of the work so far, or of that
// given, and more where the steps have stalled or its rounding is much of the gap.
func (b *bounder) ascend(run *family.Allowance, leastWork float64) {
	step, last := 0.0, 0.0
	for run.Spend(0) && b.raiseFloor(b.floorShare*max(leastWork, run.Spent)) {
		if stalled := step > 0 && step < leastStep*b.gap(); stalled || leastWork > 0 && run.Timed() && b.rounding > mostRounding*b.gap() {
			levels := b.levels
			if !b.raiseFloor(floorGrowth*b.spent) || stalled && b.levels == levels {
				return
			} else if b.levels > levels {
				step = 0
				continue
			}
		}
		if step == 0 {
			step = b.firstStep * b.gap()
		}
		target, start := b.proven+step, run.Spent
		if b.gap()-step < stepShrink*step {
			target = run.Cutoff()
		}
		b.sublimate(run, target, b.rootCells*math.Cbrt(max(1, start/family.FixedWork)))
		work := run.Spent - start
		if b.proven < target {
			step = stepShrink * min(step, target-b.proven)
			continue
		} else if work > tellingWork {
			step *= min(stepStretch, max(stepShrink, math.Log(b.workGrowth)/math.Log(max(1, work/last))))
		}
		last = work
	}
}

// sublimate tries to prove that no order costs less than a target. It cuts off one gate after
// another, each time within the points that are left, until no path is. With all gates
// cut off, a path is an order. An axis that had all of the objective would get so many cells.
//
// See Ibaraki and Nakamura (1994), "A dynamic programming method for single machine
// scheduling", on successive sublimation.
func (b *bounder) sublimate(run family.Run, target, cells float64) {
	l, t, shares, gap := &b.lattice, b.tree, b.top.shares, 1-target/run.Cutoff()
	l.run, l.cut = run, b.floor.heightOf(cutPerGap*gap*b.floor.areaBelow(1))
	below, g := b.floor.areaBelow(l.cut), b.floor.guide(l.cut)
	l.target = target - below
	for i, gate := range b.top.gates {
		if i > 0 {
			if g = l.guide(gate, b.room); g == nil {
				return
			}
			b.room = g.estimates
		}
		var axes [2]*axis
		for side, id := range [...]int32{t.nodes[gate].left, t.nodes[gate].right} {
			axes[side] = b.newAxis(id, 2+int(cells*math.Sqrt(shares[id]/shares[t.root])))
			run.Spend(40*len(b.frontiers[id]) + 400*len(axes[side].costs))
		}
		if !l.reset(g.others, axes[0], axes[1]) {
			return
		}
		bound, done := l.forward(g, newOutlook(b.floorBuilder, l, blurPerGap*gap))
		if !done {
			return
		} else if bound >= l.target {
			b.raise(target)
			return
		}
		if b.raise(bound + below); !l.backward() {
			return
		}
	}
	if len(b.top.gates) == len(b.used)-1 {
		free := slices.DeleteFunc(slices.Clone(b.used), func(v int) bool { return b.costs[v] > 0 })
		run.Offer(b.Complete(append(free, l.path()...)))
	}
}
