package coloring

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// Whole solves reach these parts only on graphs that are too large for brute force.

func unlimited(int) bool { return true }

func joined(t *testing.T, weights []float64, adjacent func(u, v int) bool) *network {
	t.Helper()
	in := solver.Graph{Weights: weights}
	for v := range weights {
		for u := range v {
			if adjacent(u, v) {
				in.Links = append(in.Links, solver.Link{U: uint32(u), V: uint32(v)})
			}
		}
	}
	g, err := newNetwork(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// randomNetwork has positive weights, which now and then span the whole range.
func randomNetwork(t *testing.T, rng *rand.Rand, n int) *network {
	t.Helper()
	weights, density, wide := solvertest.Quantities(rng, n), rng.Float64(), rng.IntN(8) == 0
	for v := range weights {
		if weights[v] = max(weights[v], 0.25); wide {
			weights[v] = math.Pow(10, float64(rng.IntN(201)-100))
		}
	}
	return joined(t, weights, func(int, int) bool { return rng.Float64() < density })
}

func (g *network) proper(colours []int32) bool {
	return len(g.where(func(v int32) bool {
		return colours[v] == none || slices.ContainsFunc(g.around(v), func(u int32) bool { return colours[u] == colours[v] })
	})) == 0
}

func (g *network) independent(set []int32) bool {
	return !slices.ContainsFunc(set, func(v int32) bool {
		return slices.ContainsFunc(set, func(u int32) bool { return g.adjacent(u, v) })
	})
}

func TestHeaviestSets(t *testing.T) {
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 1+rng.IntN(13))
		most, count := 0.0, 0
		for mask := uint64(1); mask < 1<<g.len(); mask++ {
			if set := members(mask); g.independent(set) {
				most, count = max(most, g.weigh(set)), count+1
			}
		}
		r := reduce(g, unlimited)
		kernel := r.kernel(make([]int32, g.len()))
		var set []int32
		newBrancher(kernel.network).above(0, unlimited, func(found []int32, weight float64) float64 {
			set = set[:0]
			for _, v := range found {
				set = append(set, kernel.vertices[v])
			}
			return weight
		})
		if set = r.extend(set); !g.independent(set) || !solvertest.Near(g.weigh(set), most) {
			t.Fatalf("the set %v weighs %v, want %v", set, g.weigh(set), most)
		}
		if p, _ := g.gather(1<<13, unlimited); len(p.weights) != count {
			t.Fatalf("%d sets are listed, want %d", len(p.weights), count)
		}
	})
}

func TestFusionIsBestMixture(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 1+rng.IntN(10))
		s, other := g.settle(firstFit(g, rng.Perm(g.len()))), firstFit(g, rng.Perm(g.len()))
		fused := g.fuse(s, other, unlimited)
		for mask := range uint64(1) << g.len() {
			mixed, sum := slices.Clone(s.colours), s.sum
			for _, v := range members(mask) {
				mixed[v], sum = other[v], sum+g.weights[v]*float64(other[v]-mixed[v])
			}
			if !g.proper(fused.colours) || g.proper(mixed) && !solvertest.AtMost(fused.sum, sum) {
				t.Fatalf("the fusion is %+v, and %v sums to %v", fused, mixed, sum)
			}
		}
	})
}

func TestSearchesStayOnTheirSideOfTheOptimum(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 1+rng.IntN(20))
		first := g.settle(blank(g.len()))
		colours, complete := g.solveExactly(2*first.sum, unlimited)
		if !complete || !g.proper(colours) {
			t.Fatalf("the exact search gives %v, %v", colours, complete)
		}
		optimum, a, r := g.settle(colours).sum, newAnnealer(g, rng, unlimited), &recipes{rand: rng}
		e := &extractor{g: g, scratch: make([]int32, g.len()), rand: rng, spend: unlimited}
		found := []solution{
			a.slide(nil, r.sliding(first, 0), 100_000),
			a.auction(g.cross(first, first, first.classes/2, rng), r.bidding(first), 100_000),
			g.kick(first, 100_000, rng, unlimited),
			g.wander(first, 1, 100_000, rng, unlimited),
		}
		if colours := e.extract(first, 100_000, 1<<30); colours != nil {
			found = append(found, g.settle(colours))
		}
		for i, s := range found {
			if !g.proper(s.colours) || !solvertest.AtMost(optimum, s.sum) {
				t.Fatalf("search %d gives %+v, and the optimum is %v", i, s, optimum)
			}
		}
		d := newDual(g, first)
		for range 20 {
			if !d.ascend(first.sum, unlimited) || !solvertest.AtMost(d.bound, optimum) {
				t.Fatalf("the prices %v give %v, and the optimum is %v", d.prices, d.bound, optimum)
			}
			d.brancher = nil // the later steps go by reductions
		}
		cliques := g.regroup(g.greedyCliques(unlimited), 100_000, rng, unlimited)
		if bound := g.cliqueBound(cliques); !g.complement().proper(cliques) || !solvertest.AtMost(bound, optimum) {
			t.Fatalf("the cliques %v give %v, and the optimum is %v", cliques, bound, optimum)
		}
	})
}

// Queens of n colours fill an n × n board if n is 5 or 7, and not if it is 6 or 8.
func TestTilingQueens(t *testing.T) {
	for n, possible := range map[int]bool{5: true, 6: false, 7: true, 8: false} {
		g := joined(t, slices.Repeat([]float64{1}, n*n), func(u, v int) bool {
			rows, columns := u/n-v/n, u%n-v%n
			return rows == 0 || columns == 0 || rows == columns || rows == -columns
		})
		p, _ := g.gather(poolSize, unlimited)
		colours := g.tile(p, rand.New(rand.NewPCG(1, 1)), unlimited)
		if (colours != nil) != possible || possible && (!g.proper(colours) || g.settle(colours).classes != n) {
			t.Errorf("%d × %d: got %v", n, n, colours)
		}
	}
}
