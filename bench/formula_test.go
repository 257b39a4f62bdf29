package bench

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A formulaShape says how many of a gate's n variables lie beneath its first input.
type formulaShape struct {
	name  string
	split func(rng *rand.Rand, n int) int
}

var formulaShapes = []formulaShape{
	{"balanced", func(_ *rand.Rand, n int) int { return n / 2 }},
	{"random", func(rng *rand.Rand, n int) int { return 1 + rng.IntN(n-1) }},
	{"chain", func(*rand.Rand, int) int { return 1 }},
}

// randomFormula has AND and OR in turn, costs from 1 to 1,000 and any probabilities.
func randomFormula(rng *rand.Rand, n int, shape formulaShape) *minsumv1.Problem {
	tree := &minsumv1.GateTree{}
	formula := &minsumv1.FormulaProblem{Formula: &minsumv1.FormulaProblem_Tree{Tree: tree}}
	var addGate func(n, depth int)
	addGate = func(n, depth int) {
		gate, first := &minsumv1.GateTree_Gate{Op: minsumv1.Op(1 + depth%2)}, shape.split(rng, n)
		for _, size := range []int{first, n - first} {
			if size > 1 {
				addGate(size, depth+1)
				gate.Gates = append(gate.Gates, uint32(len(tree.Gates)-1))
				continue
			}
			gate.Variables = append(gate.Variables, uint32(len(formula.Variables)))
			formula.Variables = append(formula.Variables, &minsumv1.FormulaProblem_Variable{
				Cost: new(float64(1 + rng.IntN(1000))), Probability: new(rng.Float64()),
			})
		}
		tree.Gates = append(tree.Gates, gate)
	}
	addGate(n, 0)
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: formula}}
}

// stubbornChain is the hard case: its variables seldom decide their gates, so that all of them matter.
func stubbornChain(n int) *minsumv1.Problem {
	problem := randomFormula(seeded(), n, formulaShapes[2])
	for depth, v := range problem.GetFormula().GetVariables() {
		v.Probability = new([...]float64{1 - 2/float64(n), 2 / float64(n)}[depth%2])
	}
	return problem
}

// eachFormula runs a benchmark on a formula of each shape and size.
func eachFormula(b *testing.B, sizes []int, run func(*testing.B, *minsumv1.Problem)) {
	for _, n := range sizes {
		for _, shape := range formulaShapes {
			b.Run(fmt.Sprint(shape.name, "-", n), func(b *testing.B) { run(b, randomFormula(seeded(), n, shape)) })
		}
		b.Run(fmt.Sprint("stubborn-chain-", n), func(b *testing.B) { run(b, stubbornChain(n)) })
	}
}

// The whole process, greedy only.
func BenchmarkFormulaGreedy(b *testing.B) {
	minsum := buildMinsum(b)
	eachFormula(b, []int{1000, 10_000, 100_000}, func(b *testing.B, problem *minsumv1.Problem) {
		seconds, megabytes := process(b, minsum, "solve", writeProblem(b, problem), "--greedy-only", "--output", "names")
		result, _ := solve(b, problem, greedyOnly)
		report(b, seconds, "s")
		report(b, megabytes, "MB")
		report(b, result.GetGuarantee(), "guarantee")
	})
}

// Thirty formulas of 22 variables, with 10 s for each.
func BenchmarkFormulaExact(b *testing.B) {
	var proven, slowest float64
	rng := seeded()
	for i := range 30 {
		problem := randomFormula(rng, 22, formulaShapes[i%len(formulaShapes)])
		if i == 0 {
			problem = stubbornChain(22)
		}
		result, seconds := solve(b, problem, within(10*time.Second))
		if slowest = max(slowest, seconds); result.GetOptimal() {
			proven++
		}
	}
	report(b, proven, "proven-of-30")
	report(b, slowest, "slowest-s")
}

// The proven gap with no options, and after 5 s.
func BenchmarkFormulaGap(b *testing.B) {
	eachFormula(b, []int{100, 1000}, func(b *testing.B, problem *minsumv1.Problem) {
		quick, seconds := solve(b, problem, nil)
		timed, _ := solve(b, problem, within(5*time.Second))
		report(b, seconds, "s")
		report(b, 100*(1-quick.GetObjective()/quick.GetGreedyObjective()), "below-greedy-%")
		report(b, 100*quick.GetGap(), "gap-%")
		report(b, 100*timed.GetGap(), "gap-in-5s-%")
	})
}
