package formula

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func build(t testing.TB, in Input) *solver.Problem {
	t.Helper()
	problem, err := New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func buildModel(t testing.TB, in Input) *model { return family.Unwrap(build(t, in)).(*model) }

func buildTables(t testing.TB, m *model, limit int) *tables {
	t.Helper()
	built, err := newTables(t.Context(), m, limit)
	if err != nil {
		t.Fatal(err)
	}
	return built
}

// randomInput has negations, gates of one to four inputs, zero costs, ties,
// certain variables and perhaps an unused one.
func randomInput(rng *rand.Rand, n int) Input {
	in := Input{Costs: solvertest.Quantities(rng, n)}
	style := rng.IntN(4)
	for v := range n {
		p := [...]float64{0.5, float64(rng.IntN(5)) / 4, rng.Float64(), rng.Float64() / 50}[style]
		in.Probabilities, in.Names = append(in.Probabilities, p), append(in.Names, fmt.Sprint("x", v))
	}
	loose := rng.Perm(n)
	if n > 1 && rng.IntN(8) == 0 {
		loose = loose[1:]
	}
	for len(loose) > 1 || len(in.Gates) == 0 {
		gate := Gate{Op: And + Op(rng.IntN(2)), Negated: rng.IntN(4) == 0}
		for range min(len(loose), [...]int{1, 2, 2, 2, 3, 4}[rng.IntN(6)]) {
			i := rng.IntN(len(loose))
			if loose[i] < n {
				gate.Variables = append(gate.Variables, uint32(loose[i]))
			} else {
				gate.Gates = append(gate.Gates, uint32(loose[i]-n))
			}
			loose = slices.Delete(loose, i, i+1)
		}
		loose, in.Gates = append(loose, n+len(in.Gates)), append(in.Gates, gate)
	}
	return in
}

// chainInput is x0 & (x1 | (x2 & …)), where each variable decides its gate with the given chance.
func chainInput(n int, chance float64) Input {
	in := Input{Probabilities: make([]float64, n)}
	for v := n - 1; v >= 0; v-- {
		gate := Gate{Op: And + Op(v%2), Variables: []uint32{uint32(v)}}
		if v < n-1 {
			gate.Gates = []uint32{uint32(len(in.Gates) - 1)}
		}
		in.Gates, in.Probabilities[v] = append(in.Gates, gate), [...]float64{1 - chance, chance}[v%2]
	}
	return in
}

// asExpression spells out gates that are listed after their inputs.
func asExpression(rng *rand.Rand, in Input) Input {
	pick := func(words ...string) string { return words[rng.IntN(len(words))] }
	var texts []string
	for _, gate := range in.Gates {
		var inputs []string
		for _, v := range gate.Variables {
			inputs = append(inputs, pick(in.Names[v], `"`+in.Names[v]+`"`, "!!"+in.Names[v]))
		}
		for _, g := range gate.Gates {
			inputs = append(inputs, texts[g])
		}
		text := "(" + strings.Join(inputs, [...]string{And: pick("&", " && ", " and "), Or: pick("|", "||", "\nOR "), AtLeast: ",", Xor: " , "}[gate.Op]) + ")"
		switch gate.Op {
		case AtLeast:
			text = fmt.Sprintf("%s(%d,%s", pick("atleast", "AtLeast "), gate.Minimum, text[1:])
		case Xor:
			text = "xor" + text
		}
		if gate.Negated {
			text = pick("!", " not ") + text
		}
		texts = append(texts, text)
	}
	in.Expression, in.Gates = texts[len(texts)-1], nil
	return in
}

// truth evaluates gates that are listed after their inputs.
func truth(gates []Gate, assignment uint) bool {
	values := make([]bool, len(gates))
	for g, gate := range gates {
		var inputs []bool
		for _, v := range gate.Variables {
			inputs = append(inputs, assignment>>v&1 != 0)
		}
		for _, input := range gate.Gates {
			inputs = append(inputs, values[input])
		}
		all := len(inputs)
		holding := len(slices.DeleteFunc(inputs, func(input bool) bool { return !input }))
		values[g] = [...]bool{And: holding == all, Or: holding > 0, AtLeast: holding >= gate.Minimum, Xor: holding%2 == 1}[gate.Op] != gate.Negated
	}
	return values[len(gates)-1]
}

// reference finds g from its definition: the chance that all assignments that
// agree with the tests give the formula the same value.
func reference(in Input) solvertest.Reference {
	n := len(in.Probabilities)
	all := uint(1)<<n - 1
	truths, chances, weights := make([]int, all+1), make([]float64, all+1), make([]float64, all+1)
	for assignment := range all + 1 {
		if chances[assignment], truths[assignment] = 1, 1; truth(in.Gates, assignment) {
			truths[assignment] = 2
		}
		for v, p := range in.Probabilities {
			chances[assignment] *= [...]float64{1 - p, p}[assignment>>v&1]
		}
	}
	for set := range all + 1 {
		seen := make([]int, all+1)
		for assignment, truth := range truths {
			seen[uint(assignment)&set] |= truth
		}
		for assignment, chance := range chances {
			if seen[uint(assignment)&set] != 3 {
				weights[set] += chance
			}
		}
	}
	return solvertest.Reference{Items: n, Cost: solvertest.Sum(in.Costs), Weight: func(set uint) float64 { return weights[set] }}
}
