package general

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/minnorm"
	"github.com/minsum/minsum/solver/internal/sequence"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A decomposer sorts a feasible order into densest blocks. It splits a segment at
// a set that minimises f(S)/F − g(S)/W, where F and W are the segment's own cost
// and weight, and goes on with both parts until none splits.
//
// Only a segment that does not split needs a proof. Blocks with such proofs are
// the densest ones if their densities fall, so a wrong split shows later as a
// rise, and the two sides are joined to be split again.
//
// Precedence needs no constraints: a set pays for everything it waits for, and
// gains only from those of its items that wait for nothing outside it. That keeps
// the cost submodular and the weight supermodular, and the least value the same.
//
// This is the decomposition algorithm of Fujishige (1980), "Lexicographically optimal
// base of a polymatroid with respect to a weight vector".
type decomposer struct {
	front, back end
	items       []int // the segment
	work        int64
	itemWork    int
	meter       family.Meter // reports whether to go on splitting
	claim       *memory.Claim
	patience    int // of a minimisation; it grows with each wrong split

	// Each block leaves a point of its base polytopes here. Together they are a
	// modular cost that no feasible set falls below, and a weight that none exceeds.
	costs, weights []float64
}

// An end is a function at the items on one side of the segment: the cost of
// those before it, or the dual weight of those after it.
type end struct {
	*setfunc.Cursor
	needs lists.Lists
	stack []int32
}

// close adds an item with everything it needs, and returns what they add.
func (e *end) close(item int) float64 {
	sum := 0.0
	for e.stack = append(e.stack, int32(item)); len(e.stack) > 0; {
		next := int(e.stack[len(e.stack)-1])
		if e.stack = e.stack[:len(e.stack)-1]; !e.Has(next) {
			sum += e.Move(next)
			e.stack = append(e.stack, e.needs.Of(next)...)
		}
	}
	return sum
}

func (e *end) flip(items []int) {
	for _, item := range items {
		e.Flip(item)
	}
}

// decompose rearranges a feasible order of a submodular search so that densest
// blocks come in turn, each in the order it had. It returns a lower bound, which
// holds even if rounding, or a limit on work or time, has left a block unsplit.
func decompose(ctx context.Context, p setfunc.Problem, order []int) (bound float64, err error) {
	n := len(order)
	d := decomposer{claim: memory.For(ctx, "vertices"), patience: firstPatience, costs: make([]float64, n), weights: make([]float64, n)}
	d.front.Cursor, d.back.Cursor = p.Cost.Cursor(), p.Weight.Dual().Cursor()
	d.front.needs, d.back.needs = p.Feasible.Arcs()
	for item := range n {
		d.itemWork += p.Cost.Work(item) + p.Weight.Work(item) + 8*len(d.front.needs.Of(item))
	}
	d.itemWork = 60 + d.itemWork/max(n, 1)

	// Stopping ahead of a deadline keeps the splits that have been made.
	splitting := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var release context.CancelFunc
		splitting, release = context.WithTimeout(ctx, time.Until(deadline)/4*3)
		defer release()
	}
	d.meter = func(work int) bool {
		d.work += int64(work)
		return d.work < decompositionWork && splitting.Err() == nil
	}

	last := make([]bool, n)
	for _, item := range idle(ctx, p) {
		last[item] = true
	}
	// The segments that are left end at these places, the next one last.
	ends := []int{n, partition(order, func(item int) bool { return !last[item] })}
	d.back.flip(order[ends[1]:])
	type block struct {
		start   int
		density float64
	}
	var blocks []block
	for start := 0; ctx.Err() == nil; {
		stop := ends[len(ends)-1]
		d.items = order[start:stop]
		marginals, total := d.measure()
		if k := len(blocks) - 1; k >= 0 && total.density() > blocks[k].density*(1+10*tolerance) && d.meter(0) {
			d.front.flip(order[blocks[k].start:start])
			start, blocks = blocks[k].start, blocks[:k]
			d.patience++
			continue
		}
		if size := d.split(marginals, total); size > 0 {
			d.back.flip(order[start+size : stop])
			ends = append(ends, start+size)
			continue
		}
		if ends = ends[:len(ends)-1]; len(ends) == 0 {
			break
		}
		d.front.flip(d.items)
		d.back.flip(order[stop:ends[len(ends)-1]])
		start, blocks = stop, append(blocks, block{start, total.density()})
	}
	return sequence.SmithBound(ctx, d.costs, d.weights, math.Inf(1)), cmp.Or(p.Err(), ctx.Err())
}

// partition moves the chosen items to the front, keeps the order otherwise, and counts them.
func partition(items []int, chosen func(item int) bool) int {
	others := slices.DeleteFunc(slices.Clone(items), chosen)
	size := len(slices.DeleteFunc(items, func(item int) bool { return !chosen(item) }))
	copy(items[size:], others)
	return size
}

// vertex returns the marginal costs, followed by the marginal weights, of the
// segment's items when they come in an order of their positions.
func (d *decomposer) vertex(order []int) []float64 {
	n := len(order)
	d.work += int64(n * d.itemWork)
	marginals := make([]float64, 2*n)
	for i, at := range order {
		marginals[at] = d.front.close(d.items[at])
		at = order[n-1-i]
		marginals[n+at] = d.back.close(d.items[at])
	}
	d.front.flip(d.items)
	d.back.flip(d.items)
	return marginals
}

// measure returns the vertex of the segment as it stands, and its cost and weight.
func (d *decomposer) measure() (marginals []float64, total gain) {
	n := len(d.items)
	marginals = d.vertex(family.AppendRest(nil, n))
	for i := range n {
		total = total.plus(gain{marginals[i], marginals[n+i]}, 1)
	}
	return marginals, total
}

// split moves a denser part of the measured segment to its front and returns its
// size. If there is none, it records the segment's costs and weights and returns 0.
func (d *decomposer) split(marginals []float64, total gain) int {
	n := len(d.items)
	vertex := func(order []int) minnorm.Vertex {
		v := minnorm.Vertex{Point: make([]float64, n), Extra: d.vertex(order)}
		for i := range n {
			v.Point[i] = v.Extra[i]/total.cost - v.Extra[n+i]/total.weight
		}
		return v
	}
	if n > 1 && total.cost > 0 && total.weight > 0 && d.meter(0) {
		least := minnorm.Minimise(n, vertex, minnorm.Limits{
			Tolerance: tolerance, Patience: d.patience, Meter: d.meter, Claim: d.claim,
			// The bound beats what the guarantee needs by about 1/2n, which pays for this.
			Enough: looseTolerance / float64(n), EnoughAfter: looseAfter,
		})
		for _, at := range least.Set {
			d.front.close(d.items[at])
		}
		size := partition(d.items, d.front.Has)
		if d.front.flip(d.items[:size]); size > 0 && size < n {
			return size
		}
		marginals = least.Extra
	}
	for i, item := range d.items {
		d.costs[item], d.weights[item] = marginals[i], marginals[n+i]
	}
	return 0
}
