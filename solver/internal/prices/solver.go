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
	// A table has a line for each row or for each item of the core. Periods are given up to
	// keep it within usualCells, down to one set of lanes, and then it may reach mostCells.
	usualCells, mostCells = 4 << 20, 32 << 20
	// cellBytes covers the tables of a row or, which is a little more, half those of an item.
	cellBytes = 6 * 8

	checkEvery = 4096 // turns of a loop that spends no work

	// The first round of a large problem takes about this work, so that a bound comes soon.
	roundWork, fewestSteps = family.FixedWork / 8, 8
)

// A Solver seeks good prices. It works on a core of the items that are worth
// doing or nearly so, and looks at the others only between rounds.
type Solver struct {
	Dual
	run   family.Run
	Best  Dual    // the prices of the best bound
	Bound float64 // the best bound

	core    []int32
	done    table // how far each item of the core is done in each of its spans
	ratings []float64
	floor   table // the least size that the steps assume of each price
	rounds  int
	stepper *stepper
	cutter  *cutter // nil if there are no cuts

	served, needed lists.Lists // for each row, its items in the core
}

// BriefWork is enough for a rough bound on some hundreds of items, as for the greedy steps alone.
const BriefWork = 5_000_000

// Raise improves the bound for one worker while that pays, and searches a small problem
// for its optimum. It reports whether there is more for the run to do. The trace is that
// of a good order.
func Raise(run family.Run, p *Problem, trace family.Trace) bool {
	s := New(run, p, trace)
	switch {
	case s == nil:
	case len(p.Costs) > mostSearched:
		s.Converge(Thorough)
	case s.Converge(Brief) && s.search(p):
		run.ProveOptimal()
		return false
	}
	return run.Spend(0)
}

// A Patience says when prices have stalled: after the least number of rounds, once
// stallRounds of them close less than a share of the gap.
type Patience struct {
	least int
	share float64
}

const stallRounds = 5

// These come from trials on the OR-Library covers and on coverage matrices. Brief is
// for prices that an exact search will follow.
var (
	Brief    = Patience{0, 1.0 / 50}
	Thorough = Patience{25, 1.0 / 1000}
)

// Converge improves the prices until they stall, and reports whether the run goes on.
func (s *Solver) Converge(patience Patience) bool {
	for round, before := 1, 0.0; s.Round(); round++ {
		if _, objective := s.run.Best(); round%stallRounds == 0 {
			if round > patience.least && s.Bound-before < patience.share*(objective-s.Bound) || s.Bound >= s.run.Cutoff() {
				return true
			}
			before = s.Bound
		}
	}
	return false
}

// New returns a solver whose prices start from those that a good order suggests.
// It returns nil if the problem is too large, or if the run ends.
func New(run family.Run, p *Problem, trace family.Trace) *Solver {
	size := p.Serves.Total() + 20*len(p.Caps) + 10*len(p.Costs)
	lines := len(p.Caps) + 2*len(trace.Order)
	periods := min(maxPeriods, max(usualCells/max(len(p.Caps), len(trace.Order), 1), lanes), mostCells/max(lines, 1))
	if limit := family.FixedWork / 20 / size; run.Timed() {
		periods = min(periods, max(2*lanes, 4*limit))
	} else {
		periods = min(periods, max(lanes, limit))
	}
	for periods >= lanes && !family.Claim(run, "prices").Hold(cellBytes*periods*lines) {
		periods /= 2
	}
	g := newGrid(trace, periods/lanes*lanes, p.WholeCosts)
	if periods < lanes || g.periods == 0 || !run.Spend(5*size) {
		return nil
	}
	if p.Team != nil {
		g.staff(p.Team, p.WholeCosts)
	}
	g.bend(p)
	s := &Solver{
		Dual: Dual{p, g, trace.Gained[len(trace.Gained)-1], g.newTable(len(p.Caps)), slices.Clone(g.density)}, run: run,
		ratings: make([]float64, len(p.Costs)), floor: g.newTable(len(p.Caps)), cutter: newCutter(p),
	}
	if p.Curve == nil {
		new(smoother).fall(s.time, g.width)
	}
	if !s.guess(trace) {
		return nil
	}
	s.Best = Dual{p, g, s.weight, table{g.stride, make([]float64, len(s.rows.cells))}, slices.Clone(s.time)}
	for from := 0; from < len(s.rows.cells); from += checkEvery { // fresh memory is slow to touch
		if copy(s.Best.rows.cells[from:], s.rows.cells[from:min(from+checkEvery, len(s.rows.cells))]); s.over(from) {
			return nil
		}
	}
	if !s.price() || !s.link() {
		return nil
	}
	return s
}

// guess prices each row so that the item which first serves it just pays for its time.
// It reports whether the run goes on.
func (s *Solver) guess(trace family.Trace) bool {
	priced, meanCost := make([]bool, len(s.Caps)), 0.0
	for i, item := range trace.Order {
		if i > 0 && trace.Gained[i-1] == trace.Gained[len(trace.Gained)-1] {
			break
		}
		s.core = append(s.core, int32(item))
		meanCost += (s.Costs[item] - meanCost) / float64(i+1)
	}
	s.done = s.newSpanTable(len(s.core))
	t := newTiming(s.Problem, s.grid)
	for i, item := range s.core {
		if s.over(i) {
			return false
		}
		gain, cost := s.own(int(item)), s.Costs[item]
		for _, r := range s.Serves.Of(int(item)) {
			if !priced[r] && s.Demands[r] > 0 {
				gain += s.Caps[r]
			}
		}
		for _, r := range s.Serves.Of(int(item)) {
			if priced[r] || s.Caps[r] == 0 {
				continue
			}
			priced[r] = true
			for k, time := range s.time {
				if s.floor.line(int(r))[k] = time * meanCost / 4; s.Demands[r] > 0 {
					s.rows.line(int(r))[k] = s.Caps[r] * min(s.slope[k], time*cost/gain)
					s.floor.line(int(r))[k] = s.Caps[r] * min(s.slope[k], time*(cost+meanCost/4)/gain) / 2
				}
			}
		}
		spans, at := t.cut(int(item)), s.earliest(int(item))
		for j, span := range spans {
			if at += span.width; trace.Spent[i] < at-span.width/2 {
				s.done.line(i)[j] = 1
			}
		}
	}
	for r, known := range priced {
		for k := 0; k < s.periods && !known; k++ {
			s.floor.line(r)[k] = min(s.Caps[r]*s.slope[k], s.time[k]*meanCost/4)
		}
	}
	return true
}

// over reports, now and then in a long loop, that the run has ended.
func (s *Solver) over(i int) bool { return i%checkEvery == 0 && s.run.Context().Err() != nil }

// Round takes some steps on the core, raises the run's bound, and renews the
// core. It reports whether the run goes on.
func (s *Solver) Round() bool {
	s.rounds++
	stepWork := s.stride * (1 + 12*len(s.core) + 4*len(s.Caps) + 2*s.served.Total()/3)
	steps := min(20+5*s.rounds, 100, max(fewestSteps, s.rounds*roundWork/stepWork))
	return s.iterate(steps) && s.price() && (s.cutter == nil || s.tighten(steps*stepWork/stepsPerCutting)) && s.link()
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
		s.Best.Problem, s.Best.rows.cells = s.Problem, append(s.Best.rows.cells[:0], s.rows.cells...)
		copy(s.Best.time, s.time)
		s.run.Raise(bound)
	}

	kept := 0
	for i, item := range s.core {
		if s.over(i) {
			return false
		}
		if line := s.done.line(i); slices.Max(line) > 1e-4 {
			copy(s.done.line(kept), line)
			s.core[kept], kept = item, kept+1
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
	if s.over(0) {
		return false
	}
	others = s.varied(others, kept/2+50)
	s.core = append(s.core[:kept], others...)
	s.done.resize(kept, len(s.core))
	return true
}

// link lists each row's items in the core.
func (s *Solver) link() bool {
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

// progress returns how far each item of the core is done in each period.
func (s *Solver) progress() table {
	t, done, begun, u := newTiming(s.Problem, s.grid), s.newTable(len(s.core)), make([]float64, s.periods), s.newUsage()
	for i, item := range s.core {
		t.spread(t.cut(int(item)), s.done.line(i), done.line(i), begun, u)
	}
	return done
}

// Core returns the items that are worth doing or nearly so, in the order in which
// the linear programme does them.
func (s *Solver) Core() []int32 {
	when, done := make([]float64, len(s.Costs)), s.progress()
	for i, item := range s.core {
		for k, width := range s.width {
			when[item] += width * (1 - done.line(i)[k])
		}
	}
	return slices.SortedStableFunc(slices.Values(s.core), func(a, b int32) int { return cmp.Compare(when[a], when[b]) })
}
