package formula

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func TestFirstTestsAgreeWithTruthTables(t *testing.T) {
	solvertest.Seeds(t, 800, func(rng *rand.Rand) {
		in := withEvidence(rng, sharedInput(rng, 3+rng.IntN(6)), 2)
		table := newTruthTable(in)
		if table.mass(table.at(stateOf(in.Outcomes))) == 0 {
			return
		}
		_, open := table.reference()
		lead := rng.Perm(len(open))[:1+rng.IntN(min(3, len(open)))]
		in.State = &solver.State{}
		for i, place := range lead {
			if v := open[place]; i == 0 && rng.IntN(3) == 0 {
				table.Costs = slices.Clone(in.Costs)
				table.Costs[v] = float64(rng.IntN(3))
				in.State.Running = []solver.Running{{Item: v, Remaining: table.Costs[v]}}
			} else {
				in.State.First = append(in.State.First, v)
			}
		}
		r, _ := table.reference()
		r.Feasible = func(set uint) bool {
			k := 0
			for k < len(lead) && set>>lead[k]&1 != 0 {
				k++
			}
			return k == len(lead) || set == solvertest.Mask(lead[:k])
		}
		problem, optimum := build(t, in), max(0, r.Optimum())
		for _, greedy := range []bool{true, false} {
			s := solvertest.Solve(t, problem, solver.Options{GreedyOnly: greedy})
			s.CheckAgainst(t, optimum)
			var order []int
			for _, v := range s.Order {
				order = append(order, slices.Index(open, v))
			}
			if len(order) != len(open) || !slices.Equal(order[:len(lead)], lead) || !solvertest.Near(s.Objective, r.Objective(order)) || !greedy && !s.Optimal {
				t.Fatalf("%+v with %+v: got %+v, want %v", in, in.State, s.Result, optimum)
			}
		}
	})
}

func TestAFormulaWithAState(t *testing.T) {
	in := Input{Names: []string{"a", "b", "c", "d"}, Probabilities: []float64{0.1, 0.2, 0.3, 0.4}, Expression: "a & b | c & d"}
	in.State = &solver.State{First: []int{0}}
	if got := solvertest.Solve(t, build(t, in), solver.Options{}).Guarantee; got != 8 {
		t.Errorf("the guarantee is %v", got)
	}
	in.Outcomes = []Outcome{{1, true}}
	for _, c := range []struct {
		state       solver.State
		field, text string
	}{
		{solver.State{Done: []int{0}}, "state.done", "give outcomes instead"},
		{solver.State{First: []int{1}}, "state.outcomes", `"b" has an outcome`},
		{solver.State{First: []int{4}}, "state.first[0]", "there is no item 4"},
		{solver.State{First: []int{0, 0}}, "state.first[1]", "already listed"},
		{solver.State{Running: []solver.Running{{Worker: 1}}}, "state.running[0].worker", "there is no worker 1"},
	} {
		in.State = &c.state
		_, err := New(t.Context(), in)
		solvertest.Refused(t, err, c.field, c.text)
	}
}
