package general_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

var directions = []solver.Direction{solver.Auto, solver.Forward, solver.Backward}

func build(t testing.TB, in general.Input) *solver.Problem {
	t.Helper()
	problem, err := general.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// valueOf computes a term from its definition.
func valueOf(term general.Term, set uint) (value float64) {
	switch term := term.(type) {
	case general.Modular:
		return solvertest.Sum(term)(set)
	case general.Power:
		return math.Pow(solvertest.Sum(term.Values)(set), term.Exponent)
	case general.Table:
		return term[set]
	case general.Failure:
		survival := 1.0
		for item, p := range term {
			survival *= 1 - p*float64(set>>item&1)
		}
		return 1 - survival
	case general.Hypergraph:
		for _, edge := range term {
			if bits.OnesCount(solvertest.Mask(edge.Items)&set) >= max(edge.Requirement, 1) {
				value += edge.Weight
			}
		}
	}
	return value
}

func tableOf(n int, terms ...general.Term) general.Table {
	return tableFrom(n, func(set uint) (sum float64) {
		for _, term := range terms {
			sum += valueOf(term, set)
		}
		return sum
	})
}

func tableFrom(n int, value func(set uint) float64) general.Table {
	table := make(general.Table, 1<<n)
	for set := range table {
		table[set] = value(uint(set))
	}
	return table
}

// oracleOf hides a table behind a function.
func oracleOf(table general.Table, properties general.Properties) general.Oracle {
	return general.Oracle{Properties: properties, Value: func(set general.Set) float64 { return table[maskOf(set)] }}
}

func maskOf(set general.Set) uint { return solvertest.Mask(slices.Collect(set.All())) }

func itemsOf[T int | uint32](set uint) (items []T) {
	for ; set != 0; set &= set - 1 {
		items = append(items, T(bits.TrailingZeros(set)))
	}
	return items
}

// A reference is a small problem by brute force, with chains of any feasible sets.
type reference struct {
	solvertest.Reference
	full uint
	gain func(from, to uint) float64 // if set, replaces a difference of weights
}

func referenceOf(in general.Input) reference {
	cost, weight := tableOf(in.Items, in.Cost...), tableOf(in.Items, in.Weight...)
	r := reference{full: 1<<in.Items - 1, Reference: solvertest.Reference{
		Items: in.Items, Feasible: solvertest.Respects(in.Precedence, in.Items),
		Cost: func(set uint) float64 { return cost[set] }, Weight: func(set uint) float64 { return weight[set] },
	}}
	if in.Family != nil {
		members := map[uint]bool{}
		for _, subset := range in.Family {
			members[solvertest.Mask(subset)] = true
		}
		r.Feasible = func(set uint) bool { return members[set] }
	}
	return r
}

func (r reference) dual() reference {
	return reference{full: r.full, Reference: solvertest.Reference{
		Items:    r.Items,
		Cost:     func(set uint) float64 { return r.Weight(r.full) - r.Weight(r.full^set) },
		Weight:   func(set uint) float64 { return r.Cost(r.full) - r.Cost(r.full^set) },
		Feasible: func(set uint) bool { return r.Feasible(r.full ^ set) },
	}}
}

func (r reference) members() (members []uint) {
	for set := range r.full + 1 {
		if r.Feasible(set) {
			members = append(members, set)
		}
	}
	return members
}

func (r reference) gained(from, to uint) float64 {
	if r.gain != nil {
		return r.gain(from, to)
	}
	return r.Weight(to) - r.Weight(from)
}

// optimum tries every pair of nested feasible sets.
func (r reference) optimum() float64 {
	members, best := r.members(), make([]float64, r.full+1)
	for i, set := range members[1:] {
		best[set] = math.Inf(1)
		for _, before := range members[:i+1] {
			if before&set == before {
				best[set] = min(best[set], best[before]+r.Cost(set)*r.gained(before, set))
			}
		}
	}
	return best[r.full]
}

// objective is that of the chain of an order's feasible prefixes.
func (r reference) objective(order []int) (objective float64) {
	var set, last uint
	for _, item := range order {
		if set |= 1 << item; r.Feasible(set) {
			objective += r.Cost(set) * r.gained(last, set)
			last = set
		}
	}
	return objective
}

// factor returns what the theorems promise for densest blocks, or +Inf.
func (r reference) factor(direction solver.Direction) float64 {
	switch direction {
	case solver.Auto:
		return min(r.factor(solver.Forward), r.factor(solver.Backward))
	case solver.Backward:
		return r.dual().factor(solver.Forward)
	}
	f, g, members := r.Cost, r.Weight, r.members()
	search, subadditive := true, true
	for _, s := range members {
		for _, t := range members {
			subadditive = subadditive && r.Feasible(s|t) && solvertest.AtMost(f(s|t), f(s)+f(t))
			search = search && r.Feasible(s|t) && r.Feasible(s&t) &&
				solvertest.AtMost(f(s|t)+f(s&t), f(s)+f(t)) && solvertest.AtMost(g(s)+g(t), g(s|t)+g(s&t))
		}
	}
	switch {
	case search:
		return 2
	case subadditive:
		return 4
	}
	return math.Inf(1)
}

// checkSteps holds steps of either direction to their true values, and to being
// within alpha of the densest.
func (r reference) checkSteps(t testing.TB, s solvertest.Solved, alpha float64) {
	t.Helper()
	if s.Started.Direction == solver.Forward {
		r.CheckSteps(t, s.Steps, alpha)
		return
	}
	set, dual := r.full, r.dual()
	for _, step := range s.Steps {
		rest := set &^ solvertest.Mask(step.Items)
		if !r.Feasible(rest) || !solvertest.Near(step.Spent, r.Cost(set)) || !solvertest.Near(step.Gained, r.Weight(set)) ||
			!solvertest.Near(step.AddedCost, r.Cost(set)-r.Cost(rest)) || !solvertest.Near(step.AddedWeight, r.Weight(set)-r.Weight(rest)) {
			t.Fatalf("backward step %+v: cost %v, weight %v", step, r.Cost(set), r.Weight(set))
		}
		if densest := dual.Densest(r.full ^ set); alpha > 0 && step.Density > 0 && !solvertest.AtMost(densest, alpha/step.Density) {
			t.Fatalf("backward step %+v: a block has the density %v", step, 1/densest)
		}
		set = rest
	}
}

// check holds a greedy and a default solve to the reference, and returns the first.
func (r reference) check(t testing.TB, problem *solver.Problem, direction solver.Direction, alpha float64) solvertest.Solved {
	t.Helper()
	optimum := r.optimum()
	greedy := solvertest.Solve(t, problem, solver.Options{GreedyOnly: true, Direction: direction})
	improved := solvertest.Solve(t, problem, solver.Options{Direction: direction})
	for _, s := range []solvertest.Solved{greedy, improved} {
		s.CheckAgainst(t, optimum)
		if want := r.objective(s.Order); !solvertest.Near(s.Objective, want) {
			t.Fatalf("order %v: objective %v, want %v", s.Order, s.Objective, want)
		}
		if s.Optimal && !solvertest.Near(s.Objective, optimum) {
			t.Fatalf("%+v is called optimal; the optimum is %v", s.Result, optimum)
		}
	}
	if !improved.Optimal || direction != solver.Auto && greedy.Started.Direction != direction {
		t.Fatalf("direction %v: started %+v, result %+v", direction, improved.Started, improved.Result)
	}
	r.checkSteps(t, greedy, alpha)
	return greedy
}
