// Package solvertest holds a solver to its promises, against a brute force that
// shares no code with it.
package solvertest

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
)

// A Reference defines a small problem from first principles. Sets of items are
// bit masks.
type Reference struct {
	Items        int
	Cost, Weight func(set uint) float64
	Feasible     func(set uint) bool // nil if every set is
}

// Allows reports whether a set is feasible.
func (r Reference) Allows(set uint) bool { return r.Feasible == nil || r.Feasible(set) }

// Optimum returns the least objective of any order whose prefixes are feasible.
func (r Reference) Optimum() float64 {
	best, cost, weight := make([]float64, 1<<r.Items), make([]float64, 1<<r.Items), make([]float64, 1<<r.Items)
	for set := uint(1); set < 1<<r.Items; set++ {
		if best[set] = math.Inf(1); !r.Allows(set) {
			continue
		}
		cost[set], weight[set] = r.Cost(set), r.Weight(set)
		for item := range r.Items {
			if before := set &^ (1 << item); before != set {
				best[set] = min(best[set], best[before]+cost[set]*(weight[set]-weight[before]))
			}
		}
	}
	return best[len(best)-1]
}

// Objective returns the objective of an order, or +Inf if a prefix is not feasible.
func (r Reference) Objective(order []int) float64 {
	objective, set := 0.0, uint(0)
	for _, item := range order {
		next := set | 1<<item
		if next == set || !r.Allows(next) {
			return math.Inf(1)
		}
		objective += r.Cost(next) * (r.Weight(next) - r.Weight(set))
		set = next
	}
	return objective
}

// Densest returns the greatest marginal density of any feasible superset.
func (r Reference) Densest(set uint) float64 {
	densest := 0.0
	for larger := range uint(1) << r.Items {
		if larger&set == set && r.Allows(larger) {
			if gain := r.Weight(larger) - r.Weight(set); gain > 1e-12*r.Weight(larger) {
				densest = max(densest, gain/(r.Cost(larger)-r.Cost(set)))
			}
		}
	}
	return densest
}

// CheckSteps checks that forward steps report their true cost and weight, and
// that each is within the factor alpha of the densest. An alpha of 0 asks for nothing.
func (r Reference) CheckSteps(t testing.TB, steps []solver.Step, alpha float64) {
	t.Helper()
	set := uint(0)
	for _, step := range steps {
		if densest := r.Densest(set); alpha > 0 && !AtMost(densest, alpha*step.Density) {
			t.Fatalf("step %+v: the densest block has %v, more than %v times as much", step, densest, alpha)
		}
		set |= Mask(step.Items)
		if !r.Allows(set) || !Near(step.Spent, r.Cost(set)) || !Near(step.Gained, r.Weight(set)) {
			t.Fatalf("step %+v: feasible %v, cost %v, weight %v", step, r.Allows(set), r.Cost(set), r.Weight(set))
		}
	}
}

// Check solves a problem greedily and then with no options. It holds both to the
// reference, expects the second to be proven optimal, and returns the first.
func (r Reference) Check(t testing.TB, problem *solver.Problem, direction solver.Direction) Solved {
	t.Helper()
	optimum := r.Optimum()
	greedy := Solve(t, problem, solver.Options{GreedyOnly: true, Direction: direction})
	improved := Solve(t, problem, solver.Options{Direction: direction})
	for _, s := range []Solved{greedy, improved} {
		s.CheckAgainst(t, optimum)
		if want := r.Objective(s.Order); !Near(s.Objective, want) {
			t.Fatalf("order %v: objective %v, want %v", s.Order, s.Objective, want)
		}
	}
	if !improved.Optimal {
		t.Fatalf("a small problem was not proven optimal: %+v", improved.Result)
	}
	return greedy
}

// Solved is everything that a solve reported.
type Solved struct {
	solver.Result
	Started  solver.Started
	Steps    []solver.Step
	Progress []solver.Progress
}

// Solve solves a problem and checks that the events agree with each other.
func Solve(t testing.TB, problem *solver.Problem, options solver.Options) Solved {
	t.Helper()
	var s Solved
	var err error
	s.Result, err = solver.Solve(t.Context(), problem, options, solver.Events{
		Started:  func(e solver.Started) error { s.Started = e; return nil },
		Step:     func(e solver.Step) error { s.Steps = append(s.Steps, e); return nil },
		Progress: func(e solver.Progress) error { s.Progress = append(s.Progress, e); return nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	running := 0.0
	for i, step := range s.Steps {
		running += step.Spent * step.AddedWeight
		if step.Number != i+1 || len(step.Items) == 0 || math.IsNaN(step.Density) ||
			step.AddedCost < 0 || step.AddedWeight < 0 || !Near(step.RunningCost, running) {
			t.Fatalf("step %d is malformed: %+v", i+1, step)
		}
	}
	last := solver.Progress{Objective: s.GreedyObjective}
	for _, p := range append(slices.Clip(s.Progress), solver.Progress{Objective: s.Objective, LowerBound: s.LowerBound}) {
		if p.Objective > last.Objective || !AtMost(last.LowerBound, p.LowerBound) || p.LowerBound > p.Objective {
			t.Fatalf("progress went from %+v to %+v", last, p)
		}
		last = p
	}
	placed, err := solver.Place(problem, s.Order, s.Workers)
	evaluated := placed.Objective
	switch {
	case err != nil || evaluated != s.Objective:
		t.Fatalf("Evaluate gives %v, %v; the result says %v", evaluated, err, s.Objective)
	case s.Starts == nil && !AtMost(s.GreedyObjective, running):
		t.Fatalf("the greedy objective %v exceeds the chain's %v", s.GreedyObjective, running)
	case s.Guarantee > 0 && !AtMost(s.GreedyObjective/s.Guarantee, s.LowerBound):
		t.Fatalf("the bound is weaker than the guarantee: %+v", s.Result)
	case s.Optimal != (s.Gap == 0) || s.Optimal != (s.StopReason == solver.StopOptimal):
		t.Fatalf("optimal, gap and stop reason disagree: %+v", s.Result)
	}
	return s
}

// CheckAgainst holds every bound, guarantee and claim of optimality to the optimum.
func (s Solved) CheckAgainst(t testing.TB, optimum float64) {
	t.Helper()
	switch {
	case s.LowerBound > optimum*(1+1e-12)+1e-14:
		t.Fatalf("the lower bound exceeds the optimum %v: %+v", optimum, s.Result)
	case !AtMost(optimum, s.Objective):
		t.Fatalf("the objective is below the optimum %v: %+v", optimum, s.Result)
	case s.Guarantee > 0 && !AtMost(s.GreedyObjective, s.Guarantee*optimum):
		t.Fatalf("the guarantee fails against the optimum %v: %+v", optimum, s.Result)
	}
}

// Seeds calls check with n seeded sources, a tenth as many in short mode, and
// names the seed that fails.
func Seeds(t *testing.T, n int, check func(rng *rand.Rand)) {
	t.Helper()
	if testing.Short() {
		n = n/10 + 1
	}
	seed := 0
	defer func() {
		if seed < n {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < n; seed++ {
		check(rand.New(rand.NewPCG(uint64(seed), 1)))
	}
}

// Quantities returns n costs or weights of a random style: all 1, small whole
// numbers with zeros and ties, larger ones, or fractions with zeros.
func Quantities(rng *rand.Rand, n int) []float64 {
	values, style := make([]float64, n), rng.IntN(4)
	for i := range values {
		values[i] = [...]float64{1, float64(rng.IntN(4)), float64(1 + rng.IntN(30)), max(0, rng.Float64()*5-0.5)}[style]
	}
	return values
}

// Sum returns the function that adds up the values of a set.
func Sum(values []float64) func(set uint) float64 {
	return func(set uint) float64 {
		sum := 0.0
		for i, v := range values {
			if set>>i&1 != 0 {
				sum += v
			}
		}
		return sum
	}
}

// Mask returns a list of items as a set.
func Mask[T int | int32 | uint32](items []T) uint {
	set := uint(0)
	for _, item := range items {
		set |= 1 << item
	}
	return set
}

// AtMost reports whether a ≤ b, up to rounding.
func AtMost(a, b float64) bool { return a <= b || a-b <= 1e-9*math.Abs(b)+1e-12 }

// Near reports whether a = b, up to rounding.
func Near(a, b float64) bool { return AtMost(a, b) && AtMost(b, a) }

// Refused checks that err is an input error on the field, with the given text in its message.
func Refused(t testing.TB, err error, field, text string) {
	t.Helper()
	invalid, ok := errors.AsType[*solver.InputError](err)
	if !ok || invalid.Field != field || !strings.Contains(invalid.Message, text) {
		t.Errorf("got error %v, want one on %s that says %q", err, field, text)
	}
}
