package minnorm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver/internal/minnorm"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func TestMinimiseAgainstBruteForce(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		n := 1 + rng.IntN(10)
		concave, gains := solvertest.Sum(solvertest.Quantities(rng, n)), solvertest.Sum(solvertest.Quantities(rng, n))
		arcs := solvertest.RandomArcs(rng, n)
		value := func(set uint) float64 {
			sum := 3*math.Sqrt(concave(set)) - gains(set)
			for _, arc := range arcs {
				sum += float64(set >> arc.After &^ (set >> arc.Before) & 1)
			}
			return sum
		}
		want := 0.0
		for set := range uint(1) << n {
			want = min(want, value(set))
		}

		got := minnorm.Minimise(n, func(order []int) minnorm.Vertex {
			point, set := make([]float64, n), uint(0)
			for _, item := range order {
				point[item] = value(set|1<<item) - value(set)
				set |= 1 << item
			}
			return minnorm.Vertex{Point: point, Extra: point}
		}, minnorm.Limits{Tolerance: 1e-10, Meter: func(int) bool { return true }})
		if math.Abs(value(solvertest.Mask(got.Set))-want) > 1e-9 || math.Abs(got.Value-want) > 1e-9 || math.Abs(got.Bound-want) > 1e-7 {
			t.Fatalf("got %+v, want the value %v", got, want)
		}
		for set := range uint(1) << n {
			if solvertest.Sum(got.Extra)(set) > value(set)+1e-9 {
				t.Fatalf("the mixture %v exceeds the function on the set %b", got.Extra, set)
			}
		}
	})
}
