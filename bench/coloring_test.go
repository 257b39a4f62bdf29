package bench

import (
	"path"
	"sync"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// The whole process, greedy only.
func BenchmarkColoringGreedy(b *testing.B) {
	file := published.Path(b, "data/coloring/DSJC1000.1.col")
	seconds, megabytes := process(b, buildMinsum(b), "solve", file, "--greedy-only", "--output", "names")
	report(b, seconds, "s")
	report(b, megabytes, "MB")
}

// A random graph of 100,000 vertices and 500,000 edges.
func BenchmarkColoringSparse(b *testing.B) {
	const n = 100_000
	rng, graph := seeded(), &minsumv1.Graph{}
	for v := range uint32(n) {
		graph.Vertices = append(graph.Vertices, &minsumv1.Graph_Vertex{})
		for range 5 {
			graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: v, V: (v + 1 + rng.Uint32N(n-1)) % n})
		}
	}
	problem := &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: graph}}}
	_, seconds := solve(b, problem, greedyOnly)
	report(b, seconds, "greedy-s")
	result, seconds := solve(b, problem, &minsumv1.SolveOptions{OmitSteps: true})
	report(b, seconds, "default-s")
	report(b, 100*(1-result.GetObjective()/result.GetGreedyObjective()), "%-below-greedy")
}

// Each published graph for 60 s, or until it has reached its published sum; and where it stood after 10 s.
func BenchmarkColoringPublished(b *testing.B) {
	var graphs, reached, excess, reachedEarly, excessEarly float64
	for _, v := range published.Values(b, "data/coloring") {
		if v.Quantity != "chromatic_sum" {
			continue
		}
		b.Run(path.Base(v.File), func(b *testing.B) {
			problem := published.Problem(b, v.File)
			start := time.Now()
			result, early := solveUntil(b, problem, time.Minute, v.Value)
			report(b, time.Since(start).Seconds(), "s")
			report(b, result.GetObjective(), "sum")
			report(b, v.Value, "published")
			report(b, result.GetLowerBound(), "bound")
			if graphs++; result.GetObjective() <= v.Value {
				reached++
			}
			if early <= v.Value {
				reachedEarly++
			}
			excess, excessEarly = excess+result.GetObjective()/v.Value-1, excessEarly+early/v.Value-1
		})
	}
	b.Run("all", func(b *testing.B) {
		report(b, graphs, "graphs")
		report(b, reached, "reached")
		report(b, 100*excess/max(graphs, 1), "%-mean-excess")
		report(b, reachedEarly, "reached-in-10s")
		report(b, 100*excessEarly/max(graphs, 1), "%-mean-excess-in-10s")
	})
}

// solveUntil interrupts a solve once its objective is at most the target. It also returns the objective after 10 s.
func solveUntil(b *testing.B, problem *minsumv1.Problem, limit time.Duration, target float64) (result *minsumv1.Result, early float64) {
	b.Helper()
	interrupt := make(chan struct{})
	stop := sync.OnceFunc(func() { close(interrupt) })
	events := server.Local{Interrupt: interrupt}.Solve(b.Context(), &minsumv1.SolveRequest{Problem: problem, Options: within(limit)})
	result = servertest.Collect(b, func(yield func(*minsumv1.SolveResponse, error) bool) {
		for event, err := range events {
			if progress := event.GetProgress(); progress != nil && progress.GetObjective() <= target {
				stop()
			}
			if objective := max(event.GetProgress().GetObjective(), event.GetResult().GetObjective()); objective > 0 && event.GetElapsed().AsDuration() <= 10*time.Second {
				early = objective
			}
			if !yield(event, err) {
				return
			}
		}
	}).Result
	return result, early
}
