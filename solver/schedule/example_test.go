package schedule_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/schedule"
)

func Example() {
	problem, err := schedule.New(context.Background(), schedule.Input{
		Names:      []string{"migrate", "launch", "blog post"},
		Durations:  []float64{10, 1, 2},
		Weights:    []float64{1, 100, 1},
		Precedence: solver.Precedence{Arcs: []solver.Arc{{Before: 0, After: 1}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %v %v\n", problem.Names(result.Order), result.Objective, result.Optimal)
	// Output: ["migrate" "launch" "blog post"] 1123 true
}
