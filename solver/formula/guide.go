package formula

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/queue"
)

// A guide has the points of a lattice that lie on paths below the target, for the
// lattice that splits one of its axes in two. In its keys that axis has the lowest bits.
type guide struct {
	split     *axis
	others    []*axis
	estimates []estimate
	ranks     []int32 // of the estimates that are still to be read, by rising key
}

// An estimate stands for a point. From any point of the next lattice that overlaps it, the
// rest of an order costs at least rest − undecided·(what that has paid beneath the split axis).
type estimate struct {
	key             uint64
	rest, undecided float64
}

// guide returns the floor as a lattice of one axis, without what lies below the cut.
func (f floor) guide(cut float64) *guide {
	g, rest := &guide{split: &axis{costs: make([]float64, len(f))}, estimates: make([]estimate, len(f)), ranks: make([]int32, len(f))}, 0.0
	for i, s := range slices.Backward(f) {
		undecided := max(0, s.height-cut)
		if i+1 < len(f) {
			rest += undecided * (f[i+1].cost - s.cost)
		}
		g.split.costs[i], g.estimates[i], g.ranks[i] = s.cost, estimate{uint64(i), rest + undecided*s.cost, undecided}, int32(i)
	}
	return g
}

// guide returns the guide for splitting a gate, in the room of some estimates, or nil
// if the run or the memory ends first. It leaves the lattice of no further use.
func (l *lattice) guide(gate int32, room []estimate) *guide {
	axes := append(slices.Clip(l.across), l.along)
	layOut(axes)
	i := slices.IndexFunc(axes, func(a *axis) bool { return a.id == gate })
	split, estimates := axes[i], room[:0]
	lower, width := uint64(1)<<split.shift-1, split.bits()
	for _, line := range l.lines {
		before := len(estimates)
		for j, p := range line.points {
			if p.distance+p.rest < l.target {
				key := line.key<<l.along.bits() | uint64(line.first+j)
				cell := split.at(key)
				key = key&^(split.mask|lower) | key&lower<<width | uint64(cell)
				estimates = append(roomy(estimates), estimate{key, p.rest + p.undecided*split.costs[cell], p.undecided})
			}
		}
		if !l.run.Spend(10+3*len(line.points)+40*(len(estimates)-before)) || !l.hold(estimates) {
			return nil
		}
	}
	// Positive numbers rank as their bits do.
	ranks := queue.Ranked(l.run.Context(), len(estimates), func(i int32) float64 { return math.Float64frombits(1<<keyBits - 1 - estimates[i].key) })
	if !l.run.Spend(1000) {
		return nil
	}
	return &guide{split, slices.Delete(axes, i, i+1), estimates, ranks}
}

// A row is the part of a guide that differs only on the split axis, by cell.
type row struct {
	*guide
	key    uint64 // of the other axes
	cells  []estimate
	filled []int32
	goal   float64 // the least cost at which the row has one
	cell   int     // the first that the last point overlapped
}

var noEstimate = estimate{rest: math.Inf(1)}

func newRow(g *guide) *row {
	return &row{guide: g, key: noKey, cells: slices.Repeat([]estimate{noEstimate}, len(g.split.costs))}
}

// seek goes to a row that is no earlier than the last, for points from some cost on. It returns the work that took.
func (r *row) seek(key uint64, cost float64) (work int) {
	if r.cell = r.split.cellOf(cost); key == r.key {
		return 20
	}
	for _, cell := range r.filled {
		r.cells[cell] = noEstimate
	}
	r.key, r.filled, r.goal = key, r.filled[:0], math.Inf(1)
	for width := r.split.bits(); len(r.ranks) > 0 && r.estimates[r.ranks[0]].key>>width <= key; r.ranks = r.ranks[1:] {
		if e := r.estimates[r.ranks[0]]; e.key>>width == key {
			cell := int32(e.key - key<<width)
			if r.cells[cell], r.filled = e, append(r.filled, cell); e.undecided == 0 {
				r.goal = min(r.goal, r.split.costs[cell])
			}
		}
	}
	return 30 + 5*len(r.filled)
}

// rest bounds the rest of an order from a point whose levels beneath the split axis add
// up to between two costs. The first must not fall from one call to the next.
func (r *row) rest(cost, dearest float64) float64 {
	costs, least := r.split.costs, math.Inf(1)
	for r.cell+1 < len(costs) && costs[r.cell+1] <= cost {
		r.cell++
	}
	for i := r.cell; i < len(costs) && costs[i] <= dearest; i++ {
		if rest := r.cells[i].rest - r.cells[i].undecided*cost; rest < least {
			least = rest
		}
	}
	return least
}
