package formula

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

var greedyOnly = solver.Options{GreedyOnly: true}

func TestAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 1500, func(rng *rand.Rand) {
		in := randomInput(rng, 1+rng.IntN(9))
		ref := reference(in)
		if rng.IntN(2) == 0 {
			in = asExpression(rng, in)
		}
		greedy := solvertest.Solve(t, build(t, in), greedyOnly)
		greedy.CheckAgainst(t, ref.Optimum())
		switch greedy.Guarantee {
		case 1:
			ref.CheckSteps(t, greedy.Steps, 0)
		case 8:
			ref.CheckSteps(t, greedy.Steps, 2)
		default:
			t.Fatalf("the guarantee is %v", greedy.Guarantee)
		}
	})
}
