package formula

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// sharedInput has every kind of gate, over variables and gates that are used any number
// of times. Some have no negations, and some have independent parts.
func sharedInput(rng *rand.Rand, n int) Input {
	in := randomInput(rng, n)
	if rng.IntN(6) == 0 {
		return in
	}
	unate, loose := rng.IntN(2) == 0, rng.Perm(n)
	sharing := []float64{0.1, 0.3, 0.6}[rng.IntN(3)]
	for in.Gates = nil; len(loose) > 1 || len(in.Gates) == 0; {
		gate := Gate{Op: []Op{And, Or, And, Or, AtLeast, Xor}[rng.IntN(6)], Negated: !unate && rng.IntN(3) == 0}
		if unate && gate.Op == Xor {
			gate.Op = AtLeast
		}
		inputs := 2 + rng.IntN(3)
		for k := range inputs {
			input := rng.IntN(n + len(in.Gates))
			if len(loose) > 0 && (k == 0 || rng.Float64() > sharing) {
				i := rng.IntN(len(loose))
				input = loose[i]
				loose = slices.Delete(loose, i, i+1)
			}
			if input < n {
				gate.Variables = append(gate.Variables, uint32(input))
			} else {
				gate.Gates = append(gate.Gates, uint32(input-n))
			}
		}
		if gate.Op == AtLeast {
			gate.Minimum = 1 + rng.IntN(inputs)
		}
		loose, in.Gates = append(loose, n+len(in.Gates)), append(in.Gates, gate)
	}
	return in
}

// A truthTable answers every question about a formula from the definitions. A state is
// a set of tested variables, and the set of those among them that are true.
type truthTable struct {
	Input
	truths []bool
	states map[[2]uint]*facts
}

type facts struct {
	can   [2]bool    // be false, be true
	mass  [2]float64 // the chance of each, given the outcomes
	least float64    // the best policy's cost times the chance of the known value; −1 until found
}

func newTruthTable(in Input) *truthTable {
	t := &truthTable{Input: in, states: map[[2]uint]*facts{}}
	for assignment := range uint(1) << len(in.Probabilities) {
		t.truths = append(t.truths, truth(in.Gates, assignment))
	}
	return t
}

func (t *truthTable) at(tested, holding uint) *facts {
	f := t.states[[2]uint{tested, holding}]
	if f != nil {
		return f
	}
	f = &facts{least: -1}
	if v := slices.IndexFunc(indices(len(t.Probabilities)), func(v int) bool { return tested>>v&1 == 0 }); v >= 0 {
		off, on, p := t.at(tested|1<<v, holding), t.at(tested|1<<v, holding|1<<v), t.Probabilities[v]
		for side := range 2 {
			f.can[side], f.mass[side] = off.can[side] || on.can[side], (1-p)*off.mass[side]+p*on.mass[side]
		}
	} else if t.truths[holding] {
		f.can[1], f.mass[1] = true, 1
	} else {
		f.can[0], f.mass[0] = true, 1
	}
	t.states[[2]uint{tested, holding}] = f
	return f
}

func indices(n int) []int { return slices.Sorted(slices.Values(rand.Perm(n))) }

func (f *facts) open() bool { return f.can[0] && f.can[1] }

// mass is the chance of the known value, or 1.
func (t *truthTable) mass(f *facts) float64 {
	switch {
	case t.KnownValue == nil:
		return 1
	case *t.KnownValue:
		return f.mass[1]
	}
	return f.mass[0]
}

func stateOf(outcomes []Outcome) (tested, holding uint) {
	for _, o := range outcomes {
		if tested |= 1 << o.Variable; o.Value {
			holding |= 1 << o.Variable
		}
	}
	return tested, holding
}

func (t *truthTable) least(tested, holding uint) float64 {
	f := t.at(tested, holding)
	if !f.open() {
		return 0
	} else if f.least < 0 {
		f.least = math.Inf(1)
		for v, p := range t.Probabilities {
			if tested>>v&1 == 0 {
				f.least = min(f.least, t.Costs[v]*t.mass(f)+(1-p)*t.least(tested|1<<v, holding)+p*t.least(tested|1<<v, holding|1<<v))
			}
		}
	}
	return f.least
}

// reference is the problem over the variables without an outcome, and their positions.
func (t *truthTable) reference() (solvertest.Reference, []int) {
	tested, holding := stateOf(t.Outcomes)
	open := slices.DeleteFunc(indices(len(t.Costs)), func(v int) bool { return tested>>v&1 != 0 })
	var costs []float64
	for _, v := range open {
		costs = append(costs, t.Costs[v])
	}
	weights, total := make([]float64, 1<<len(open)), t.mass(t.at(tested, holding))
	var add func(set uint, from int, tested, holding uint, chance float64)
	add = func(set uint, from int, tested, holding uint, chance float64) {
		if f := t.at(tested, holding); !f.open() {
			weights[set] += chance * t.mass(f) / total
		}
		for i, v := range open[from:] {
			add(set|1<<(from+i), from+i+1, tested|1<<v, holding, chance*(1-t.Probabilities[v]))
			add(set|1<<(from+i), from+i+1, tested|1<<v, holding|1<<v, chance*t.Probabilities[v])
		}
	}
	add(0, 0, tested, holding, 1)
	return solvertest.Reference{Items: len(open), Cost: solvertest.Sum(costs), Weight: func(set uint) float64 { return weights[set] - weights[0] }}, open
}

// withEvidence adds, to some inputs, a known value and outcomes that can each occur.
func withEvidence(rng *rand.Rand, in Input, most int) Input {
	if rng.IntN(2) == 0 {
		in.KnownValue = new(rng.IntN(3) > 0)
	}
	for _, v := range rng.Perm(len(in.Costs))[:min(len(in.Costs), rng.IntN(most+1))] {
		in.Outcomes = append(in.Outcomes, Outcome{v, rng.Float64() < in.Probabilities[v]})
	}
	return in
}

func checkOrders(t *testing.T, rng *rand.Rand, in Input) {
	t.Helper()
	table := newTruthTable(in)
	if rng.IntN(3) == 0 {
		in = asExpression(rng, in)
	}
	problem, err := New(t.Context(), in)
	if table.mass(table.at(stateOf(in.Outcomes))) == 0 {
		solvertest.Refused(t, err, "known_value", "cannot be")
		return
	} else if err != nil {
		t.Fatal(err)
	}
	r, open := table.reference()
	numbered := func(order []int) (numbers []int) {
		for _, v := range order {
			numbers = append(numbers, slices.Index(open, v))
		}
		return numbers
	}
	optimum := max(0, r.Optimum()) // the reference takes differences, which may round below 0
	for _, greedy := range []bool{true, false} {
		s := solvertest.Solve(t, problem, solver.Options{GreedyOnly: greedy})
		s.CheckAgainst(t, optimum)
		if len(s.Order) != len(open) || !solvertest.Near(s.Objective, r.Objective(numbered(s.Order))) || !greedy && !s.Optimal {
			t.Fatalf("%+v: got %+v, want %v", in, s.Result, optimum)
		}
		for i := range s.Steps {
			s.Steps[i].Items = numbered(s.Steps[i].Items)
		}
		r.CheckSteps(t, s.Steps, map[float64]float64{4: 1, 8: 2}[s.Guarantee])
	}
	order := slices.Clone(open)
	rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	if got, err := solver.Evaluate(problem, order); err != nil || !solvertest.Near(got, r.Objective(numbered(order))) {
		t.Fatalf("%+v: the order %v costs %v, %v; want %v", in, order, got, err, r.Objective(numbered(order)))
	}
}

func TestOrdersAgreeWithTruthTables(t *testing.T) {
	solvertest.Seeds(t, 1500, func(rng *rand.Rand) { checkOrders(t, rng, withEvidence(rng, sharedInput(rng, 1+rng.IntN(8)), 2)) })
}

func TestAReadOnceFormulaKeepsItsFactor(t *testing.T) {
	in := Input{Names: []string{"a", "b", "c", "d"}, Probabilities: []float64{0.1, 0.2, 0.3, 0.4}}
	for _, c := range []struct {
		expression string
		known      *bool
		outcomes   []Outcome
		want       float64
	}{
		{"a & b | c & d", nil, []Outcome{{0, true}}, 8}, {"a & b | c & d", new(true), nil, 4}, {"a & a", nil, nil, 1},
		{"atleast(1, a, atleast(2, b, c))", nil, nil, 8}, {"a & b | a & c | d", nil, []Outcome{{0, true}}, 1}, {"a & b | a & c | d", nil, nil, 0},
	} {
		in.Expression, in.KnownValue, in.Outcomes = c.expression, c.known, c.outcomes
		if got := solvertest.Solve(t, build(t, in), solver.Options{}).Guarantee; got != c.want {
			t.Errorf("%+v: the guarantee is %v", c, got)
		}
	}
}

func TestEvidenceThatCannotBe(t *testing.T) {
	for _, c := range []struct {
		known       *bool
		outcomes    []Outcome
		field, text string
	}{
		{nil, []Outcome{{0, true}, {0, true}}, "state.outcomes[1].variable", `"a" has an outcome already`},
		{nil, []Outcome{{4, true}}, "state.outcomes[0].variable", "there is no variable 4"},
		{nil, []Outcome{{2, true}}, "state.outcomes[0].value", `"never" cannot be true`},
		{nil, []Outcome{{3, false}}, "state.outcomes[0].value", `"always" cannot be false`},
		{new(true), []Outcome{{0, false}}, "known_value", "cannot be true after these outcomes"},
		{new(false), []Outcome{{0, true}}, "known_value", "cannot be false after these outcomes"},
	} {
		in := Input{
			Names: []string{"a", "b", "never", "always"}, Probabilities: []float64{0.5, 0.5, 0, 1},
			Expression: "a & always | b & never | a & b", KnownValue: c.known, Outcomes: c.outcomes,
		}
		_, err := New(t.Context(), in)
		solvertest.Refused(t, err, c.field, c.text)
		_, err = advisor(t, in).NextTest(t.Context(), nil)
		solvertest.Refused(t, err, c.field, c.text)
	}
	problem := build(t, Input{Names: []string{"a", "b", "c"}, Probabilities: []float64{0.5, 0.5, 0.5}, Expression: "xor(a, b, c)", Outcomes: []Outcome{{1, true}}})
	_, err := solver.Evaluate(problem, []int{0, 1, 2})
	solvertest.Refused(t, err, "order[1]", `"b" is done; leave it out`)
	_, err = solver.Evaluate(problem, []int{0})
	solvertest.Refused(t, err, "order", `"c" is missing`)
}

// tangle is a formula whose diagram is large in every order.
func tangle(n int) Input {
	rng, in, root := rand.New(rand.NewPCG(1, 1)), Input{Probabilities: slices.Repeat([]float64{0.1}, n)}, Gate{Op: Or}
	for g := range uint32(4 * n) {
		in.Gates = append(in.Gates, Gate{Op: And, Variables: []uint32{g % uint32(n), rng.Uint32N(uint32(n)), rng.Uint32N(uint32(n))}})
		root.Gates = append(root.Gates, g)
	}
	in.Gates = append(in.Gates, root)
	return in
}

func TestTheNodeCap(t *testing.T) {
	for _, most := range []int{1, 50, 20_000} {
		in := tangle(200)
		in.MaxNodes = most
		_, solving := New(t.Context(), in)
		_, advising := NewAdvisor(t.Context(), in)
		if !errors.Is(solving, ErrTooLarge) || !errors.Is(advising, ErrTooLarge) {
			t.Errorf("%d nodes: got %v and %v", most, solving, advising)
		}
	}
}

func TestCancellingABuild(t *testing.T) {
	in := tangle(400)
	in.MaxNodes = math.MaxInt32
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	if _, err := New(ctx, in); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestALongChainWithASharedVariable(t *testing.T) {
	const n = 50_000
	in := chainInput(n, 0.5)
	in.Gates = append(in.Gates, Gate{Op: Or, Variables: []uint32{n - 1}, Gates: []uint32{n - 1}})
	in.Outcomes = []Outcome{{n - 1, false}, {0, true}, {1, true}}
	advice, err := advisor(t, in).NextTest(t.Context(), nil)
	if err != nil || !advice.Value || fmt.Sprint(advice.Cause) != "[0 1]" {
		t.Errorf("got %v, %v and %v", advice.Value, advice.Cause, err)
	}
}
