package bench

import (
	"fmt"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// The time of a solve with reasons over that of one without, as the median of a few turns.
func BenchmarkExplain(b *testing.B) {
	const turns = 5
	for _, family := range servertest.Families {
		for _, size := range []int{200, 20_000} {
			b.Run(fmt.Sprint(family.Name, "-", size), func(b *testing.B) {
				problem := family.Problem(size)
				var ratios []float64
				for range turns {
					_, without := solve(b, problem, &minsumv1.SolveOptions{OmitSteps: true})
					result, with := solve(b, problem, &minsumv1.SolveOptions{OmitSteps: true, Explain: true})
					if len(result.GetReasons()) != len(result.GetOrder()) {
						b.Fatalf("%d reasons for %d items", len(result.GetReasons()), len(result.GetOrder()))
					}
					ratios = append(ratios, with/without)
				}
				report(b, median(ratios), "x-time")
			})
		}
	}
}
