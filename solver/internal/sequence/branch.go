package sequence

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/lists"
)

// relax solves the relaxation over some open claims, which include their opposites,
// and settles what it can. It returns the value of the claims it made true and
// the groups that stay open. The relaxation of each group is worth 0.
func (p *pairs) relax(claims []int32) (value int64, open lists.Lists, finished bool) {
	if !p.network.Solve(claims, func(claim int32) int64 { return p.values[claim] }, p.spend) {
		return p.network.Surplus(), open, false
	}
	var tied []int32
	for _, claim := range claims {
		if !p.network.Chosen(claim ^ 1) {
			value += p.settle(claim)
		} else if p.network.Chosen(claim) {
			tied = append(tied, claim)
		}
	}
	// As in 2-satisfiability, of two opposite groups the one that is implied is true.
	groups := p.network.Ties(tied)
	for g := range groups.Len() {
		for _, claim := range groups.Of(g) {
			p.groupOf[claim] = int32(g)
		}
	}
	for g := range groups.Len() {
		group := groups.Of(g)
		if opposite := int(p.groupOf[group[0]^1]); opposite == g {
			open.Append(group)
		} else if g < opposite {
			for _, claim := range group {
				value += p.settle(claim)
			}
		}
	}
	return value, open, p.spend(40 * len(claims))
}

func (p *pairs) settle(claim int32) int64 {
	p.truth[claim], p.truth[claim^1] = 1, -1
	return p.values[claim]
}

// assume makes a claim true with all that it implies, and returns their value.
func (p *pairs) assume(claim int32) int64 {
	value := p.settle(claim)
	for pending := []int32{claim}; len(pending) > 0; pending = pending[1:] {
		for _, implied := range p.implies.Of(int(pending[0])) {
			if p.truth[implied] == 0 {
				value += p.settle(implied)
				pending = append(pending, implied)
			}
		}
	}
	return value
}

// settleAll gives open groups their best choices, if together these are worth
// more than floor, and returns that worth. Otherwise, or once the search must
// stop, it returns floor or less.
func (p *pairs) settleAll(open lists.Lists, floor int64) int64 {
	var value int64
	for g := 0; g < open.Len() && value > floor; g++ {
		value += p.branch(open.Of(g), floor-value)
	}
	return value
}

// branch does the same for one group, by trying both sides of a weighty choice.
func (p *pairs) branch(group []int32, floor int64) int64 {
	pivot := slices.MaxFunc(group, func(a, b int32) int { return cmp.Compare(p.weightOf(a), p.weightOf(b)) })
	var best []int32
	for _, claim := range []int32{pivot, pivot ^ 1} {
		for _, c := range group {
			p.truth[c] = 0
		}
		value := p.assume(claim)
		settled, open, going := p.relax(slices.DeleteFunc(slices.Clone(group), func(c int32) bool { return p.truth[c] != 0 }))
		if !going {
			return floor
		}
		if value += settled; value > floor {
			value += p.settleAll(open, floor-value)
		}
		if value > floor {
			floor, best = value, slices.DeleteFunc(slices.Clone(group), func(c int32) bool { return p.truth[c] < 0 })
		}
	}
	for _, claim := range best {
		p.settle(claim)
	}
	return floor
}

// weightOf rates a claim as one to branch on: by its value, and by how much each
// side of it implies at once. By value alone, some proofs take twice as long.
func (p *pairs) weightOf(claim int32) int64 {
	reach := func(claim int32) (open int64) {
		for _, implied := range p.implies.Of(int(claim)) {
			if p.truth[implied] == 0 {
				open++
			}
		}
		return open
	}
	return p.values[claim] >> 24 * (1 + reach(claim)) * (1 + reach(claim^1))
}
