package bench

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// timed runs a program for a minute at most, and returns its output, or nil if it fails.
func timed(b *testing.B, command ...string) (output []byte, seconds float64) {
	ctx, cancel := context.WithTimeout(b.Context(), time.Minute)
	defer cancel()
	start := time.Now()
	output, err := exec.CommandContext(ctx, command[0], command[1:]...).Output()
	if err != nil {
		output = nil
	}
	return output, time.Since(start).Seconds()
}

// nineInTen returns the least value that nine in ten are within.
func nineInTen(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(9*len(values)+9)/10-1]
}

// The top event's probability from the whole process, which also chooses a test, and from
// SCRAM where it is installed. SCRAM lists only cut sets of one event, to be at its quickest.
func BenchmarkFaultTreeProbability(b *testing.B) {
	minsum, inReport := buildMinsum(b), regexp.MustCompile(`<sum-of-products [^>]*probability="([^"]+)"`)
	scram, absent := exec.LookPath("scram")
	var right, solvedByScram, own, theirs float64
	for _, tree := range published.FaultTrees(b) {
		file, advice := published.Path(b, tree.File), &minsumv1.NextTestResponse{}
		output, seconds := timed(b, minsum, "diagnose", file, "--output", "json")
		if protojson.Unmarshal(output, advice) == nil && math.Abs(advice.GetProbability()/tree.Probability-1) < 1e-6 {
			right++
		} else if output != nil {
			b.Errorf("%s: got %s, want %v", tree.Name, output, tree.Probability)
		}
		if tree.Name == "das9701" || output == nil {
			report(b, seconds, tree.Name+map[bool]string{true: "-refused"}[output == nil]+"-s")
		}
		if absent != nil {
			continue
		}
		text, scramSeconds := timed(b, scram, "--bdd", "--probability", "true", "--limit-order", "1", file)
		if found := inReport.FindSubmatch(text); found != nil {
			if p, _ := strconv.ParseFloat(string(found[1]), 64); !(math.Abs(advice.GetProbability()/p-1) < 5e-6) {
				b.Errorf("%s: got %v, and SCRAM %v", tree.Name, advice.GetProbability(), p)
			}
			solvedByScram, own, theirs = solvedByScram+1, own+seconds, theirs+scramSeconds
		}
	}
	if report(b, right, "right"); absent == nil {
		report(b, solvedByScram, "solved-by-scram")
		report(b, own, "s-on-those")
		report(b, theirs, "scram-s")
	}
}

// The first call on each tree, and the slowest of the later ones in one diagnosis, over a connection.
func BenchmarkFaultTreeNextTest(b *testing.B) {
	for name, known := range map[string]*bool{"failed": new(true), "open": nil} {
		b.Run(name, func(b *testing.B) {
			c := servertest.Connect(b, servertest.Start(b, server.Config{}))
			var first, later []float64
			for _, tree := range published.FaultTrees(b) {
				problem, rng := published.Problem(b, tree.File), seeded()
				published.Redraw(problem.GetFormula(), 0.1)
				problem.GetFormula().KnownValue, problem.State = known, &minsumv1.State{}
				seconds := []float64{math.Inf(1), math.Inf(1)}
				for call := range 12 {
					start := time.Now()
					advice, err := c.NextTest(b.Context(), &minsumv1.NextTestRequest{Problem: problem})
					if err != nil {
						break
					} else if seconds = append(seconds[:call], time.Since(start).Seconds()); advice.Value != nil {
						break
					}
					problem.State.Outcomes = append(problem.State.Outcomes,
						&minsumv1.State_Outcome{Variable: advice.GetVariable(), Value: rng.Float64() < advice.GetVariableProbability()})
				}
				first, later = append(first, seconds[0]), append(later, slices.Max(seconds[1:]))
				b.Logf("%s: %.3f s, then %.3f s", tree.Name, seconds[0], slices.Max(seconds[1:]))
			}
			report(b, nineInTen(first), "first-s-9-in-10")
			report(b, 1000*nineInTen(later), "later-ms-9-in-10")
			report(b, 1000*median(later), "later-ms-median")
		})
	}
}

// A greedy order from the whole process, and what a solve without options makes of it.
func BenchmarkFaultTreeOrder(b *testing.B) {
	minsum := buildMinsum(b)
	for name, known := range map[string]*bool{"failed": new(true), "open": nil} {
		b.Run(name, func(b *testing.B) {
			var seconds, megabytes, gains, gaps []float64
			for _, tree := range published.FaultTrees(b) {
				problem := published.Problem(b, tree.File)
				published.Redraw(problem.GetFormula(), 0.1)
				problem.GetFormula().KnownValue = known
				if _, err := (server.Local{}).Trace(b.Context(), &minsumv1.TraceRequest{Problem: problem}); err != nil && strings.Contains(err.Error(), "--max-diagram-nodes") {
					seconds, megabytes = append(seconds, math.Inf(1)), append(megabytes, math.Inf(1))
					continue
				}
				s, mb := process(b, minsum, "solve", writeProblem(b, problem), "--greedy-only", "--output", "names")
				r, _ := solve(b, problem, nil)
				seconds, megabytes = append(seconds, s), append(megabytes, mb)
				gains, gaps = append(gains, 100*(1-r.GetObjective()/r.GetGreedyObjective())), append(gaps, 100*r.GetGap())
				b.Logf("%s: %.2f s, %.0f MB; %.5g, then %.5g with a gap of %.0f%%", tree.Name, s, mb, r.GetGreedyObjective(), r.GetObjective(), 100*r.GetGap())
			}
			report(b, nineInTen(seconds), "s-9-in-10")
			report(b, nineInTen(megabytes), "MB-9-in-10")
			report(b, mean(gains), "below-greedy-%")
			report(b, median(gaps), "median-gap-%")
		})
	}
}

func writeProblem(b *testing.B, problem *minsumv1.Problem) string {
	file := filepath.Join(b.TempDir(), "problem.json")
	if err := os.WriteFile(file, []byte(protojson.Format(problem)), 0o600); err != nil {
		b.Fatal(err)
	}
	return file
}

// A hundred formulas of 12 variables, with shared variables, votes and XORs.
func BenchmarkFaultTreeExact(b *testing.B) {
	var orders, policies, slowest float64
	rng := seeded()
	for i := range 100 {
		problem := randomFormula(rng, 12, formulaShapes[i%len(formulaShapes)])
		f := problem.GetFormula()
		for _, gate := range f.GetTree().GetGates() {
			if gate.Variables = append(gate.Variables, rng.Uint32N(12)); rng.IntN(3) == 0 {
				gate.Op, gate.Minimum = minsumv1.Op_OP_AT_LEAST, 2
			} else if rng.IntN(6) == 0 {
				gate.Op = minsumv1.Op_OP_XOR
			}
		}
		start := time.Now()
		advice, err := server.Local{}.NextTest(b.Context(), &minsumv1.NextTestRequest{Problem: problem})
		if err == nil && !advice.GetEstimated() && advice.GetExpectedCost() == advice.GetLowerBound() {
			policies++
		}
		if servertest.Solve(b, problem, nil).Result.GetOptimal() {
			orders++
		}
		slowest = max(slowest, time.Since(start).Seconds())
	}
	report(b, orders, "optimal-orders-of-100")
	report(b, policies, "optimal-policies-of-100")
	report(b, 1000*slowest, "slowest-ms")
}
