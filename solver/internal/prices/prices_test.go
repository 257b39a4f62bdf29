package prices

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// A sample is a small problem, with what a brute force needs to know of it.
type sample struct {
	Problem
	members lists.Lists
	waits   [][]int
	any     bool
	workers int
}

// quantities sometimes spreads its values over many decades.
func quantities(rng *rand.Rand, n int) []float64 {
	values, decades := solvertest.Quantities(rng, n), []int{1, 1, 1, 1, 8, 20, 60}[rng.IntN(7)]
	for i := range values {
		values[i] *= math.Pow(10, float64(rng.IntN(decades)))
	}
	return values
}

func newSample(t *testing.T, rng *rand.Rand) *sample {
	n := 2 + rng.IntN(5)
	s := &sample{Problem: Problem{Costs: quantities(rng, n)}, waits: make([][]int, n), any: rng.IntN(2) == 0, workers: 1}
	s.WholeCosts = !slices.ContainsFunc(s.Costs, func(cost float64) bool { return cost != math.Floor(cost) })
	if rng.IntN(3) == 0 {
		s.Own = quantities(rng, n)
	}
	for _, weight := range quantities(rng, 1+rng.IntN(10)) {
		var items []int32
		for _, item := range rng.Perm(n)[:1+rng.IntN(min(n, 4))] {
			items = append(items, int32(item))
		}
		demand := float64(1 + rng.IntN(len(items))*rng.IntN(2))
		s.members.Append(items)
		s.Demands, s.Caps = append(s.Demands, demand), append(s.Caps, weight/demand)
	}
	s.Serves = s.members.Transpose(n)
	arcs := solvertest.RandomArcs(rng, n)
	for _, arc := range arcs {
		s.waits[arc.After] = append(s.waits[arc.After], int(arc.Before))
	}
	graph, err := dag.New(t.Context(), dag.Precedence{Any: s.any, Arcs: arcs}, family.Info{Items: n})
	if err != nil {
		t.Fatal(err)
	}
	switch s.AddPrecedence(graph); rng.IntN(4) {
	case 0:
		exponent := []float64{0.3, 0.5, 1.5, 2, 3}[rng.IntN(5)]
		s.Curve = func(spent float64) float64 { return math.Pow(spent, exponent) }
	case 1:
		s.workers, s.Team = 2, &Team{Capacity: func(from, to float64) float64 { return 2 * (to - from) }, Earliest: s.Costs}
	}
	return s
}

// each calls visit with every schedule that goes on from the given times at which items end.
func (s *sample) each(ends []float64, free []float64, visit func(ends []float64)) {
	if !slices.Contains(ends, math.Inf(1)) {
		visit(ends)
	}
	for item, end := range ends {
		var before []float64
		for _, other := range s.waits[item] {
			before = append(before, ends[other])
		}
		ready := 0.0
		if before != nil {
			if ready = slices.Max(before); s.any {
				ready = slices.Min(before)
			}
		}
		if math.IsInf(end, 1) && !math.IsInf(ready, 1) {
			ends[item] = max(ready, free[0]) + s.Costs[item]
			s.each(ends, slices.Sorted(slices.Values(append([]float64{ends[item]}, free[1:]...))), visit)
			ends[item] = end
		}
	}
}

// gains calls gain with each weight and the time at which it is gained.
func (s *sample) gains(ends []float64, gain func(weight, at float64)) {
	for item, own := range s.Own {
		gain(own, ends[item])
	}
	for r := range s.members.Len() {
		var times []float64
		for _, item := range s.members.Of(r) {
			times = append(times, ends[item])
		}
		slices.Sort(times)
		gain(s.Caps[r]*s.Demands[r], times[int(s.Demands[r])-1])
	}
}

func (s *sample) trace(ends []float64) family.Trace {
	trace := family.Trace{Order: family.AppendRest(nil, len(ends)), Spent: slices.Sorted(slices.Values(ends)), Gained: make([]float64, len(ends))}
	slices.SortFunc(trace.Order, func(a, b int) int { return slices.Compare(ends[a:a+1], ends[b:b+1]) })
	s.gains(ends, func(weight, at float64) {
		for i := slices.Index(trace.Spent, at); i < len(ends); i++ {
			trace.Gained[i] += weight
		}
		if s.Curve != nil {
			at = s.Curve(at)
		}
		trace.Objective += weight * at
	})
	return trace
}

// A sampleRun evaluates one worker's orders by the sample's definition.
type sampleRun struct {
	*solvertest.Run
	sample *sample
}

func (r sampleRun) Offer(order []int) {
	ends, spent := make([]float64, len(order)), 0.0
	for _, item := range order {
		spent += r.sample.Costs[item]
		ends[item] = spent
	}
	if trace := r.sample.trace(ends); trace.Objective < r.Objective {
		r.Trace = trace
	}
}

// The grid comes from any schedule, however bad, and no round may prove too much.
func TestBoundsAgreeWithBruteForce(t *testing.T) {
	var tightness, count, withCuts float64
	solvertest.Seeds(t, 800, func(rng *rand.Rand) {
		s, optimum, seen := newSample(t, rng), math.Inf(1), 0
		var start family.Trace
		s.each(slices.Repeat([]float64{math.Inf(1)}, len(s.Costs)), make([]float64, s.workers), func(ends []float64) {
			trace := s.trace(ends)
			if optimum, seen = min(optimum, trace.Objective), seen+1; rng.IntN(seen) == 0 {
				start = trace
			}
		})
		run := solvertest.NewRunFrom(t, nil, start, 2_000_000)
		solver := New(run, &s.Problem, start)
		if solver == nil || optimum == 0 {
			return
		}
		if solver.Converge(Thorough); run.Bound > optimum*(1+1e-10) {
			t.Fatalf("the prices prove %v, above the optimum %v", run.Bound, optimum)
		}
		for _, rounds := range []int{0, 1, 10} {
			if s.Team != nil {
				break
			}
			run := sampleRun{solvertest.NewRunFrom(t, nil, start, family.FixedWork), s}
			solver := New(run, &s.Problem, start)
			for range rounds {
				solver.Round()
			}
			if !solver.search(&s.Problem) || !solvertest.Near(run.Objective, optimum) || run.Bound > optimum*(1+1e-10) {
				t.Fatalf("after %d rounds a search finds %v and proves %v, but the optimum is %v", rounds, run.Objective, run.Bound, optimum)
			}
		}
		tightness, count, withCuts = tightness+run.Bound/optimum, count+1, withCuts+float64(min(len(solver.cuts), 1))
	})
	if t.Log(tightness/count, withCuts/count); tightness < 0.85*count || withCuts < 0.03*count {
		t.Errorf("of %v problems, %v have cuts, and the bounds reach %v of the optimum on average", count, withCuts, tightness/count)
	}
}

// Every way to do one of the items must pass through the landmark.
func TestLandmarksCannotBeAvoided(t *testing.T) {
	found := map[bool]int{}
	solvertest.Seeds(t, 5000, func(rng *rand.Rand) {
		n := 3 + rng.IntN(10)
		graph, err := dag.New(t.Context(), dag.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, n)}, family.Info{Items: n})
		if err != nil {
			t.Fatal(err)
		}
		l, done := newLandmark(graph), column{table: table{1, make([]float64, n)}}
		for range 3 {
			var items []int32
			for _, item := range rng.Perm(n) {
				if done.cells[item] = max(0, rng.Float64()/2-0.1); rng.IntN(2) == 0 {
					items = append(items, int32(item))
				}
			}
			mark := l.find(items, done, 1)
			if mark == nil {
				continue
			}
			found[graph.Any]++
			can := make([]bool, n)
			for _, item := range graph.Topological {
				before, met := graph.Predecessors.Of(int(item)), 0
				for _, other := range before {
					if can[other] {
						met++
					}
				}
				can[item] = !slices.Contains(mark, item) && (met == len(before) || graph.Any && met > 0)
				if can[item] && slices.Contains(items, item) {
					t.Fatalf("item %d of %v can be done without any of %v", item, items, mark)
				}
			}
		}
	})
	if found[false] == 0 || found[true] == 0 {
		t.Errorf("landmarks by mode: %v", found)
	}
}
