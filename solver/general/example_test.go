package general_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
)

// Unreliable jobs: a failure ends the run, and only the jobs before it pay. The
// objective is the reward that is expected to be lost.
func Example() {
	ctx := context.Background()
	problem, err := general.New(ctx, general.Input{
		Items:  3,
		Names:  []string{"drill", "photograph", "descend"},
		Cost:   []general.Term{general.Failure{0.2, 0.01, 0.5}},
		Weight: []general.Term{general.Modular{60, 5, 100}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v earns %.2f; optimal: %v\n", problem.Names(result.Order), 165-result.Objective, result.Optimal)
	// Output: [photograph drill descend] earns 92.07; optimal: true
}

// Where to put sensors first, if a house is served as well as its nearest sensor allows.
func ExampleOracle() {
	sites, houses := []float64{0, 2, 5, 9}, []float64{1, 2, 3, 8, 10}
	service := func(set general.Set) (sum float64) {
		for _, house := range houses {
			best := 0.0
			for site := range set.All() {
				best = max(best, 5-math.Abs(house-sites[site]))
			}
			sum += best
		}
		return sum
	}

	ctx := context.Background()
	problem, err := general.New(ctx, general.Input{
		Items:  len(sites),
		Cost:   []general.Term{general.Modular{1, 2, 1, 2}},
		Weight: []general.Term{general.Oracle{Value: service, Properties: general.Submodular}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{Step: func(step solver.Step) error {
		fmt.Println(step.Items, step.Density)
		return nil
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Guarantee, result.GreedyObjective, result.Order, result.Objective)
	// Output:
	// [0] 9
	// [3] 4
	// [1] 2
	// [2] 0
	// 4 53 [0 3 1 2] 53
}

// No job takes more than twice as long as another, so the heaviest one has at
// least half the best density.
func ExampleDensity() {
	durations, weights := general.Modular{2, 1, 2}, general.Modular{5, 4, 6}
	heaviest := func(_ context.Context, done general.Set) (block []int, _ error) {
		for job, weight := range weights {
			if !done.Has(job) && (block == nil || weight > weights[block[0]]) {
				block = []int{job}
			}
		}
		return block, nil
	}

	ctx := context.Background()
	problem, err := general.New(ctx, general.Input{
		Items: 3, Cost: []general.Term{durations}, Weight: []general.Term{weights},
		Density: &general.Density{Next: heaviest, Alpha: 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem, solver.Options{}, solver.Events{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Guarantee, result.GreedyObjective, result.Objective)
	// Output: 8 52 47
}
