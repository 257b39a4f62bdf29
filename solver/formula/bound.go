package formula

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A bounder raises the lower bound in rounds of ever more work.
type bounder struct {
	*floorBuilder
	run      family.Run
	top      *summit
	floor    floor
	spent    float64 // on the floor
	exponent float64 // of the levels in that work
	splits   int     // of the best lattice
}

// bound is the improver that raises the bound and proves orders optimal.
func (m *model) bound(run family.Run) {
	b := &bounder{floorBuilder: newFloorBuilder(m), run: run, exponent: firstExponent, splits: 1}
	n := len(m.used)
	if !b.raiseFloor(0) || n > tiny && !b.raiseFloor(min(briefWork, math.Ldexp(20, n))) || n <= mostSearched && b.prove() {
		return
	}
	searching := n > likelySearched && n <= mostSearched
	for work := float64(firstRound); work < longestRounds; work *= roundGrowth {
		if !b.raiseFloor(work) || !b.raiseByLattices(work/2) {
			return
		}
		if searching {
			share := &family.Allowance{Run: run, Work: work / 2}
			if b.search(share, b.floor) {
				return
			}
			searching = share.Spent >= share.Work // else the memory ran out
		}
	}
	m.improve(run)
}

// prove tries to settle a small formula, and reports whether it has.
func (b *bounder) prove() bool {
	switch n := len(b.used); {
	case subsets.Enumerable(b.run, n):
		return b.search(&family.Allowance{Run: b.run, Work: math.Ldexp(30, n)}, b.floor) || b.enumerate(b.run)
	case n <= likelySearched:
		return b.raiseByLattices(briefWork) && b.search(b.run, b.floor)
	}
	return b.search(&family.Allowance{Run: b.run, Work: briefWork}, b.floor)
}

// raiseFloor builds a floor with about the given work, judging by what the last
// one took. It reports whether the run goes on.
func (b *bounder) raiseFloor(work float64) bool {
	before, levels := float64(b.levels), float64(fewestLevels)
	if b.floor != nil {
		if levels = min(before*math.Pow(work/b.spent, 1/b.exponent), mostLevels); levels < leastRefinement*before {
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
		b.exponent = max(1, math.Log(meter.Spent/b.spent)/math.Log(levels/before)) + exponentMargin
	}
	b.spent = meter.Spent
	b.run.Raise(b.floor.areaFrom(0))
	return true
}

// raiseByLattices splits ever more gates for as long as that pays, with about the
// given work in all. It reports whether the run goes on.
func (b *bounder) raiseByLattices(work float64) bool {
	best, failures := 0.0, 0
	for splits := b.splits; splits <= len(b.top.gates) && failures < 2; splits += 1 + splits/3 {
		l := b.newLattice(b.run, b.top, splits, work/workPerPoint)
		if l == nil {
			break
		}
		bound, done := l.shortestPath(b.run)
		if !done {
			return false
		}
		b.run.Raise(bound)
		switch {
		case bound > best:
			best, b.splits, failures = bound, splits, 0
		case bound < hopeless*best:
			failures = 2
		default:
			failures++
		}
	}
	return b.run.Spend(0)
}
