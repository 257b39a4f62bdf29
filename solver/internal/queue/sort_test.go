package queue

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRankedAgreesWithAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	special := []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), 1e-300, -1e-300}
	for _, n := range []int{0, 1, 30, 100, 5000} {
		keys, want := make([]float64, n), make([]int, n)
		for i := range keys {
			if keys[i], want[i] = rng.NormFloat64(), i; rng.IntN(2) == 0 {
				keys[i] = special[rng.IntN(len(special))]
			}
		}
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(keys[b], keys[a]) })
		if got := Ranked(t.Context(), n, func(i int) float64 { return keys[i] }); !slices.Equal(got, want) {
			t.Errorf("%d keys are ranked wrongly", n)
		}
	}
}
