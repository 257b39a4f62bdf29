package schedule_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/schedule"
)

func build(t *testing.T, in schedule.Input) *solver.Problem {
	t.Helper()
	problem, err := schedule.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func randomJobs(rng *rand.Rand, n int, anyOne bool, arcs []solver.Arc) schedule.Input {
	return schedule.Input{
		Durations: solvertest.Quantities(rng, n), Weights: solvertest.Quantities(rng, n),
		Precedence: solver.Precedence{Any: anyOne, Arcs: arcs},
	}
}

func reference(in schedule.Input) solvertest.Reference {
	n := len(in.Durations)
	return solvertest.Reference{
		Items: n, Cost: solvertest.Sum(in.Durations), Weight: solvertest.Sum(in.Weights), Feasible: solvertest.Respects(in.Precedence, n),
	}
}

// seriesParallel returns a random series-parallel order, with some of its redundant arcs.
func seriesParallel(rng *rand.Rand, n int) []solver.Arc {
	var arcs []solver.Arc
	var compose func(from, to uint32) (first, last []uint32)
	compose = func(from, to uint32) (first, last []uint32) {
		if to-from == 1 {
			return []uint32{from}, []uint32{from}
		}
		middle := from + 1 + rng.Uint32N(to-from-1)
		firstA, lastA := compose(from, middle)
		firstB, lastB := compose(middle, to)
		if rng.IntN(2) == 0 {
			return slices.Concat(firstA, firstB), slices.Concat(lastA, lastB)
		}
		for a := from; a < middle; a++ {
			for b := middle; b < to; b++ {
				if slices.Contains(lastA, a) && slices.Contains(firstB, b) || rng.IntN(4) == 0 {
					arcs = append(arcs, solver.Arc{Before: a, After: b})
				}
			}
		}
		return firstA, lastB
	}
	compose(0, uint32(n))
	return solvertest.Shuffle(rng, arcs, n)
}

// multitree returns random arcs of which no two paths join the same jobs.
func multitree(rng *rand.Rand, n int) []solver.Arc {
	var arcs []solver.Arc
	below := make([]uint, n)
	for a := n - 1; a >= 0; a-- {
		below[a] = 1 << a
		for b := a + 1; b < n; b++ {
			if below[a]&below[b] == 0 && rng.IntN(2) == 0 {
				below[a] |= below[b]
				arcs = append(arcs, solver.Arc{Before: uint32(a), After: uint32(b)})
			}
		}
	}
	return solvertest.Shuffle(rng, arcs, n)
}

func outForest(rng *rand.Rand, n int) []solver.Arc { return solvertest.RandomForest(rng, n, false) }
func inForest(rng *rand.Rand, n int) []solver.Arc  { return solvertest.RandomForest(rng, n, true) }

func TestAgainstBruteForce(t *testing.T) {
	for name, c := range map[string]struct {
		arcs      func(*rand.Rand, int) []solver.Arc
		anyOne    bool
		guarantee float64 // at worst; 0 if there may be none
	}{
		"no arcs":             {func(*rand.Rand, int) []solver.Arc { return nil }, false, 1},
		"all out-forest":      {outForest, false, 1},
		"all in-forest":       {inForest, false, 1},
		"all series-parallel": {seriesParallel, false, 1},
		"all DAG":             {solvertest.RandomArcs, false, 2},
		"any out-forest":      {outForest, true, 1},
		"any in-forest":       {inForest, true, 4},
		"any multitree":       {multitree, true, 4},
		"any DAG":             {solvertest.RandomArcs, true, 0},
	} {
		t.Run(name, func(t *testing.T) {
			solvertest.Seeds(t, 700, func(rng *rand.Rand) {
				n := 1 + rng.IntN(10)
				in := randomJobs(rng, n, c.anyOne, c.arcs(rng, n))
				r := reference(in)
				s := r.Check(t, build(t, in), solver.Auto)
				if c.guarantee > 0 && (s.Guarantee == 0 || s.Guarantee > c.guarantee) {
					t.Fatalf("%s has the guarantee %v on %v", s.Method, s.Guarantee, in)
				}
				r.CheckSteps(t, s.Steps, min(s.Guarantee, 1))
				for _, step := range s.Steps[:len(s.Steps)-1] {
					if step.AddedWeight == 0 {
						t.Fatalf("step %+v adds nothing and is not the last", step)
					}
				}
			})
		})
	}
}

// Two layers with weight only in the second leave the relaxation fractional, so
// these need the branching.
func TestTwoLayersAreProven(t *testing.T) {
	branched := 0
	solvertest.Seeds(t, 150, func(rng *rand.Rand) {
		const n = 14
		in := schedule.Input{Durations: make([]float64, n), Weights: make([]float64, n)}
		for a := range uint32(n / 2) {
			in.Durations[a], in.Weights[n/2+a] = float64(5+rng.IntN(3)), float64(5+rng.IntN(3))
			for _, b := range rng.Perm(n / 2)[:3] {
				in.Precedence.Arcs = append(in.Precedence.Arcs, solver.Arc{Before: uint32(b), After: n/2 + a})
			}
		}
		if s := reference(in).Check(t, build(t, in), solver.Auto); !s.Optimal {
			branched++
		}
	})
	if branched == 0 {
		t.Error("no problem needed more than the greedy steps")
	}
}

// Long paths are searched through their hulls, and must agree with a plain walk.
func TestLongStems(t *testing.T) {
	solvertest.Seeds(t, 30, func(rng *rand.Rand) {
		const n = 400
		next := make([]int, n)
		var arcs []solver.Arc
		for job := range n - 1 {
			if next[job] = job + 1; rng.IntN(100) == 0 {
				next[job] += rng.IntN(n - 1 - job)
			}
			arcs = append(arcs, solver.Arc{Before: uint32(job), After: uint32(next[job])})
		}
		in := randomJobs(rng, n, true, arcs)
		for job := range in.Weights {
			in.Weights[job] *= float64(job % 150)
		}
		done, free := make([]bool, n), slices.Repeat([]bool{true}, n)
		for _, arc := range arcs {
			free[arc.After] = false
		}
		for _, step := range solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true}).Steps {
			densest := 0.0
			for first := range n {
				duration, weight := 0.0, 0.0
				for job := first; free[first] && !done[job]; job = next[job] {
					if duration, weight = duration+in.Durations[job], weight+in.Weights[job]; weight > 0 {
						densest = max(densest, weight/duration)
					}
					if job == n-1 {
						break
					}
				}
			}
			if !solvertest.Near(step.Density, densest) {
				t.Fatalf("step %d has the density %v, want %v", step.Number, step.Density, densest)
			}
			for _, job := range step.Items {
				if done[job] = true; job < n-1 {
					free[next[job]] = true
				}
			}
		}
	})
}

// These are too large to be enumerated by the solver, so its prices bound them.
func TestBoundsWhereOnePredecessorIsEnough(t *testing.T) {
	solvertest.Seeds(t, 2, func(rng *rand.Rand) {
		const n = 21
		in := randomJobs(rng, n, true, solvertest.RandomArcs(rng, n))
		solvertest.Solve(t, build(t, in), solver.Options{}).CheckAgainst(t, reference(in).Optimum())
	})
}

func TestKnownCases(t *testing.T) {
	for name, c := range map[string]struct {
		in        schedule.Input
		order     []int
		objective float64
	}{
		"a heavy job behind a slow one": {schedule.Input{
			Durations: []float64{10, 1, 2}, Weights: []float64{1, 100, 1}, Precedence: solver.Precedence{Arcs: []solver.Arc{{After: 1}}},
		}, []int{0, 1, 2}, 1123},
		"zeros": {schedule.Input{Durations: []float64{1, 0, 2, 0}, Weights: []float64{0, 0, 1, 3}}, []int{3, 2, 0, 1}, 2},
		"ties": {schedule.Input{
			Durations: []float64{1, 1, 1, 1}, Precedence: solver.Precedence{Arcs: []solver.Arc{{Before: 2}, {Before: 1, After: 3}}},
		}, []int{1, 2, 0, 3}, 10},
		"no jobs": {schedule.Input{}, nil, 0},
	} {
		s := solvertest.Solve(t, build(t, c.in), solver.Options{})
		if !slices.Equal(s.Order, c.order) || s.Objective != c.objective || !s.Optimal {
			t.Errorf("%s: got %v at %v, want %v at %v", name, s.Order, s.Objective, c.order, c.objective)
		}
	}
}

func TestBadPrecedence(t *testing.T) {
	with := func(arcs ...solver.Arc) schedule.Input {
		return schedule.Input{Durations: make([]float64, 4), Names: strings.Split("abcd", ""), Precedence: solver.Precedence{Arcs: arcs}}
	}
	arc := func(before, after uint32) solver.Arc { return solver.Arc{Before: before, After: after} }
	_, err := schedule.New(t.Context(), with(arc(1, 0), arc(1, 2), arc(2, 3), arc(3, 1)))
	solvertest.Refused(t, err, "precedence.arcs", `"b" → "c" → "d" → "b"`)
	_, err = schedule.New(t.Context(), with(arc(0, 1), arc(2, 2)))
	solvertest.Refused(t, err, "precedence.arcs[1]", `"c" waits for itself`)
	_, err = schedule.New(t.Context(), with(arc(0, 4)))
	solvertest.Refused(t, err, "precedence.arcs[0].after", "no item 4")
	_, err = solver.Evaluate(build(t, with(arc(0, 2), arc(1, 2))), []int{0, 2, 1, 3})
	solvertest.Refused(t, err, "order[1]", `"c" must come after "b"`)
}
