package subsets

import (
	"math"
	"math/bits"

	"github.com/minsum/minsum/solver/internal/family"
)

// MaxEnumerated is the most items that [Enumerate] takes. It needs 24 bytes for each subset.
const MaxEnumerated = 23

// Enumerate finds the best order of n items by dynamic programming over all their
// subsets, in O(n·2ⁿ), and proves it optimal. The state must not drift: a set's
// value may not depend on how it was reached. Enumerate returns false if the run
// ends first or lacks the memory.
//
// See Held and Karp (1962), "A dynamic programming approach to sequencing problems".
func Enumerate(run family.Run, state State, n int) bool {
	type subset struct{ best, spent, missing float64 }
	table := make([]subset, 1, min(1<<n, 1<<12))
	table[0].spent, table[0].missing, _ = state.Value()

	// via returns the cost of the best path that reaches the set by way of an item.
	via := func(set uint, item int, spent float64) float64 {
		before := &table[set&^(1<<item)]
		return before.best + (spent-before.spent)*before.missing
	}
	for set := uint(1); set < 1<<n; set++ {
		low, work := bits.TrailingZeros(set), 10+2*n
		for item := range low {
			work += state.Remove(item)
		}
		if work += state.Add(low); !run.Spend(work) {
			return false
		}
		entry, feasible := subset{best: math.Inf(1)}, false
		if spent, missing, ok := state.Value(); ok {
			entry.spent, entry.missing, feasible = spent, missing, true
		}
		for rest := set; feasible && rest != 0; rest &= rest - 1 {
			if cost := via(set, bits.TrailingZeros(rest), entry.spent); cost < entry.best {
				entry.best = cost
			}
		}
		if len(table) == cap(table) {
			size := min(1<<n, 16*len(table))
			if !family.Claim(run, "exact search").Hold(24 * (len(table) + size)) {
				return false
			}
			table = append(make([]subset, 0, size), table...)
		}
		table = append(table, entry)
	}

	order := make([]int, n)
	for set := uint(1)<<n - 1; set != 0; {
		last, least := 0, math.Inf(1)
		for item := range n {
			if set>>item&1 != 0 {
				if cost := via(set, item, table[set].spent); cost <= least {
					last, least = item, cost
				}
			}
		}
		set &^= 1 << last
		order[bits.OnesCount(set)] = last
	}
	run.Offer(order)
	run.ProveOptimal()
	return true
}

// Enumerable reports whether a run can afford to [Enumerate] n items whose state is cheap.
func Enumerable(run family.Run, n int) bool { return n <= 20 || run.Timed() && n <= MaxEnumerated }
