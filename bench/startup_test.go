package bench

import (
	"path/filepath"
	"testing"

	"github.com/minsum/minsum/internal/published"
)

// The whole process on a small spreadsheet.
func BenchmarkSmallSolve(b *testing.B) {
	minsum, file := buildMinsum(b), filepath.Join(published.Root(b), "examples", "plan.csv")
	var times []float64
	for range 101 {
		seconds, _ := process(b, minsum, "solve", file)
		times = append(times, 1000*seconds)
	}
	report(b, median(times), "ms")
}
