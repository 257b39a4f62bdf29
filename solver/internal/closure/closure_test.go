package closure

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver/internal/lists"
)

// One network, with cycles, is solved again and again on other parts and values.
func TestAgainstEverySubset(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 1 + rng.IntN(11)
		needs := make([]uint, n)
		var requires lists.Lists
		for v := range n {
			var list []int32
			for range rng.IntN(4) {
				if u := rng.IntN(n); u < v || u > v && seed%2 == 0 {
					list, needs[v] = append(list, int32(u)), needs[v]|1<<u
				}
			}
			requires.Append(list)
		}
		network := New(requires)
		for range 8 {
			var nodes []int32
			part, values := uint(0), make([]int64, n)
			for _, v := range rng.Perm(n) {
				if values[v] = rng.Int64N(5) - 2; rng.IntN(5) > 0 {
					nodes, part = append(nodes, int32(v)), part|1<<v
				}
			}
			best, optima := bestClosedSets(part, needs, values)
			least, greatest := part, uint(0)
			for _, set := range optima {
				least, greatest = least&set, greatest|set
			}
			network.Solve(nodes, func(v int32) int64 { return values[v] }, func(int) bool { return true })
			var tied []int32
			for _, v := range nodes {
				if network.Chosen(v) != (greatest>>v&1 == 1) || network.Surplus() != best {
					t.Fatalf("seed %d: node %d is chosen: %v, in a set worth %d; want %b, worth %d", seed, v, network.Chosen(v), network.Surplus(), greatest, best)
				}
				if (greatest&^least)>>v&1 == 1 {
					tied = append(tied, v)
				}
			}
			// Each group must lead from a best set to the next, with none in between.
			groups := network.Ties(tied)
			for g := range groups.Len() {
				next, between := least, 0
				for _, v := range groups.Of(g) {
					next |= 1 << v
				}
				for _, set := range optima {
					if set&least == least && set|next == next {
						between++
					}
				}
				if worth(next, values) != best || between != 2 {
					t.Fatalf("seed %d: %d best sets lie from %b to %b, which is worth %d of %d", seed, between, least, next, worth(next, values), best)
				}
				least = next
			}
			if least != greatest {
				t.Fatalf("seed %d: the groups end at %b, not %b", seed, least, greatest)
			}
		}
	}
}

func bestClosedSets(part uint, needs []uint, values []int64) (best int64, optima []uint) {
	for set := range uint(1) << len(needs) {
		closed := set&^part == 0
		for v, need := range needs {
			closed = closed && (set>>v&1 == 0 || need&part&^set == 0)
		}
		if value := worth(set, values); closed && value > best {
			best, optima = value, []uint{set}
		} else if closed && value == best {
			optima = append(optima, set)
		}
	}
	return best, optima
}

func worth(set uint, values []int64) (sum int64) {
	for ; set != 0; set &= set - 1 {
		sum += values[bits.TrailingZeros(set)]
	}
	return sum
}
