package formula

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// over returns an expression's input over the variables a, b, c and so on.
func over(expression string, probabilities ...float64) Input {
	return Input{Expression: expression, Probabilities: probabilities, Names: strings.Split("abcdefgh"[:len(probabilities)], "")}
}

func TestPapersExample(t *testing.T) {
	p, c := []float64{0.9, 0.8, 0.3, 0.6, 0.25}, []float64{2, 3, 5, 7, 11}
	in := over("a & b & (c & d | e)", p...)
	in.Costs = c
	afterThree := 1 - (1-p[2]*p[3])*(1-p[4])
	want := c[2] + c[3] + c[4] + c[1]*afterThree + c[0]*afterThree*p[1]
	if got, err := solver.Evaluate(build(t, in), []int{2, 3, 4, 1, 0}); err != nil || !solvertest.Near(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestTraceAgainstEnumeration(t *testing.T) {
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		n := 1 + rng.IntN(8)
		in, order := randomInput(rng, n), rng.Perm(n)
		ref := reference(in)
		trace, err := buildModel(t, in).Trace(order)
		if err != nil || !solvertest.Near(trace.Objective, ref.Objective(order)) {
			t.Fatalf("got %v, %v; want %v", trace.Objective, err, ref.Objective(order))
		}
		for i, gained := range trace.Gained {
			if want := ref.Weight(solvertest.Mask(order[:i+1])); !solvertest.Near(gained, want) {
				t.Fatalf("%v gains %v, want %v", order[:i+1], gained, want)
			}
		}
	})
}

func TestCircuitAgreesWithTreeOnLongPaths(t *testing.T) {
	solvertest.Seeds(t, 20, func(rng *rand.Rand) {
		in := [...]Input{chainInput(300, rng.Float64()/10), randomInput(rng, 600)}[rng.IntN(2)]
		m := buildModel(t, in)
		r, outcomes := [...]*circuit{m.circuit, decompose(m.tree)}[rng.IntN(2)].read(), slices.Repeat([]outcome{untested}, len(m.tree.nodes))
		for _, i := range rng.Perm(len(m.used)) {
			v := m.used[i]
			r.set(v, m.tested[v])
			outcomes[v] = m.tested[v]
			got, want := r.result(), m.tree.evaluate(outcomes)
			if !relativelyNear(got.no, want.no) || !relativelyNear(got.yes, want.yes) || !relativelyNear(got.unknown, want.unknown) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestCircuitAgreesWithTreeOnStretches(t *testing.T) {
	solvertest.Seeds(t, 5, func(rng *rand.Rand) {
		n := longPath + 2 + rng.IntN(1000)
		in := chainInput(n, rng.Float64()/float64(n))
		m := buildModel(t, in)
		if len(m.circuit.links) < n/2 {
			t.Fatalf("only %d of %d gates are in stretches", len(m.circuit.links), n)
		}
		r, outcomes := m.circuit.read(), slices.Repeat([]outcome{untested}, len(m.tree.nodes))
		for i, v := range rng.Perm(n) {
			r.set(v, m.tested[v])
			if outcomes[v] = m.tested[v]; i%100 != 0 && i < n-10 {
				continue
			}
			got, want := r.result(), m.tree.evaluate(outcomes)
			if math.Abs(got.no-want.no)+math.Abs(got.yes-want.yes)+math.Abs(got.unknown-want.unknown) > 1e-10 {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func relativelyNear(a, b float64) bool { return math.Abs(a-b) <= 1e-10*b }

func TestTinyChancesKeepTheirPrecision(t *testing.T) {
	// After a and b the formula is open with chance 1e-120, which 1 − g would lose.
	in := over("a & b & (c | d)", 1e-60, 1e-60, 0.1, 0.9)
	in.Costs = []float64{1e-100, 1e-100, 1e100, 1e100}
	s := solvertest.Solve(t, build(t, in), solver.Options{})
	if !slices.Equal(s.Order, []int{0, 1, 3, 2}) || !relativelyNear(s.Objective, 1.1e-20) || !s.Optimal {
		t.Errorf("got %+v", s.Result)
	}
	if step := s.Steps[2]; !relativelyNear(step.AddedWeight, 0.9e-120) {
		t.Errorf("the third step is %+v", step)
	}

	// Here the first test gains 1e-120, which a difference of chances near 1 would lose.
	problem := build(t, over("a | b & c", 1e-120, 0.5, 0.5))
	if r, err := solver.InputOrder(problem, nil); err != nil || r.Gained[0] != 1e-120 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestUnusedVariablesGoLast(t *testing.T) {
	in := over("b & (d | e)", 0.5, 0, 0.5, 0.5, 0.5)
	in.Costs = []float64{0, 1, 0, 1, 1}
	s := solvertest.Solve(t, build(t, in), solver.Options{})
	if !slices.Equal(s.Order, []int{1, 3, 4, 0, 2}) || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], `"a"`) {
		t.Errorf("got %+v", s.Result)
	}
}

func TestRefusals(t *testing.T) {
	tree := func(gates ...Gate) Input {
		in := over("", 0.5, 0.5)
		in.Gates = gates
		return in
	}
	list := func(positions ...uint32) []uint32 { return positions }
	a, b := Gate{Op: Or, Variables: list(0)}, Gate{Op: Or, Variables: list(1)}
	for _, c := range []struct {
		in          Input
		field, text string
	}{
		{Input{}, "expression", "there is no formula"},
		{over("a", math.NaN()), "variables[0].probability", `"a" has no probability`},
		{over("a", 0, 1.5), "variables[1].probability", `"b" has the probability 1.5`},
		{Input{Probabilities: []float64{1}, Costs: []float64{-1}}, "variables[0].cost", "-1"},
		{Input{Probabilities: []float64{1, 1}, Names: []string{"a", "a"}}, "variables[1].name", `"a"`},
		{Input{Expression: "a", Gates: []Gate{a}}, "tree", "remove one"},
		{tree(Gate{Variables: list(0)}), "tree.gates[0].op", "OP_AND"},
		{tree(Gate{Op: And}), "tree.gates[0]", "no inputs"},
		{tree(Gate{Op: AtLeast, Variables: list(1, 1), Minimum: 3}), "tree.gates[0].minimum", "3 is not from 1 to 2"},
		{tree(Gate{Op: AtLeast, Variables: list(1, 1)}), "tree.gates[0].minimum", "0 is not from 1 to 2"},
		{tree(Gate{Op: And, Variables: list(math.MaxUint32)}), "tree.gates[0].variables[0]", "no variable"},
		{tree(Gate{Op: And, Gates: list(1)}), "tree.gates[0].gates[0]", "no gate 1"},
		{tree(Gate{Op: And, Gates: list(1)}, a), "tree.gates[0].gates[0]", "is the root"},
		{tree(Gate{Op: Xor, Variables: list(0, 1), Minimum: 1}), "tree.gates[0].minimum", "only a gate with OP_AT_LEAST"},
		{tree(a, b), "tree.gates[0]", "not an input of any gate"},
		{tree(Gate{Op: And, Gates: list(1)}, Gate{Op: And, Gates: list(0)}, a), "tree.gates[0]", "depends on itself"},
	} {
		_, err := New(t.Context(), c.in)
		solvertest.Refused(t, err, c.field, c.text)
	}
	_, err := solver.Solve(t.Context(), build(t, over("a", 1)), solver.Options{Direction: solver.Backward}, solver.Events{})
	solvertest.Refused(t, err, "options.direction", "a formula")
}

func TestGatesMayPrecedeTheirInputs(t *testing.T) {
	in := over("", 0.2, 0.3, 0.4)
	in.Gates = []Gate{
		{Op: Or, Variables: []uint32{1}, Gates: []uint32{1}},
		{Op: And, Variables: []uint32{2}, Negated: true},
		{Op: And, Variables: []uint32{0}, Gates: []uint32{0}},
	}
	if got, err := solver.Evaluate(build(t, in), []int{2, 0, 1}); err != nil || !solvertest.Near(got, 2+0.2*0.4) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestCancel(t *testing.T) {
	in := chainInput(5000, 0.001)
	m := buildModel(t, in)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, fromGates := New(ctx, in)
	_, fromText := New(ctx, over("a", 1))
	_, fromPlan := m.Plan(ctx, solver.Auto)
	for i, err := range []error{fromGates, fromText, fromPlan} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}
