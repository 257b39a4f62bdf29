package coloring

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// Whole solves reach these parts only on graphs that are too large for brute force.

func unlimited(int) bool { return true }

func build(t *testing.T, weights []float64, adjacent func(u, v int) bool) *network {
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
	return build(t, weights, func(int, int) bool { return rng.Float64() < density })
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

// partitionedBy reports whether each vertex is in its clique, whose other members are
// its neighbours and have the same one.
func (g *network) partitionedBy(p partition) bool {
	return len(g.where(func(v int32) bool {
		return !slices.Contains(p[v], v) || slices.ContainsFunc(p[v], func(u int32) bool {
			return u != v && !g.adjacent(u, v) || !slices.Equal(p[u], p[v])
		})
	})) == 0
}

func members(set uint64) (vertices []int32) {
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, int32(bits.TrailingZeros64(set)))
	}
	return vertices
}

// leastSum tries every maximal independent set as the first colour, and then does so with what is left.
func (g *network) leastSum() float64 {
	near, known := make([]uint64, g.len()), map[uint64]float64{0: 0}
	for v := range near {
		for _, u := range g.around(int32(v)) {
			near[v] |= 1 << u
		}
	}
	var least func(set uint64) float64
	least = func(set uint64) float64 {
		if sum, ok := known[set]; ok {
			return sum
		}
		best := math.Inf(1)
		var choose func(first, open, passed uint64)
		choose = func(first, open, passed uint64) {
			if v := bits.TrailingZeros64(open); open != 0 {
				choose(first|1<<v, open&^(1<<v|near[v]), passed&^near[v])
				choose(first, open&^(1<<v), passed|1<<v)
			} else if passed == 0 {
				best = min(best, least(set&^first))
			}
		}
		choose(0, set, 0)
		known[set] = best + g.weigh(members(set))
		return known[set]
	}
	return least(1<<g.len() - 1)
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
		kernel := r.kernel(make([]int32, g.len()), unlimited)
		var set []int32
		newBrancher(kernel.network).above(kernel.weights, 0, unlimited, func(found []int32, weight float64) float64 {
			set = set[:0]
			for _, v := range found {
				set = append(set, kernel.vertices[v])
			}
			return weight
		})
		if set = r.extend(set); !g.independent(set) || !solvertest.Near(g.weigh(set), most) {
			t.Fatalf("the set %v weighs %v, want %v", set, g.weigh(set), most)
		}
		if got := g.firstHeaviest(); !g.independent(got) || !solvertest.Near(g.weigh(got), most) {
			t.Fatalf("the first set %v weighs %v, want %v", got, g.weigh(got), most)
		}
		if p := g.heaviestSets(1<<13, unlimited); len(p.weights) != count {
			t.Fatalf("%d sets are listed, want %d", len(p.weights), count)
		}
	})
}

func TestCrossoverIsBestMixture(t *testing.T) {
	solvertest.Seeds(t, 200, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 1+rng.IntN(10))
		s, other := g.settle(firstFit(g, rng.Perm(g.len()))), firstFit(g, rng.Perm(g.len()))
		fused := g.crossover(s, other, unlimited)
		for mask := range uint64(1) << g.len() {
			mixed, sum := slices.Clone(s.colours), s.sum
			for _, v := range members(mask) {
				mixed[v], sum = other[v], sum+g.weights[v]*float64(other[v]-mixed[v])
			}
			if !g.proper(fused.colours) || g.proper(mixed) && !solvertest.AtMost(fused.sum, sum) {
				t.Fatalf("the child is %+v, and %v sums to %v", fused, mixed, sum)
			}
		}
	})
}

func TestSearchesStayOnTheirSideOfTheOptimum(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 1+rng.IntN(20))
		first := g.settle(blank(g.len()))
		optimum := g.leastSum()
		s := &search{rand: rng, spend: unlimited, hold: unlimited, g: part{g, g.all()}, scratch: make([]int32, g.len()), best: first, population: []solution{first}}
		found := []solution{s.restart(100_000), s.reheat(100_000), s.breed(cool)(100_000), s.fixedColours(100_000), s.kempeChains(200_000)}
		if extracted := s.extract(100_000); extracted.colours != nil {
			found = append(found, extracted)
		}
		for i, s := range found {
			if !g.proper(s.colours) || !solvertest.AtMost(optimum, s.sum) {
				t.Fatalf("search %d gives %+v, and the optimum is %v", i, s, optimum)
			}
		}
		cliques := g.annealCliques(g.greedyCliques(unlimited), 100_000, rng, unlimited)
		if bound := g.cliqueBound(cliques); !g.partitionedBy(cliques) || !solvertest.AtMost(bound, optimum) {
			t.Fatalf("the cliques %v give %v, and the optimum is %v", cliques, bound, optimum)
		}
	})
}

// Poor prices and little work must still give a bound, and enough work the optimum.
func TestPricesProveTheOptimum(t *testing.T) {
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		g := randomNetwork(t, rng, 2+rng.IntN(15))
		first, optimum := g.settle(blank(g.len())), g.leastSum()
		d := newDual(g, first, rng, unlimited)
		if rng.IntN(2) == 0 {
			d.listers = newRelaxers(g, rng, unlimited)
		}
		for effort := 1000; effort < 1_000_000; effort *= 3 {
			d.ascend(effort, unlimited)
			if bound, _ := d.prove(2*first.sum, effort, unlimited); !solvertest.AtMost(bound, optimum) {
				t.Fatalf("the prices %v give %v, and the optimum is %v", d.prices, bound, optimum)
			}
		}
		bound, colours := d.prove(2*first.sum, 1e10, unlimited)
		if !solvertest.Near(bound, optimum) || !g.proper(colours) || !solvertest.Near(g.rankClasses(colours).sum, optimum) {
			t.Fatalf("the exact search gives %v and %v, and the optimum is %v", bound, colours, optimum)
		}
	})
}

func TestRelaxerFindsTheHeaviestSet(t *testing.T) {
	solvertest.Seeds(t, 2000, func(rng *rand.Rand) {
		n := 1 + rng.IntN([]int{14, 50}[rng.IntN(2)])
		in := solver.Graph{Weights: make([]float64, n+rng.IntN(2)*(256-n))}
		places := rng.Perm(len(in.Weights))[:n]
		for i, weight := range solvertest.Quantities(rng, n) {
			in.Weights[places[i]] = weight - float64(rng.IntN(8)/7)
		}
		for range rng.IntN(4 * n) {
			in.Links = append(in.Links, solver.Link{U: uint32(places[rng.IntN(n)]), V: uint32(places[rng.IntN(n)])})
		}
		g, _ := newNetwork(t.Context(), in)
		set, complete := newRelaxers(g, rng, unlimited).make().heaviest(g.weights, nil, unlimited)
		useful := g.induce(g.where(func(v int32) bool { return g.weights[v] > 0 }), make([]int32, g.len()), unlimited)
		clashes := slices.ContainsFunc(set, func(u int32) bool { return slices.ContainsFunc(set, func(v int32) bool { return g.adjacent(u, v) }) })
		if want := useful.weigh(useful.firstHeaviest()); !complete || clashes || !solvertest.Near(g.weigh(set), want) {
			t.Fatalf("%+v: got %v of weight %v, want %v", in, set, g.weigh(set), want)
		}
	})
}

// The queens' graph of order 7 falls into seven sets of seven, and that of order 6 has only four sets of six.
func TestTiling(t *testing.T) {
	for order, want := range map[int]float64{6: 0, 7: 7 * 28} {
		g := build(t, slices.Repeat([]float64{1}, order*order), func(u, v int) bool {
			rows, columns := u/order-v/order, u%order-v%order
			return rows == 0 || columns == 0 || rows == columns || rows == -columns
		})
		s := &search{rand: rand.New(rand.NewPCG(1, 1)), spend: unlimited, g: part{g, g.all()}, pool: g.heaviestSets(100, unlimited)}
		if found := s.tile(10_000_000); found.sum != want || s.untileable != (want == 0) || want > 0 && !g.proper(found.colours) {
			t.Errorf("order %d gives %+v, want the sum %v", order, found, want)
		}
	}
}
