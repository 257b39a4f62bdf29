package cover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// tiedCover has many ties, free items, empty sets and repeated elements, and perhaps sparse ones.
func tiedCover(rng *rand.Rand) (in Input, items []int) {
	spread := uint32(1 + 1e6*rng.IntN(2))
	for item := range rng.IntN(25) {
		var set []uint32
		for range rng.IntN(6) {
			set = append(set, rng.Uint32N(8)*spread)
		}
		in.Sets, in.Costs = append(in.Sets, set), append(in.Costs, float64(rng.IntN(4)))
		if rng.IntN(5) > 0 {
			items = append(items, item)
		}
	}
	for spread == 1 && len(in.Weights) < 8 {
		in.Weights = append(in.Weights, float64(rng.IntN(3)))
	}
	return in, items
}

func roundGain(in Input, item int, covered map[uint32]bool) (sum float64) {
	for _, e := range slices.Compact(slices.Sorted(slices.Values(in.Sets[item]))) {
		if !covered[e] && in.Weights == nil {
			sum++
		} else if !covered[e] {
			sum += in.Weights[e]
		}
	}
	return sum
}

// replay checks that each item adds to its round, and that a round ends only when
// nothing can add to it. If greedy, the item must be the first of the densest.
func replay(t *testing.T, in Input, order []int, greedy bool) {
	t.Helper()
	covered := map[uint32]bool{}
	for i, item := range order {
		rest := slices.Sorted(slices.Values(order[i:]))
		adds := func(item int) bool { return roundGain(in, item, covered) > 0 }
		if !slices.ContainsFunc(rest, adds) {
			clear(covered)
		}
		best, most := rest[0], 0.0
		for _, other := range rest {
			if density := roundGain(in, other, covered) / in.Costs[other]; density > most {
				best, most = other, density
			}
		}
		if item != best && (greedy || !adds(item)) {
			t.Fatalf("%v: position %d should have %d, in %v", order, i, best, in)
		}
		for _, e := range in.Sets[item] {
			covered[e] = true
		}
	}
}

func plainCover(t *testing.T, in Input) (*solver.Problem, *model) {
	t.Helper()
	problem, err := New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return problem, family.Unwrap(problem).(*model)
}

func TestRounds(t *testing.T) {
	solvertest.Seeds(t, 500, func(rng *rand.Rand) {
		in, items := tiedCover(rng)
		_, m := plainCover(t, in)
		for i, order := range [][]int{m.afresh(t.Context(), items), m.newRounds(t.Context(), items).order(t.Context(), rng.IntN(3000))} {
			if !slices.Equal(slices.Sorted(slices.Values(order)), items) {
				t.Fatalf("%v is not an order of %v", order, items)
			}
			replay(t, in, order, i == 0)
		}
	})
}

func TestAfreshChangesOnlyWhatFollowsFullCoverage(t *testing.T) {
	solvertest.Seeds(t, 100, func(rng *rand.Rand) {
		in, _ := tiedCover(rng)
		problem, m := plainCover(t, in)
		plain, afresh := solvertest.Solve(t, problem, solver.Options{}), solvertest.Solve(t, problem, solver.Options{Afresh: true})
		done := 0
		if m.info.TotalWeight > 0 {
			done = 1 + slices.Index(plain.Gained, m.info.TotalWeight)
		}
		if !slices.Equal(plain.Order[:done], afresh.Order[:done]) || plain.Objective != afresh.Objective || plain.Optimal != afresh.Optimal {
			t.Fatalf("%+v became %+v", plain.Result, afresh.Result)
		}
		replay(t, in, afresh.Order[done:], true)
	})
}

func TestAfreshIsRefusedWithPrecedence(t *testing.T) {
	problem, _ := New(t.Context(), Input{Costs: []float64{1, 1}, Sets: [][]uint32{{0}, {1}}, Precedence: solver.Precedence{Arcs: []solver.Arc{{After: 1}}}})
	_, err := solver.Solve(t.Context(), problem, solver.Options{Afresh: true}, solver.Events{})
	solvertest.Refused(t, err, "options.afresh", "without precedence")
}

func TestManyRoundsTakeLinearWork(t *testing.T) {
	const n = 20_000
	_, m := plainCover(t, Input{Costs: slices.Repeat([]float64{1}, n), Sets: slices.Repeat([][]uint32{{0}}, n)})
	items := m.Complete(nil)
	r := m.newRounds(t.Context(), items)
	if order := r.order(t.Context(), 1<<30); !slices.Equal(order, items) || r.work > 200*n {
		t.Errorf("%d units of work", r.work)
	}
}
