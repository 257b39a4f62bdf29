package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// tiny is the least share, which keeps clear of underflow.
const tiny = 1e-80

// A packing is a fractional choice of disjoint sets from a pool, which guides the
// search for a whole one. It is the linear relaxation smoothed by entropy: each
// set's share grows exponentially with its gain, and the shares at each vertex are
// scaled in turn until they sum to 1 there, with what is left idle. That
// is Sinkhorn's scaling.
//
// See Cuturi (2013), "Sinkhorn distances: lightspeed computation of optimal transport".
type packing struct {
	sets   lists.Lists // the whole pool
	live   []int32     // the sets that can still be chosen
	shares []float64   // of each live set
	idle   []float64   // of each vertex
}

// newPacking cools from a temperature at which the shares settle quickly, to the given one.
func newPacking(p pool, gains []float64, temperature float64, n, rounds int, spend family.Meter) packing {
	stages, most := 0, slices.Max(gains)
	for ; most > 8*temperature; temperature *= 2 {
		stages++
	}
	k := packing{sets: p.sets, idle: slices.Repeat([]float64{1}, n)}
	for i, gain := range gains {
		k.live, k.shares = append(k.live, int32(i)), append(k.shares, math.Exp(gain/temperature))
	}
	for ; k.balance(rounds, spend) && stages > 0; stages-- {
		for _, values := range [][]float64{k.shares, k.idle} {
			for i, value := range values {
				values[i] = max(value*value, tiny)
			}
		}
	}
	least := 1e-6 * slices.Max(k.shares)
	return k.keep(func(_ []int32, share float64) bool { return share >= least })
}

// balance scales the shares at every vertex, the given number of times.
func (k packing) balance(rounds int, spend family.Meter) bool {
	holders := lists.Group(len(k.idle), func(add func(list, value int)) {
		for i, set := range k.live {
			for _, v := range k.sets.Of(int(set)) {
				add(int(v), i)
			}
		}
	})
	going := spend(8 * (holders.Total() + len(k.idle)))
	for ; going && rounds > 0; rounds-- {
		for v, sum := range k.idle {
			at := holders.Of(v)
			for _, i := range at {
				sum += k.shares[i]
			}
			scale := 1 / sum
			for _, i := range at {
				k.shares[i] *= scale
			}
			k.idle[v] = max(k.idle[v]*scale, tiny)
		}
		going = spend(2*holders.Total() + 8*len(k.idle))
	}
	return going
}

// keep returns a copy with the live sets that pass a test.
func (k packing) keep(test func(set []int32, share float64) bool) packing {
	kept := packing{sets: k.sets, idle: slices.Clone(k.idle)}
	for i, set := range k.live {
		if test(k.sets.Of(int(set)), k.shares[i]) {
			kept.live, kept.shares = append(kept.live, set), append(kept.shares, k.shares[i])
		}
	}
	return kept
}

// draw returns a live set, with odds in proportion to the cube of its share.
func (k packing) draw(rng *rand.Rand) int32 {
	drawn, total := 0, 0.0
	for i, share := range k.shares {
		odds := share * share * share
		if total += odds; rng.Float64()*total < odds {
			drawn = i
		}
	}
	return k.live[drawn]
}

// dive adds to the chosen sets until no other fits, and balances the rest after each.
func (k packing) dive(chosen []int32, rng *rand.Rand, spend family.Meter) []int32 {
	taken := make([]bool, len(k.idle))
	for fresh := chosen; ; fresh = chosen[len(chosen)-1:] {
		for _, set := range fresh {
			for _, v := range k.sets.Of(int(set)) {
				taken[v] = true
			}
		}
		spend(25 * len(k.live))
		k = k.keep(func(set []int32, _ float64) bool {
			return !slices.ContainsFunc(set, func(v int32) bool { return taken[v] })
		})
		if len(k.live) == 0 {
			return chosen
		}
		k.balance(divingRounds*(2+len(fresh)), spend)
		if chosen = append(chosen, k.draw(rng)); !spend(0) {
			return chosen
		}
	}
}

// pack returns the best disjoint sets that it finds with about the given work. It
// dives again and again, from a part of the best so far. The pool is not empty, and
// the guide holds the class weights of a good colouring.
func (g *network) pack(p pool, guide []float64, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	// A set gains what it saves against colouring its vertices with light classes.
	total, light := g.weigh(g.all()), max(p.floor, slices.Min(g.weights))
	gains, rate, done := make([]float64, len(p.weights)), classCost(light, guide)/light, 0
	for i, weight := range p.weights {
		gains[i] = rate*weight - classCost(weight, guide)
	}
	spend = spend.Counting(&done)
	rounds := min(max(effort/(30*p.sets.Total()), fewestRounds), mostRounds)
	k := newPacking(p, gains, total/float64(g.len())*smoothing.draw(rng), g.len(), rounds, spend)
	var best []int32
	for least := math.Inf(1); best == nil || done < effort && spend(0); {
		chosen := k.dive(p.thin(best, rng), rng, spend)
		if sum := p.estimate(chosen, total, light); sum <= least {
			best, least = chosen, sum
		}
	}
	return best
}

// thin returns some of the chosen sets: either any, or only of the heavier ones.
func (p pool) thin(chosen []int32, rng *rand.Rand) []int32 {
	share, least := keptSets.draw(rng), 0.0
	if len(chosen) > 0 && rng.IntN(2) == 0 {
		share, least = math.Sqrt(share), p.weights[chosen[rng.IntN(len(chosen))]]
	}
	return slices.DeleteFunc(slices.Clone(chosen), func(set int32) bool { return p.weights[set] < least || rng.Float64() > share })
}

// estimate returns the sum of a colouring by the chosen sets, if the rest of the
// total weight goes into classes of the light weight.
func (p pool) estimate(chosen []int32, total, light float64) float64 {
	sum := 0.0
	for _, i := range ranked(len(chosen), func(i int32) float64 { return p.weights[chosen[i]] }) {
		sum, total = sum+total, total-p.weights[chosen[i]]
	}
	return sum + total*(total/light+1)/2
}
