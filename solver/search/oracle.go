package search

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

const (
	// smallNetwork is the number of vertices up to which every step gets its own proof.
	smallNetwork = 100
	polishRounds = 3
)

// An oracle follows a good tour for as long as its stages are proven at least half
// as dense as any subtree. When one is not, the moats either prove it or find a
// denser one.
//
// The theorem asks only for half of the most that any tree from the root adds per
// cost of the whole tree. That never rises, so one proof serves many steps.
type oracle struct {
	*moats
	open    []int32 // the edges with an end that is not reached, in order of cost
	tour    *tour
	ceiling float64
	ascent  *ascent

	provesEach bool
}

func newOracle(net *network) *oracle {
	return &oracle{
		moats: newMoats(newGuide(net)), open: slices.Clone(net.byCost), ceiling: math.Inf(1),
		provesEach: len(net.vertices) <= smallNetwork,
	}
}

func (o *oracle) Next(ctx context.Context) (family.Block, error) {
	if o.tour == nil {
		o.tour = o.firstTour(ctx)
	}
	if o.provesEach {
		o.ceiling = math.Inf(1)
	}
	if len(o.tour.stages) > 0 && 2*o.tour.density() < o.ceiling {
		o.replan(ctx)
	}
	if ctx.Err() != nil || len(o.tour.stages) == 0 {
		return family.Block{}, ctx.Err()
	}
	t := o.tour
	next := t.stages[0]
	block := family.Block{Items: t.edges(t.order[:next.vertices]), Cost: next.cost, Weight: next.weight, Ceiling: o.ceiling}
	for _, v := range t.order[:next.vertices] {
		o.reached[v] = true
	}
	t.order, t.stages = t.order[next.vertices:], t.stages[1:]
	return block, nil
}

// firstTour is the best of a few trees between the shortest paths and the minimum spanning tree.
func (o *oracle) firstTour(ctx context.Context) *tour {
	var best *tour
	for _, share := range []float64{0, 0.15, 1} {
		entry := make([]int32, len(o.weights))
		o.network.grow(ctx, entry, func(int32) bool { return false }, share)
		if t := o.polish(ctx, o.tourOf(ctx, entry), polishRounds); best == nil || t.objective < best.objective {
			best = t
		}
	}
	return best
}

// replan lowers the ceiling or finds a denser first stage, until the two are within
// a factor of 2. Of the tours that it meets and may follow, it picks the cheapest.
func (o *oracle) replan(ctx context.Context) {
	o.left = slices.DeleteFunc(o.left, func(v int32) bool { return o.reached[v] })
	o.open = slices.DeleteFunc(o.open, func(edge int32) bool { return o.reached[o.links[edge].U] && o.reached[o.links[edge].V] })
	densest := o.tourOf(ctx, o.tour.entry)
	tours := []*tour{densest}
	// A lower price than the step needs finds better trees, and its proof lasts longer.
	for factor := 1.3; 2*densest.density() < o.ceiling && ctx.Err() == nil; factor = 2 {
		price := factor * densest.density()
		spanned, unspent := o.grow(ctx, o.open, price)
		if !unspent {
			o.ceiling = price
		}
		planned := make([]int32, len(densest.order))
		for i, v := range densest.order {
			planned[i] = densest.entry[v]
		}
		found := o.tourOf(ctx, o.span(spanned, planned))
		polished := o.polish(ctx, found, polishRounds)
		for _, t := range []*tour{found, polished} {
			if tours = append(tours, t); t.density() > densest.density() {
				densest = t
			}
		}
		if 2*densest.density() < o.ceiling {
			o.ascend(ctx, 1.4*densest.density())
		}
		// Weight left unspent yields a denser tree than half the price, unless it is rounding error.
		if factor == 2 && densest.density() <= price/2*(1+1e-12) {
			o.ceiling = min(o.ceiling, price)
		}
	}
	o.tour = densest
	for _, t := range tours {
		if 2*t.density() >= o.ceiling && t.objective < o.tour.objective {
			o.tour = t
		}
	}
}

// ascend tries to make a price the ceiling by dual ascent. That need not succeed,
// but mostly does well below the price that the moats need, which on large even
// networks is nearly twice the density and so would last for one step only.
func (o *oracle) ascend(ctx context.Context, price float64) {
	if ctx.Err() != nil {
		return
	}
	if o.ascent == nil {
		o.ascent = newAscent(o.guide, nil)
	}
	allowed := family.Until(ctx).UpTo(1000 * o.nearest.Total())
	o.ascent.spend = func(work int) bool { return allowed(work) && !o.ascent.unspent }
	if _, finished := o.ascent.bound(func(v int32) float64 { return o.weights[v] / price }); finished {
		o.ceiling = price
	}
}
