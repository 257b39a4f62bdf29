package team

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
)

// A relaxation is a schedule in which a worker's time has a price instead of a limit.
// Any prices give a lower bound: the least that the jobs then cost, less the price of
// all the time there is. A spanning forest of the arcs is kept, and solved by dynamic
// programming. Every arc also has a price on the time by which it is broken.
//
// Prices are constant within slots, and 0 after the last. A job's delay is its start
// less its earliest start. A delay beyond the last slot is never of use, since cutting
// every delay to that keeps the arcs and costs no more.
//
// See Fisher (1973), "Optimal solution of scheduling problems using Lagrange
// multipliers", and Möhring, Schulz, Stork and Uetz (2003), "Solving project
// scheduling problems by minimum cut computations".
type relaxation struct {
	*Model
	heads []float64 // each job's earliest start
	slack []float64 // the most that each of the lead can be delayed
	arcs  []arc
	tree  []branching // every job, each after its parent in the forest
	rowOf []int       // each job's row: 0, or that of the worker it is assigned to
	rows  []int32     // the lane of each row after the first

	slots   int
	width   float64
	aligned bool // every time is a multiple of the width, and so is every start that matters

	rates, sums [][]float64 // what each row's jobs pay in each slot, and up to it
	slopes      []float64   // each job's weight, with the prices of its arcs
	table, line []float64   // each job's cost by the slot of its delay, with its subtree's
	bends       [][]float64
	cells       []int
	delays      []float64
}

// An arc holds if the delay after it is at least that before it, less the slack.
type arc struct {
	before, after int32
	slack         float64
}

// A branching joins a job to its parent by an arc, or is a root if that is none.
type branching struct{ job, parent, arc int32 }

func (m *Model) newRelaxation(best family.Trace) *relaxation {
	n, outset := len(m.items), m.atOutset()
	r := &relaxation{
		Model: m, heads: make([]float64, n), rowOf: make([]int, n), slopes: make([]float64, n), cells: make([]int, n), delays: make([]float64, n),
	}
	rows, soonest := map[int32]int{}, m.Soonest()
	for j := range m.items {
		lane := m.items[j].lane
		if r.heads[j] = max(outset.ready(j), soonest); lane == none || m.size == 1 {
			continue
		}
		if r.heads[j] = max(r.heads[j], m.available[lane]); rows[lane] == 0 {
			r.rows = append(r.rows, lane)
			rows[lane] = len(r.rows)
		}
		r.rowOf[j] = rows[lane]
	}
	for j, waits := range m.waits {
		for _, w := range waits {
			if !m.Precedence.Any || len(waits) == 1 {
				r.arcs = append(r.arcs, arc{w.before, int32(j), max(0, r.heads[j]-(outset.finish[w.before]+w.lag))})
			}
		}
	}
	for i, latest := range m.deadlines() {
		r.slack = append(r.slack, max(0, latest*(1+rounding)-m.items[m.lead[i]].duration-r.heads[m.lead[i]]))
	}
	for i, j := range best.Order {
		r.delays[j] = best.Starts[i] - r.heads[j]
	}
	r.span()
	return r
}

// breach returns by how much the delays break an arc, which is negative if they keep it.
func (r *relaxation) breach(a arc) float64 { return r.delays[a.before] - r.delays[a.after] - a.slack }

// span makes the forest of the arcs that the delays keep most narrowly, by Kruskal's method.
func (r *relaxation) span() {
	slices.SortStableFunc(r.arcs, func(a, b arc) int { return cmp.Compare(r.breach(b), r.breach(a)) })
	parts, touching := graph.NewPartition(len(r.items)), make([][]int32, len(r.items))
	for i, a := range r.arcs {
		if parts.Join(a.before, a.after) {
			touching[a.before], touching[a.after] = append(touching[a.before], int32(i)), append(touching[a.after], int32(i))
		}
	}
	for j := range int32(len(r.items)) {
		if parts.Find(j) == j {
			r.tree = append(r.tree, branching{j, none, none})
		}
	}
	for i := 0; i < len(r.tree); i++ {
		at := r.tree[i]
		for _, a := range touching[at.job] {
			if a != at.arc {
				r.tree = append(r.tree, branching{r.arcs[a].before ^ r.arcs[a].after ^ at.job, at.job, a})
			}
		}
	}
}

// quantum returns the greatest time of which all that decide a start are multiples.
// Euclid's method is exact in floating point.
func (m *Model) quantum() (q float64) {
	for _, time := range slices.Concat(m.Durations, m.Releases, m.Lags, m.available) {
		for time > 0 {
			q, time = time, math.Mod(q, time)
		}
	}
	return q
}

// divide cuts the time up to a horizon into at most about so many slots.
func (r *relaxation) divide(horizon float64, slots int) {
	r.width = r.quantum()
	if r.aligned = horizon <= 4*r.width*float64(slots); r.aligned { // such slots take a quarter of the work
		slots = int(horizon/r.width) + 1
	} else {
		r.width = horizon / float64(slots)
	}
	r.slots, r.table, r.line = slots, make([]float64, len(r.items)*(slots+1)), make([]float64, slots+2)
	r.rates, r.sums, r.bends = nil, nil, nil
	for j := range r.items {
		r.bends = append(r.bends, r.bendsOf(j))
	}
	for range 1 + len(r.rows) {
		// A job ends within the horizon at its earliest, and its delay is at most that.
		r.rates, r.sums = append(r.rates, make([]float64, 2*slots+6)), append(r.sums, make([]float64, 2*slots+6))
	}
}

// solve returns the least cost of the jobs at the prices, and the size of its terms.
// The prices are the rows' slots and then the arcs. It leaves the delays of that cost.
func (r *relaxation) solve(prices []float64) (cost, size float64) {
	for row, rates := range r.rates {
		sums := r.sums[row]
		for k := range len(rates) - 1 {
			if k < r.slots {
				if rates[k] = prices[k]; row > 0 {
					rates[k] += prices[row*r.slots+k]
				}
			}
			sums[k+1] = sums[k] + rates[k]*r.width
		}
		size = max(size, sums[len(sums)-1]*float64(len(r.items)))
	}
	for j := range r.items {
		r.slopes[j] = r.items[j].weight
		cost += r.items[j].weight * (r.heads[j] + r.items[j].duration)
	}
	for i, price := range prices[len(r.rates)*r.slots:] {
		a := r.arcs[i]
		r.slopes[a.before], r.slopes[a.after] = r.slopes[a.before]+price, r.slopes[a.after]-price
		cost, size = cost-price*a.slack, size+price*(a.slack+2*r.width*float64(r.slots+1))
	}
	for j := range r.items {
		r.fill(j)
	}
	for i, slack := range r.slack {
		for k := r.slots; float64(k)*r.width > slack; k-- {
			r.costsOf(r.lead[i])[k] = never
		}
	}
	for _, b := range slices.Backward(r.tree) {
		if b.parent != none {
			r.pass(b)
		}
	}
	for _, b := range r.tree {
		from, to, costs := 0, r.slots, r.costsOf(int(b.job))
		if b.parent != none && r.arcs[b.arc].after == b.job {
			from = max(0, r.cells[b.parent]-r.give(b))
		} else if b.parent != none {
			to = min(to, r.cells[b.parent]+r.give(b))
		}
		best, least := from, costs[from]
		for k, c := range costs[from : to+1] {
			if c < least {
				best, least = from+k, c
			}
		}
		if r.cells[b.job], r.delays[b.job] = best, r.bestDelay(int(b.job), best); b.parent == none {
			cost, size = cost+least, size+math.Abs(least)
		}
	}
	return cost, size
}

func (r *relaxation) costsOf(job int) []float64 { return r.table[job*(r.slots+1):][:r.slots+1] }

// give returns by how many slots the delay after an arc may fall short of that before it.
func (r *relaxation) give(b branching) int {
	return int(min(math.Ceil(r.arcs[b.arc].slack/r.width), float64(r.slots)))
}

// pass adds to a parent's costs the least that a job's subtree costs at each of them.
func (r *relaxation) pass(b branching) {
	from, to, give, least := r.costsOf(int(b.job)), r.costsOf(int(b.parent)), r.give(b), never
	if r.arcs[b.arc].before == b.job {
		for k := -give; k <= r.slots; k++ {
			if k+give <= r.slots && from[k+give] < least {
				least = from[k+give]
			}
			if k >= 0 {
				to[k] += least
			}
		}
		return
	}
	for k := r.slots + give; k >= 0; k-- {
		if k >= give && from[k-give] < least {
			least = from[k-give]
		}
		if k <= r.slots {
			to[k] += least
		}
	}
}
