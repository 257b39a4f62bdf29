package bench

import (
	"runtime"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// growth solves a problem greedily at a size and at a tenth of it. It reports the
// time and the memory allocated at the full size, and how much each has grown.
func growth(b *testing.B, size int, generate func(size int) *minsumv1.Problem) {
	b.Helper()
	measure := func(problem *minsumv1.Problem) (seconds, megabytes float64) {
		const runs = 3
		var (
			before, after runtime.MemStats
			times         []float64
		)
		runtime.ReadMemStats(&before)
		for range runs {
			_, seconds := solve(b, problem, greedyOnly)
			times = append(times, seconds)
		}
		runtime.ReadMemStats(&after)
		return median(times), float64(after.TotalAlloc-before.TotalAlloc) / runs / 1e6
	}
	smallSeconds, smallMegabytes := measure(generate(size / 10))
	seconds, megabytes := measure(generate(size))
	report(b, seconds, "s")
	report(b, seconds/smallSeconds, "x-time")
	report(b, megabytes, "MB-allocated")
	report(b, megabytes/smallMegabytes, "x-memory")
}

// From 10,000 to 100,000 items in every family.
func BenchmarkFamilyGrowth(b *testing.B) {
	for _, family := range servertest.Families {
		b.Run(family.Name, func(b *testing.B) { growth(b, 100_000, family.Problem) })
	}
}
