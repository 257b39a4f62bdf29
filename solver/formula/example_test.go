package formula_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula"
)

func Example() {
	ctx := context.Background()
	problem, err := formula.New(ctx, formula.Input{
		Expression:    "identity & (income | guarantor) & !fraud",
		Names:         []string{"identity", "income", "guarantor", "fraud"},
		Costs:         []float64{2, 10, 25, 4},
		Probabilities: []float64{0.95, 0.6, 0.3, 0.2},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v costs %.1f on average; optimal: %v\n", problem.Names(result.Order), result.Objective, result.Optimal)
	// Output: [fraud identity income guarantor] costs 20.8 on average; optimal: true
}
