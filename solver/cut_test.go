package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// A chain that is interrupted keeps its steps, from either end.
func TestInterruptedChainsKeepTheirSteps(t *testing.T) {
	solvertest.Seeds(t, 60, func(rng *rand.Rand) {
		const n = 8
		problem, err := general.New(t.Context(), general.Input{
			Items: n, Cost: []general.Term{general.Modular(solvertest.Quantities(rng, n))},
			Weight:     []general.Term{general.Power{Values: solvertest.Quantities(rng, n), Exponent: 0.5}},
			Precedence: solver.Precedence{Any: true, Arcs: solvertest.RandomArcs(rng, n)},
		})
		if err != nil {
			t.Fatal(err)
		}
		optimum := solvertest.Solve(t, problem, solver.Options{}).Objective
		direction, interrupt := solver.Direction(1+rng.IntN(2)), make(chan struct{})
		var blocks [][]int
		options := solver.Options{Direction: direction, Interrupt: interrupt, GreedyOnly: true}
		result, err := solver.Solve(t.Context(), problem, options, solver.Events{Step: func(step solver.Step) error {
			if blocks = append(blocks, step.Items); step.Number == 1 {
				close(interrupt)
				time.Sleep(time.Millisecond)
			}
			return nil
		}})
		if direction == solver.Backward {
			slices.Reverse(blocks)
		}
		if err != nil || !slices.Equal(slices.Concat(blocks...), result.Order) || !solvertest.AtMost(result.LowerBound, optimum) {
			t.Fatalf("the steps %v end in %+v, %v; the optimum is %v", blocks, result, err, optimum)
		}
	})
}
