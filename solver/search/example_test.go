package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/search"
)

func Example() {
	roads := solver.Graph{
		Names:   []string{"depot", "farm", "town"},
		Weights: []float64{0, 10, 500},
		Links:   []solver.Link{{U: 0, V: 1, Cost: 2}, {U: 1, V: 2, Cost: 3}, {U: 0, V: 2, Cost: 4}},
	}
	problem, err := search.New(context.Background(), search.Input{Graph: roads})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Names(result.Order), result.Objective, result.Optimal)
	// Output: [depot-town depot-farm] 2060 true
}
