package cover_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
)

func Example() {
	ctx := context.Background()
	problem, err := cover.New(ctx, cover.Input{
		Names: []string{"A", "B", "C"},
		Costs: []float64{1, 1, 1},
		Sets:  [][]uint32{{1, 2, 3, 4}, {1, 2, 3}, {5, 6}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{Step: func(step solver.Step) error {
		fmt.Println(problem.Names(step.Items), step.Density, step.RunningCost)
		return nil
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.Optimal)
	// Output:
	// [A] 4 4
	// [C] 2 8
	// [B] 0 8
	// 8 true
}
