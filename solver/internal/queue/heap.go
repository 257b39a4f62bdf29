// Package queue holds the priority queues of the greedy methods. They yield the
// greatest key first and break ties by the lowest index.
package queue

// An Entry is an index with its key, which is not NaN.
type Entry struct {
	Key   float64
	Index int32
}

// Before reports whether e leaves a queue ahead of other.
func (e Entry) Before(other Entry) bool {
	return e.Key > other.Key || e.Key == other.Key && e.Index < other.Index
}

// A Heap is a binary heap whose first entry is the next to leave. It avoids
// container/heap, whose interface calls would dominate the loops that use it.
type Heap []Entry

// Init turns any slice into a heap, in linear time.
func (h Heap) Init() {
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i, h[i])
	}
}

// Push adds an entry.
func (h *Heap) Push(e Entry) {
	*h = append(*h, e)
	s, i := *h, len(*h)-1
	for i > 0 && e.Before(s[(i-1)/2]) {
		s[i] = s[(i-1)/2]
		i = (i - 1) / 2
	}
	s[i] = e
}

// Pop removes and returns the first entry of a heap that is not empty.
func (h *Heap) Pop() Entry {
	s := *h
	first, last := s[0], s[len(s)-1]
	if *h = s[:len(s)-1]; len(*h) > 0 {
		h.sink(0, last)
	}
	return first
}

func (h Heap) sink(i int, e Entry) {
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].Before(h[child]) {
			child++
		}
		if !h[child].Before(e) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = e
}
