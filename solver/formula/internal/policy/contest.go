package policy

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// rules returns the entrants of the contest: the greedy order, and one for each style.
func (p *Policy) rules(ctx context.Context) []*rule {
	f := p.whole
	sketched := p.sketch != nil && f.Size() > max(largestRead, p.sketch.Size())
	mean := 0.0
	for _, v := range f.Used {
		mean += f.Costs[v] / float64(len(f.Used))
	}
	var rules []*rule
	for _, s := range styles {
		r := &rule{sketched: sketched, powers: s.powers, shares: make([]float64, len(f.Costs)), weights: make([]float64, len(f.Costs))}
		for _, v := range f.Used {
			relative := f.Costs[v] / max(mean, family.MinQuantity)
			r.shares[v], r.weights[v] = max(leastShare, math.Exp(-s.thrift*relative)), math.Pow(relative, -s.costPower)
		}
		rules = append(rules, r)
	}
	fixed := &rule{sketched: sketched, places: make([]int, len(f.Costs))}
	for place, v := range f.Greedy(f.Costs, family.Until(ctx), orderWork) {
		fixed.places[v] = place
	}
	return append(rules, fixed)
}

// contest returns the rule that costs least from the start. All play the same
// scenarios, and after each round the dearer half leaves.
//
// See Karnin, Koren and Somekh (2013), "Almost optimal exploration in multi-armed bandits".
func (p *Policy) contest(ctx context.Context) *rule {
	type entrant struct {
		*rule
		tally
	}
	var entrants []entrant
	for _, r := range p.rules(ctx) {
		entrants = append(entrants, entrant{rule: r})
	}
	d := p.whole.Diagram
	if entrants[0].sketched {
		d = p.sketch
	}
	players, scenarios := [...]*player{newPlayer(ctx, p.whole, d), newPlayer(ctx, p.whole, d)}, newSampler(p.whole, 1)
	budget := trialWork / bits.Len(uint(len(entrants)-1))
	for count := fewestSamples / 4; len(entrants) > 1 && ctx.Err() == nil; entrants = entrants[:(len(entrants)+1)/2] {
		before := int(entrants[0].count)
		for work := 0; count > int(entrants[0].count); count = before + affordable(count-before, work, budget) {
			scenarios.draw(count)
			family.Parallel(len(players), func(first int) {
				for i := first; i < len(entrants); i += len(players) {
					players[first].extend(&entrants[i].tally, entrants[i].rule, d, scenarios, count)
				}
			})
			for _, player := range players {
				work, player.work = work+player.work, 0
			}
		}
		slices.SortStableFunc(entrants, func(a, b entrant) int { return cmp.Compare(a.sum, b.sum) })
		count += count - before
	}
	return entrants[0].rule
}
