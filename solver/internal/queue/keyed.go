package queue

import (
	"context"
	"math"
)

// A Keyed queue holds items by upper bounds on their densities, which may be reset.
type Keyed struct {
	heap Heap
	keys []float64 // NaN for an item that is not held
}

// NewKeyed returns an empty queue for the items below n.
func NewKeyed(n int) Keyed {
	h := Keyed{keys: make([]float64, n)}
	for item := range n {
		h.Drop(item)
	}
	return h
}

// Drop takes an item out, if it is held.
func (h *Keyed) Drop(item int) { h.keys[item] = math.NaN() }

// Set holds an item under a new upper bound.
func (h *Keyed) Set(item int, key float64) {
	if h.keys[item] == key {
		return
	}
	if h.keys[item] = key; len(h.heap) < 3*len(h.keys) {
		h.heap.Push(Entry{Key: key, Index: int32(item)})
		return
	}
	h.heap = h.heap[:0] // it is mostly outdated entries by now
	for item, key := range h.keys {
		if !math.IsNaN(key) {
			h.heap = append(h.heap, Entry{Key: key, Index: int32(item)})
		}
	}
	h.heap.Init()
}

// PopBest removes the item with the greatest true density, which is the last one
// that it rates. It returns false if there is none or ctx has ended.
func (h *Keyed) PopBest(ctx context.Context, rate func(item int) float64) (Entry, bool) {
	for len(h.heap) > 0 && ctx.Err() == nil {
		top := h.heap.Pop()
		item := int(top.Index)
		if top.Key != h.keys[item] {
			continue
		}
		h.Drop(item)
		if top.Key = rate(item); len(h.heap) == 0 || !h.heap[0].Before(top) {
			return top, true
		}
		h.Set(item, top.Key)
	}
	return Entry{}, false
}
