package queue

import (
	"context"
	"math"
	"math/bits"
)

// Ranked returns the indices below n by falling key, and by rising index on a tie.
// If ctx ends, they are in no particular order.
func Ranked[T int | int32](ctx context.Context, n int, key func(index T) float64) []T {
	entries := make([]Entry, n)
	for i := range entries {
		entries[i] = Entry{key(T(i)), int32(i)}
	}
	ranked := make([]T, n)
	for i, e := range sorted(ctx, entries) {
		ranked[i] = T(e.Index)
	}
	return ranked
}

// sorted is a stable radix sort by falling key. It is several times faster than
// comparisons, and it can stop between its passes.
func sorted(ctx context.Context, from []Entry) []Entry {
	const widestDigit, shortList = 11, 48
	if len(from) <= shortList {
		for i, e := range from {
			for ; i > 0 && from[i-1].Key < e.Key; i-- {
				from[i] = from[i-1]
			}
			from[i] = e
		}
		return from
	}
	to, varying := make([]Entry, len(from)), uint64(0)
	for _, e := range from {
		varying |= falling(e.Key) ^ falling(from[0].Key)
	}
	var room [1<<widestDigit + 1]int32
	digit := min(bits.Len(uint(len(from))), widestDigit)
	starts, mask := room[:1<<digit+1], uint64(1)<<digit-1
	for shift := bits.TrailingZeros64(varying); varying>>shift != 0 && ctx.Err() == nil; shift += digit {
		clear(starts)
		for _, e := range from {
			starts[falling(e.Key)>>shift&mask+1]++
		}
		for i := range mask {
			starts[i+1] += starts[i]
		}
		for _, e := range from {
			at := &starts[falling(e.Key)>>shift&mask]
			to[*at] = e
			*at++
		}
		from, to = to, from
	}
	return from
}

// falling returns bits that rise as the key falls. Adding 0 makes −0 equal to 0.
func falling(key float64) uint64 {
	word := math.Float64bits(key + 0)
	return word ^ ^uint64(int64(word)>>63)>>1
}
