// Package bench reproduces the figures of docs/benchmarks.md. Run it with "make bench".
package bench

import (
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

var greedyOnly = &minsumv1.SolveOptions{GreedyOnly: true, OmitSteps: true}

func within(limit time.Duration) *minsumv1.SolveOptions {
	return &minsumv1.SolveOptions{TimeLimit: durationpb.New(limit), OmitSteps: true}
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// solve solves a problem in this process and returns the result and the seconds it took.
func solve(b *testing.B, problem *minsumv1.Problem, options *minsumv1.SolveOptions) (*minsumv1.Result, float64) {
	b.Helper()
	runtime.GC()
	start := time.Now()
	result := servertest.Solve(b, problem, options).Result
	return result, time.Since(start).Seconds()
}

// report replaces the time per operation, which means little here, with a figure.
func report(b *testing.B, value float64, unit string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(value, unit)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// compile runs a compiler, with the path of a new program after its "-o", and returns that path.
func compile(b *testing.B, command ...string) string {
	b.Helper()
	if _, err := exec.LookPath(command[0]); err != nil {
		b.Skip(err)
	}
	program := filepath.Join(b.TempDir(), "program")
	args := slices.Insert(command[1:], slices.Index(command[1:], "-o")+1, program)
	if output, err := exec.CommandContext(b.Context(), command[0], args...).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return program
}

func buildMinsum(b *testing.B) string {
	b.Helper()
	b.Setenv("CGO_ENABLED", "0")
	return compile(b, "go", "build", "-o", "github.com/minsum/minsum/cmd/minsum")
}
