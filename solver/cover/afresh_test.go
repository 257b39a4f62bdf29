package afresh

import (
	"math/rand/v2"
	"slices"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// randomCover has many ties, free items, empty sets and repeated elements, and perhaps sparse ones.
func randomCover(rng *rand.Rand) (cover *minsumv1.CoverProblem, items []uint32) {
	system, spread := &minsumv1.SetSystem{}, uint32(1+1e6*rng.IntN(2))
	cover = &minsumv1.CoverProblem{Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system}}
	for item := range uint32(rng.IntN(25)) {
		set := &minsumv1.SetSystem_Set{}
		for range rng.IntN(6) {
			set.Elements = append(set.Elements, rng.Uint32N(8)*spread)
		}
		system.Sets, cover.Items = append(system.Sets, set), append(cover.Items, &minsumv1.Item{Cost: new(float64(rng.IntN(4)))})
		if rng.IntN(5) > 0 {
			items = append(items, item)
		}
	}
	for spread == 1 && len(system.Weights) < 8 {
		system.Weights = append(system.Weights, float64(rng.IntN(3)))
	}
	return cover, items
}

func gain(cover *minsumv1.CoverProblem, item uint32, covered map[uint32]bool) (sum float64) {
	system := cover.GetSetSystem()
	for _, e := range slices.Compact(slices.Sorted(slices.Values(system.GetSets()[item].GetElements()))) {
		if !covered[e] && system.GetWeights() == nil {
			sum++
		} else if !covered[e] {
			sum += system.GetWeights()[e]
		}
	}
	return sum
}

// replay checks that each item adds to its round, and that a round ends only when
// nothing can add to it. If greedy, the item must be the first of the densest.
func replay(t *testing.T, cover *minsumv1.CoverProblem, order []uint32, greedy bool) {
	t.Helper()
	covered := map[uint32]bool{}
	for i, item := range order {
		rest := slices.Sorted(slices.Values(order[i:]))
		adds := func(item uint32) bool { return gain(cover, item, covered) > 0 }
		if !slices.ContainsFunc(rest, adds) {
			clear(covered)
		}
		best, most := rest[0], 0.0
		for _, other := range rest {
			if density := gain(cover, other, covered) / cover.GetItems()[other].GetCost(); density > most {
				best, most = other, density
			}
		}
		if item != best && (greedy || !adds(item)) {
			t.Fatalf("%v: position %d should have %d, in %v", order, i, best, cover)
		}
		for _, e := range cover.GetSetSystem().GetSets()[item].GetElements() {
			covered[e] = true
		}
	}
}

func TestRounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		cover, items := randomCover(rng)
		for i, order := range [][]uint32{Order(cover, items), newRounds(cover, items).order(rng.IntN(3000))} {
			if !slices.Equal(slices.Sorted(slices.Values(order)), items) {
				t.Fatalf("%v is not an order of %v", order, items)
			}
			replay(t, cover, order, i == 0)
		}
	}
}

func TestManyRoundsTakeLinearWork(t *testing.T) {
	const n = 20_000
	edge, cover := &minsumv1.Hypergraph_Edge{}, &minsumv1.CoverProblem{}
	for item := range uint32(n) {
		edge.Items, cover.Items = append(edge.Items, item), append(cover.Items, &minsumv1.Item{})
	}
	cover.Coverage = &minsumv1.CoverProblem_Hypergraph{Hypergraph: &minsumv1.Hypergraph{Edges: []*minsumv1.Hypergraph_Edge{edge}}}
	r := newRounds(cover, edge.GetItems())
	if order := r.order(1 << 30); !slices.Equal(order, edge.GetItems()) || r.work > 200*n {
		t.Errorf("%d units of work", r.work)
	}
}
