package bench

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testing/published"
)

// The whole process on a small spreadsheet.
func BenchmarkSmallSolve(b *testing.B) {
	minsum, file := buildMinsum(b), filepath.Join(published.Root(b), "examples", "plan.csv")
	var times []float64
	for range 101 {
		start := time.Now()
		if err := exec.CommandContext(b.Context(), minsum, "solve", file).Run(); err != nil {
			b.Fatal(err)
		}
		times = append(times, milliseconds(start))
	}
	report(b, median(times), "ms")
}
