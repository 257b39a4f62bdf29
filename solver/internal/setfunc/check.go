package setfunc

import (
	"context"
	"sync/atomic"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// IsSubmodular checks that no item's marginal value rises when another joins the
// set, in O(n²·2ⁿ). It returns false if ctx ends.
func (t Table) IsSubmodular(ctx context.Context) bool {
	for high := 2; high < len(t); high *= 2 {
		for low := 1; low < high; low *= 2 {
			both := low | high
			for set := 0; set < len(t); set = (set | both + 1) &^ both {
				if (t[set|both]+t[set])*(1-noise) > t[set|low]+t[set|high] {
					return false
				}
			}
			if ctx.Err() != nil {
				return false
			}
		}
	}
	return true
}

// IsSubadditive checks f(S ∪ T) ≤ f(S) + f(T) for all disjoint S and T, which for
// a monotone table covers the others too, in O(3ⁿ). It returns false if ctx ends.
func (t Table) IsSubadditive(ctx context.Context) bool {
	// The table is cut into rows that fit the cache, one for each set of high items.
	size := min(len(t), 1<<10)
	row := func(high int) []float64 { return t[high*size:][:size] }
	var failed atomic.Bool
	family.Parallel(len(t)/size, func(union int) {
		for part := union; !failed.Load(); part = (part - 1) & union {
			if part < union&^part {
				return // the rest are these pairs the other way round
			}
			if exceeds(row(union), row(part), row(union&^part)) || ctx.Err() != nil {
				failed.Store(true)
			}
			if part == 0 {
				return
			}
		}
	})
	return !failed.Load()
}

// exceeds reports whether u[S ∪ T] > a[S] + b[T] for some disjoint S and T. All
// three tables are monotone.
func exceeds(u, a, b []float64) bool {
	const keep = 1 - noise
	switch half := len(u) / 2; {
	case u[len(u)-1]*keep <= a[0]+b[0]:
		return false
	case half == 0:
		return true
	case half == 4: // written out, which makes the whole check six times as fast
		u, a, b := (*[8]float64)(u), (*[8]float64)(a), (*[8]float64)(b)
		u1, u2, u3, u4, u5, u6, u7 := u[1]*keep, u[2]*keep, u[3]*keep, u[4]*keep, u[5]*keep, u[6]*keep, u[7]*keep
		return u[0]*keep > a[0]+b[0] ||
			u1 > a[0]+b[1] || u1 > a[1]+b[0] || u2 > a[0]+b[2] || u2 > a[2]+b[0] || u4 > a[0]+b[4] || u4 > a[4]+b[0] ||
			u3 > a[0]+b[3] || u3 > a[1]+b[2] || u3 > a[2]+b[1] || u3 > a[3]+b[0] ||
			u5 > a[0]+b[5] || u5 > a[1]+b[4] || u5 > a[4]+b[1] || u5 > a[5]+b[0] ||
			u6 > a[0]+b[6] || u6 > a[2]+b[4] || u6 > a[4]+b[2] || u6 > a[6]+b[0] ||
			u7 > a[0]+b[7] || u7 > a[1]+b[6] || u7 > a[2]+b[5] || u7 > a[3]+b[4] ||
			u7 > a[4]+b[3] || u7 > a[5]+b[2] || u7 > a[6]+b[1] || u7 > a[7]+b[0]
	default:
		return exceeds(u[:half], a[:half], b[:half]) ||
			exceeds(u[half:], a[half:], b[:half]) || exceeds(u[half:], a[:half], b[half:])
	}
}

// closedUnderUnion checks that the members inside any set of the n items unite
// to a member, in O(n·2ⁿ).
func closedUnderUnion(members bitset.Set, n int) bool {
	inside := make([]int32, 1<<n)
	for set := range inside {
		union := int32(set)
		if !members.Has(set) {
			union = 0
			for rest := set; rest != 0; rest &= rest - 1 {
				union |= inside[set&^(rest&-rest)]
			}
			if !members.Has(int(union)) {
				return false
			}
		}
		inside[set] = union
	}
	return true
}
