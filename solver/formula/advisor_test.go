package formula

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver/internal/solvertest"
)

func advisor(t testing.TB, in Input) *Advisor {
	t.Helper()
	a, err := NewAdvisor(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// follow holds the advice at every state that it can lead to against a truth table, and
// returns its expected cost.
func (table *truthTable) follow(t *testing.T, a *Advisor, outcomes []Outcome) float64 {
	t.Helper()
	tested, holding := stateOf(slices.Concat(table.Outcomes, outcomes))
	f := table.at(tested, holding)
	advice, err := a.NextTest(t.Context(), outcomes)
	if err != nil || !solvertest.Near(advice.Probability, f.mass[1]) || advice.Decided == f.open() {
		t.Fatalf("%+v after %v: got %+v, %v; want %+v", table.Input, outcomes, advice, err, f)
	}
	for v := range table.Costs {
		matters := false
		for assignment, value := range table.truths {
			matters = matters || uint(assignment)&tested == holding && value != table.truths[assignment^1<<v]
		}
		if tested>>v&1 == 0 && matters == slices.Contains(advice.Irrelevant, v) {
			t.Fatalf("%+v after %v: variable %d matters: %v; got %+v", table.Input, outcomes, v, matters, advice)
		}
	}
	if advice.Decided {
		cause := solvertest.Mask(advice.Cause)
		spare := func(v int) bool { return !table.at(cause&^(1<<v), holding&cause&^(1<<v)).open() }
		if advice.Value != f.can[1] || cause&^tested != 0 || table.at(cause, holding&cause).open() || slices.ContainsFunc(advice.Cause, spare) {
			t.Fatalf("%+v after %v: got %+v", table.Input, outcomes, advice)
		}
		return 0
	}
	v, cost := advice.Variable, table.Costs[advice.Variable]
	for i, p := range []float64{1 - table.Probabilities[v], table.Probabilities[v]} {
		chance := p * table.mass(table.at(tested|1<<v, holding|uint(i)<<v)) / table.mass(f)
		if chance > 0 {
			cost += chance * table.follow(t, a, append(slices.Clip(outcomes), Outcome{v, i == 1}))
		}
		if i == 1 && !solvertest.Near(chance, advice.VariableProbability) {
			t.Fatalf("%+v after %v: got %+v, want the chance %v", table.Input, outcomes, advice, chance)
		}
	}
	least := table.least(tested, holding) / table.mass(f)
	if slices.Contains(advice.Irrelevant, v) || advice.Estimated || !solvertest.Near(advice.ExpectedCost, cost) ||
		!solvertest.Near(cost, least) || !solvertest.Near(advice.LowerBound, least) {
		t.Fatalf("%+v after %v: got %+v, which costs %v; the least is %v", table.Input, outcomes, advice, cost, least)
	}
	return cost
}

func TestAdviceAgreesWithTruthTables(t *testing.T) {
	solvertest.Seeds(t, 800, func(rng *rand.Rand) {
		in := withEvidence(rng, sharedInput(rng, 1+rng.IntN(8)), 2)
		if table := newTruthTable(in); table.mass(table.at(stateOf(in.Outcomes))) > 0 {
			table.follow(t, advisor(t, in), nil)
		}
	})
}

// costOfFollowing goes through every outcome that the advice can meet, and trusts its chances.
func costOfFollowing(t *testing.T, a *Advisor, costs []float64, outcomes []Outcome) float64 {
	t.Helper()
	advice, err := a.NextTest(t.Context(), outcomes)
	if err != nil {
		t.Fatal(err)
	} else if len(costs)-len(outcomes)-len(advice.Irrelevant) <= 12 {
		return advice.ExpectedCost
	}
	cost := costs[advice.Variable]
	for i, chance := range []float64{1 - advice.VariableProbability, advice.VariableProbability} {
		if chance > 1e-12 {
			cost += chance * costOfFollowing(t, a, costs, append(slices.Clip(outcomes), Outcome{advice.Variable, i == 1}))
		}
	}
	return cost
}

func TestTheExpectedCostOfARule(t *testing.T) {
	var exact, estimated int
	solvertest.Seeds(t, 12, func(rng *rand.Rand) {
		for {
			in := withEvidence(rng, sharedInput(rng, 14+rng.IntN(5)), 0)
			a, err := NewAdvisor(t.Context(), in)
			if err != nil || len(a.whole.Used) <= 12 {
				continue
			}
			advice, _ := a.NextTest(t.Context(), nil)
			cost := costOfFollowing(t, a, in.Costs, nil)
			if advice.Estimated {
				estimated++
			} else {
				exact++
			}
			if math.Abs(advice.ExpectedCost-cost) > 5*advice.StandardError+map[bool]float64{true: 0.03, false: 1e-9}[advice.Estimated]*cost ||
				!solvertest.AtMost(advice.LowerBound, cost) {
				t.Fatalf("%+v: got %+v, which costs %v", in, advice, cost)
			}
			return
		}
	})
	if !testing.Short() && (exact == 0 || estimated == 0) {
		t.Errorf("%d costs were exact and %d estimated", exact, estimated)
	}
}

func TestAnAdvisorRemembersNothing(t *testing.T) {
	in := tangle(24)
	in.KnownValue = new(true)
	outcomes, used := []Outcome{{3, true}, {7, false}}, advisor(t, in)
	if _, err := used.NextTest(t.Context(), []Outcome{{5, true}}); err != nil {
		t.Fatal(err)
	}
	first, err := used.NextTest(t.Context(), outcomes)
	slices.Reverse(outcomes)
	if second, _ := advisor(t, in).NextTest(t.Context(), outcomes); err != nil || !first.Estimated || !reflect.DeepEqual(first, second) {
		t.Errorf("got %+v and %+v, %v", first, second, err)
	}
}
