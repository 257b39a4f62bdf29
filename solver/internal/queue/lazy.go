package queue

import (
	"context"
	"math"
	"math/bits"
)

// Lazy is a queue for keys that fall without notice. It holds an old key for
// each index, which is an upper bound, and asks for the true one only when the
// old one comes near the top.
//
// Keys are kept in buckets about 1% wide. Only the top bucket is a heap, and a
// whole bucket is refreshed at once when it becomes the top, so most refreshes
// cost no comparison and can run in parallel.
//
// See Minoux (1978), "Accelerated greedy algorithms for maximizing submodular
// set functions".
type Lazy struct {
	refresh func([]Entry)
	top     Heap
	level   int // the bucket that top stands for
	buckets []*page
	unused  *page
	batch   []Entry
	highest uint64 // the bits of the greatest key
	shift   int
}

// A page holds part of a bucket. Pages are reused, since an index may pass
// through dozens of buckets.
type page struct {
	next    *page
	length  int32
	indices [61]int32
}

// NewLazy returns a queue of the entries with a positive key. The floor is about
// the least positive key that can arise, and affects speed alone. Refresh sets
// the entries that it is given to their true keys; a key of 0 drops its entry.
func NewLazy(entries []Entry, floor float64, refresh func([]Entry)) *Lazy {
	greatest := floor
	for _, e := range entries {
		if e.Key > greatest && !math.IsInf(e.Key, 1) {
			greatest = e.Key
		}
	}
	// The bits of positive floats are in the order of their values, and even in their logarithms.
	q := &Lazy{refresh: refresh, level: -1, highest: math.Float64bits(greatest)}
	span := q.highest - math.Float64bits(floor)
	q.shift = max(46, bits.Len64(span/uint64(len(entries)/8+1)))
	q.buckets = make([]*page, span>>q.shift+1)
	for _, e := range entries {
		q.Push(e)
	}
	return q
}

func (q *Lazy) levelOf(key float64) int {
	below := q.highest - min(math.Float64bits(key), q.highest)
	return min(int(below>>q.shift), len(q.buckets)-1)
}

// Push adds an entry, unless its key is 0.
func (q *Lazy) Push(e Entry) {
	if e.Key <= 0 {
		return
	}
	level := q.levelOf(e.Key)
	if level <= q.level {
		q.top.Push(e)
		return
	}
	p := q.buckets[level]
	if p == nil || int(p.length) == len(p.indices) {
		if p = q.unused; p == nil {
			p = new(page)
		}
		q.unused, p.next, p.length = p.next, q.buckets[level], 0
		q.buckets[level] = p
	}
	p.indices[p.length] = e.Index
	p.length++
}

// Pop removes the entry with the greatest true key. It returns false if no key
// is positive, or if ctx has ended.
func (q *Lazy) Pop(ctx context.Context) (Entry, bool) {
	for ctx.Err() == nil {
		if len(q.top) > 0 {
			old := q.top[0].Key
			q.refresh(q.top[:1])
			e := q.top.Pop()
			if e.Key == old {
				return e, true
			}
			q.Push(e)
			continue
		}
		if q.level+1 == len(q.buckets) {
			break
		}
		q.level++
		for q.buckets[q.level] != nil && ctx.Err() == nil {
			q.refreshBatch()
		}
	}
	return Entry{}, false
}

// refreshBatch takes some pages from the top bucket and files their indices anew.
func (q *Lazy) refreshBatch() {
	const most = 16384
	q.batch = q.batch[:0]
	for p := q.buckets[q.level]; p != nil && len(q.batch) < most; p = q.buckets[q.level] {
		for _, index := range p.indices[:p.length] {
			q.batch = append(q.batch, Entry{Index: index})
		}
		q.buckets[q.level], p.next, q.unused = p.next, q.unused, p
	}
	q.refresh(q.batch)
	for _, e := range q.batch {
		q.Push(e)
	}
}
