package coloring_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
)

// Four meetings of an hour each, where a link joins two that need the same person.
// The weights count the people who wait for each meeting's outcome.
func Example() {
	ctx := context.Background()
	problem, err := coloring.New(ctx, coloring.Input{Graph: solver.Graph{
		Names:   []string{"design", "release", "budget", "hiring"},
		Weights: []float64{5, 8, 2, 4},
		Links:   []solver.Link{{U: 0, V: 1, Cost: 1}, {U: 1, V: 2, Cost: 1}, {U: 0, V: 2, Cost: 1}, {U: 2, V: 3, Cost: 1}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	for i, name := range problem.Names(result.Order) {
		fmt.Println("hour", result.Spent[i], name)
	}
	fmt.Println("sum", result.Objective, "optimal", result.Optimal)
	// Output:
	// hour 1 release
	// hour 1 hiring
	// hour 2 design
	// hour 3 budget
	// sum 28 optimal true
}
