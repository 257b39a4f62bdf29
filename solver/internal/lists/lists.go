// Package lists stores many short lists of indices in two flat arrays.
package lists

import (
	"context"
	"iter"
	"slices"
)

// checkEvery is how many cheap steps pass between two looks at a context.
const checkEvery = 1 << 10

// While yields the entries of a list, and stops early if ctx ends.
func While[T any](ctx context.Context, list []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, entry := range list {
			if i%checkEvery == 0 && ctx.Err() != nil || !yield(i, entry) {
				return
			}
		}
	}
}

// Lists is a fixed sequence of lists, such as each vertex's neighbours.
type Lists struct {
	start []int
	data  []int32
}

// Group returns n lists from pairs of a list and a value. It calls pairs twice,
// to count and then to fill; the values keep the order in which they are added. The
// second call may add fewer, as under [While], but the lists are then of no use.
func Group(n int, pairs func(add func(list, value int))) Lists {
	start := make([]int, n+2)
	pairs(func(list, _ int) { start[list+2]++ })
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	// Storing a batch at a time lets the waits for memory overlap, which halves the time for a million lists.
	data, batch := make([]int32, start[n+1]), make([][2]int32, 0, min(start[n+1], 256))
	store := func() {
		for _, pair := range batch {
			data[start[pair[0]+1]] = pair[1]
			start[pair[0]+1]++
		}
		batch = batch[:0]
	}
	pairs(func(list, value int) {
		if batch = append(batch, [2]int32{int32(list), int32(value)}); len(batch) == cap(batch) {
			store()
		}
	})
	store()
	return Lists{start[:n+1], data}
}

// WithRoom returns no lists, with room to append so many lists and values.
func WithRoom(lists, values int) Lists {
	return Lists{make([]int, 1, lists+1), make([]int32, 0, values)}
}

// Append adds a copy of a list at the end.
func (l *Lists) Append(list []int32) {
	if len(l.start) == 0 {
		l.start = append(l.start, 0)
	}
	l.data = append(l.data, list...)
	l.start = append(l.start, len(l.data))
}

// Len returns the number of lists.
func (l Lists) Len() int { return max(len(l.start)-1, 0) }

// Total returns the number of values in all the lists.
func (l Lists) Total() int { return len(l.data) }

// Of returns list i, which shares its storage.
func (l Lists) Of(i int) []int32 { return l.data[l.start[i]:l.start[i+1]:l.start[i+1]] }

// Start returns how many values the lists before list i hold.
func (l Lists) Start(i int) int { return l.start[i] }

// Transpose returns, for each value below n, the lists that hold it, in rising order.
func (l Lists) Transpose(n int) Lists { return l.TransposeWhile(context.Background(), n) }

// TransposeWhile is Transpose, but gives up if ctx ends. The lists are then of no use.
func (l Lists) TransposeWhile(ctx context.Context, n int) Lists {
	start := make([]int, n+2)
	for _, value := range While(ctx, l.data) {
		start[value+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	data := make([]int32, len(l.data))
	for i := range While(ctx, l.start[:l.Len()]) {
		for _, value := range l.Of(i) {
			data[start[value+1]] = int32(i)
			start[value+1]++
		}
	}
	return Lists{start[:n+1], data}
}

// Sorted sorts each list in place and drops its repeats. If ctx ends, the lists are of no use.
func (l Lists) Sorted(ctx context.Context) Lists {
	kept, from := 0, 0
	for i := range While(ctx, l.start[:l.Len()]) {
		list := l.data[from:l.start[i+1]]
		slices.Sort(list)
		kept += copy(l.data[kept:], slices.Compact(list))
		from, l.start[i+1] = l.start[i+1], kept
	}
	return Lists{l.start, l.data[:kept]}
}

// Distinct drops, in place, each value that repeats within its list. The values
// are below n.
func (l Lists) Distinct(n int) Lists {
	lastList := make([]int32, n)
	kept, from := 0, 0
	for i := range l.Len() {
		for _, value := range l.data[from:l.start[i+1]] {
			if lastList[value] != int32(i+1) {
				lastList[value] = int32(i + 1)
				l.data[kept] = value
				kept++
			}
		}
		from, l.start[i+1] = l.start[i+1], kept
	}
	return Lists{l.start, l.data[:kept]}
}
