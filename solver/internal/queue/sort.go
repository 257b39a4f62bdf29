package queue

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/hugepage"
)

// Ranked returns the indices below n by falling key, and by rising index on a tie.
// If ctx ends, they are in no particular order.
func Ranked[T int | int32](ctx context.Context, n int, key func(index T) float64) []T {
	entries := hugepage.Make[Entry](n)
	for i := range entries {
		entries[i] = Entry{key(T(i)), int32(i)}
	}
	ranked := make([]T, n)
	for i, e := range sorted(ctx, entries) {
		ranked[i] = T(e.Index)
	}
	return ranked
}

// sorted is a stable radix sort by falling key. On long lists it is several times
// faster than comparisons, and it can stop between its passes.
func sorted(ctx context.Context, from []Entry) []Entry {
	const digit, shortList = 11, 1 << 10
	if len(from) <= shortList {
		slices.SortFunc(from, func(a, b Entry) int {
			if a.Before(b) {
				return -1
			}
			return 1
		})
		return from
	}
	to, varying := hugepage.Make[Entry](len(from)), uint64(0)
	for _, e := range from {
		varying |= falling(e.Key) ^ falling(from[0].Key)
	}
	for shift := 0; shift < 64 && ctx.Err() == nil; shift += digit {
		if varying>>shift%(1<<digit) == 0 {
			continue
		}
		var starts [1<<digit + 1]int32
		for _, e := range from {
			starts[falling(e.Key)>>shift%(1<<digit)+1]++
		}
		for i := range 1 << digit {
			starts[i+1] += starts[i]
		}
		for _, e := range from {
			at := &starts[falling(e.Key)>>shift%(1<<digit)]
			to[*at] = e
			*at++
		}
		from, to = to, from
	}
	return from
}

// falling returns bits that rise as the key falls. Adding 0 makes −0 equal to 0.
func falling(key float64) uint64 {
	bits := math.Float64bits(key + 0)
	return bits ^ ^uint64(int64(bits)>>63)>>1
}
