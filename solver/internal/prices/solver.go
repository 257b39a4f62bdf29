package prices

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

const (
	maxPeriods = 48
	// maxCells limits each table, of which a solver has about eight.
	maxCells = 4 << 20
)

// A Solver seeks good prices. It works on a core of the items that are worth
// doing or nearly so, and looks at the others only between rounds.
type Solver struct {
	Dual
	run   family.Run
	Best  Dual    // the prices of the best bound
	Bound float64 // the best bound

	core    []int32
	done    table // how far each item of the core is done in each period
	ratings []float64
	floor   table // the least size that the steps assume of each price
	rounds  int

	served, needed lists.Lists // for each row, its items in the core
}

// Raise improves the run's bound until the run ends. The trace is that of a good order.
func Raise(run family.Run, p *Problem, trace family.Trace) {
	for s := New(run, p, trace); s != nil && s.Round(); {
		continue
	}
}

// New returns a solver whose prices start from those that a good order suggests.
// It returns nil if the problem is too large, or if the run ends.
func New(run family.Run, p *Problem, trace family.Trace) *Solver {
	size := p.Serves.Total() + 20*len(p.Caps) + 10*len(p.Costs)
	periods := min(maxPeriods, maxCells/max(len(p.Caps), len(trace.Order), 1))
	if limit := family.FixedWork / 20 / size; run.Timed() {
		periods = min(periods, max(2*lanes, 4*limit))
	} else {
		periods = min(periods, max(lanes, limit))
	}
	const cellBytes = 8 * 8
	for claim := family.Claim(run, "prices"); periods >= lanes && !claim.Hold(cellBytes*periods*max(len(p.Caps), len(trace.Order))); {
		periods /= 2
	}
	g := newGrid(trace, periods/lanes*lanes, p.WholeCosts)
	if periods < lanes || g.periods == 0 || !run.Spend(5*size) {
		return nil
	}
	if p.Team != nil {
		g.staff(p.Team, p.WholeCosts)
	}
	s := &Solver{
		Dual: Dual{p, g, g.newTable(len(p.Caps)), slices.Clone(g.density)}, run: run,
		ratings: make([]float64, len(p.Costs)), floor: g.newTable(len(p.Caps)),
	}
	new(smoother).fall(s.time, g.width)
	s.guess(trace)
	s.Best = Dual{p, g, table{g.stride, slices.Clone(s.rows.cells)}, slices.Clone(s.time)}
	if !s.price() {
		return nil
	}
	return s
}

// guess prices each row so that the item which first serves it just pays for its time.
func (s *Solver) guess(trace family.Trace) {
	priced, meanCost := make([]bool, len(s.Caps)), 0.0
	for i, item := range trace.Order {
		if i > 0 && trace.Gained[i-1] == trace.Gained[len(trace.Gained)-1] {
			break
		}
		s.core = append(s.core, int32(item))
		meanCost += (s.Costs[item] - meanCost) / float64(i+1)
	}
	s.done = s.newTable(len(s.core))
	for i, item := range s.core {
		gain, cost := s.own(int(item)), s.Costs[item]
		for _, r := range s.Serves.Of(int(item)) {
			if !priced[r] && s.Demands[r] > 0 {
				gain += s.Caps[r]
			}
		}
		for _, r := range s.Serves.Of(int(item)) {
			if priced[r] {
				continue
			}
			priced[r] = true
			for k, time := range s.time {
				if s.floor.line(int(r))[k] = time * meanCost / 4; s.Demands[r] > 0 {
					s.rows.line(int(r))[k] = s.Caps[r] * min(1, time*cost/gain)
					s.floor.line(int(r))[k] = s.Caps[r] * min(1, time*(cost+meanCost/4)/gain) / 2
				}
			}
		}
		for k, middle := range s.middle {
			if trace.Spent[i] <= middle {
				s.done.line(i)[k] = 1
			}
		}
	}
	for r, known := range priced {
		for k := 0; k < s.periods && !known; k++ {
			s.floor.line(r)[k] = min(s.Caps[r], s.time[k]*meanCost/4)
		}
	}
}

// Round takes some steps on the core, raises the run's bound, and renews the
// core. It reports whether the run goes on.
func (s *Solver) Round() bool {
	s.rounds++
	return s.iterate(min(20+5*s.rounds, 100)) && s.price()
}

// price evaluates the prices on all items, and chooses the next core: the items in
// use, and the best of the others.
func (s *Solver) price() bool {
	bound, going := s.bound(s.ratings, s.run.Spend)
	if !going {
		return false
	}
	if bound > s.Bound {
		s.Bound = bound
		copy(s.Best.rows.cells, s.rows.cells)
		copy(s.Best.time, s.time)
		s.run.Raise(bound)
	}

	var core []int32
	done := table{stride: s.stride}
	for i, item := range s.core {
		if line := s.done.line(i); line[s.periods-1] > 1e-4 {
			core, done.cells = append(core, item), append(done.cells, line...)
			s.ratings[item] = math.Inf(-1)
		}
	}
	var others []int32
	for item, rating := range s.ratings {
		if rating > -0.1 {
			others = append(others, int32(item))
		}
	}
	slices.SortFunc(others, func(a, b int32) int { return cmp.Or(cmp.Compare(s.ratings[b], s.ratings[a]), int(a-b)) })
	others = s.varied(others, len(core)/2+50)
	s.core, s.done = slices.Concat(core, others), table{s.stride, slices.Concat(done.cells, make([]float64, len(others)*s.stride))}

	transpose := func(rowsOf func(item int) []int32) lists.Lists {
		return lists.Group(len(s.Caps), func(add func(list, value int)) {
			for i, item := range s.core {
				for _, r := range rowsOf(int(item)) {
					add(int(r), i)
				}
			}
		})
	}
	s.served, s.needed = transpose(s.Serves.Of), transpose(s.needsOf)
	return s.run.Spend(30*len(s.Costs) + 10*s.served.Total() + 3*len(s.rows.cells))
}

// varied returns the first few of some items, and then those that serve a row
// which few before them do. The best items alone tend to serve the same dear rows.
func (s *Solver) varied(items []int32, few int) []int32 {
	const perRow, mostExtra = 4, 2000
	served := make([]int32, len(s.Caps))
	chosen := items[:0]
	for i := 0; i < len(items) && len(chosen) < 2*few+mostExtra; i++ {
		rows := s.Serves.Of(int(items[i]))
		if i < few || slices.ContainsFunc(rows, func(r int32) bool { return served[r] < perRow }) {
			chosen = append(chosen, items[i])
			for _, r := range rows {
				served[r]++
			}
		}
	}
	return chosen
}

// Core returns the items that are worth doing or nearly so, in the order in which
// the linear programme does them.
func (s *Solver) Core() []int32 {
	when := make([]float64, len(s.Costs))
	for i, item := range s.core {
		for k, width := range s.width {
			when[item] += width * (1 - s.done.line(i)[k])
		}
	}
	return slices.SortedStableFunc(slices.Values(s.core), func(a, b int32) int { return cmp.Compare(when[a], when[b]) })
}
