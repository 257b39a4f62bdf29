package bench

import (
	"math"
	"math/rand/v2"
	"path"
	"strings"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
)

func randomNetwork(n int, edges shape) *minsumv1.Problem {
	rng, graph := seeded(), &minsumv1.Graph{}
	for range n {
		graph.Vertices = append(graph.Vertices, &minsumv1.Graph_Vertex{Weight: new(float64(rng.IntN(100)))})
	}
	edges(rng, n, func(u, v int) {
		graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: uint32(u), V: uint32(v), Cost: new(1 + 99*rng.Float64())})
	})
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{Graph: graph}}}
}

func fiveEdgesAVertex(rng *rand.Rand, n int, edge func(int, int)) {
	outForest(rng, n, edge)
	randomDAG(4)(rng, n, edge)
}

func grid(_ *rand.Rand, n int, edge func(int, int)) {
	width := int(math.Sqrt(float64(n)))
	for v := range n {
		if v%width > 0 {
			edge(v-1, v)
		}
		if v >= width {
			edge(v-width, v)
		}
	}
}

// Greedy only, at the stated size and at a tenth of it.
func BenchmarkSearchGreedy(b *testing.B) {
	for _, c := range []struct {
		name     string
		vertices int
		edges    shape
	}{
		{"random", 1000, fiveEdgesAVertex},
		{"large-random", 10_000, fiveEdgesAVertex},
		{"grid", 20_000, grid},
		{"tree", 1_000_000, outForest},
	} {
		b.Run(c.name, func(b *testing.B) {
			growth(b, c.vertices, func(n int) *minsumv1.Problem { return randomNetwork(n, c.edges) })
		})
	}
}

// With no options, against the published values, weighted and unweighted.
func BenchmarkSearchPublished(b *testing.B) {
	values := published.Values(b, "data/search")
	var reached, proven, excess, greedyExcess, gap, slowest float64
	for _, v := range values {
		result, seconds := solve(b, published.Search(b, v), nil)
		over := result.GetObjective()/v.Value - 1
		if over <= published.SearchPrecision {
			reached++
		}
		if result.GetOptimal() {
			proven++
		}
		if over > published.SearchPrecision && result.GetOptimal() {
			b.Errorf("%s, %s: %v is called optimal, but %v is published", v.File, v.Quantity, result.GetObjective(), v.Value)
		}
		if over < -published.SearchPrecision {
			b.Logf("%s, %s: %v, below the published %v", v.File, v.Quantity, recountSearch(b, published.Search(b, v), result), v.Value)
		}
		excess, greedyExcess = excess+max(over, 0), greedyExcess+result.GetGreedyObjective()/v.Value-1
		gap, slowest = gap+result.GetGap(), max(slowest, seconds)
	}
	percent := 100 / float64(len(values))
	report(b, reached*percent, "reached-%")
	report(b, proven*percent, "proven-%")
	report(b, excess*percent, "excess-%")
	report(b, greedyExcess*percent, "greedy-excess-%")
	report(b, gap*percent, "gap-%")
	report(b, slowest, "slowest-s")
}

// recountSearch returns the objective of an order by the definition, without the solver.
func recountSearch(b *testing.B, problem *minsumv1.Problem, result *minsumv1.Result) float64 {
	graph := problem.GetSearch().GetGraph()
	reached, spent, objective := map[uint32]bool{problem.GetSearch().GetRoot(): true}, 0.0, 0.0
	for _, item := range result.GetOrder() {
		edge := graph.GetEdges()[item]
		far := edge.GetV()
		if reached[far] {
			far = edge.GetU()
		}
		if reached[edge.GetU()] == reached[edge.GetV()] {
			b.Fatalf("edge %d does not lead from a reached vertex to a new one", item)
		}
		weight := 1.0
		if w := graph.GetVertices()[far].Weight; w != nil {
			weight = *w
		}
		reached[far], spent = true, spent+edge.GetCost()
		objective += weight * spent
	}
	if objective != result.GetObjective() || len(reached) != len(graph.GetVertices()) {
		b.Fatalf("the order reaches %d vertices at %v, not all at %v", len(reached), objective, result.GetObjective())
	}
	return objective
}

// How many of the networks of 70 vertices or more are proven optimal in 60 s, weighted and unweighted.
func BenchmarkSearchExact(b *testing.B) {
	for _, size := range []string{"70", "80", "90"} {
		b.Run(size, func(b *testing.B) {
			var networks, proven, slowest float64
			for _, file := range published.Files(b, "data/search/averbakh-pereira/euclidean", "data/search/averbakh-pereira/random") {
				for _, quantity := range []string{"weighted", "unweighted"} {
					if !strings.Contains(path.Base(file), size+"-") {
						continue
					}
					result, seconds := solve(b, published.Search(b, published.Value{File: file, Quantity: quantity}), within(time.Minute))
					if networks, slowest = networks+1, max(slowest, seconds); result.GetOptimal() {
						proven++
					}
				}
			}
			report(b, networks, "networks")
			report(b, proven, "proven")
			report(b, slowest, "slowest-s")
		})
	}
}

// The proven gap after 10 s.
func BenchmarkSearchGap(b *testing.B) {
	for _, file := range []string{
		"data/search/tsplib/kroA100.tsp", "data/search/tsplib/a280.tsp", "data/search/tsplib/pr1002.tsp",
	} {
		b.Run(path.Base(file), func(b *testing.B) {
			result, seconds := solve(b, published.Problem(b, file), within(10*time.Second))
			report(b, 100*result.GetGap(), "gap-%")
			report(b, seconds, "s")
		})
	}
}
