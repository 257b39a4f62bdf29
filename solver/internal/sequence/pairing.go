package sequence

import "github.com/minsum/minsum/solver/internal/queue"

// pairing holds any number of pairing heaps, which can be joined in constant time.
// A heap is known by its first node, and an empty one is none.
//
// See Fredman, Sedgewick, Sleator and Tarjan (1986), "The pairing heap".
type pairing []pairingNode

type pairingNode struct {
	entry          queue.Entry
	child, sibling int32
}

// place makes a group a heap of its own, in which the densest or the least dense comes first.
func (h pairing) place(node int32, g *group, leastDense bool) {
	entry := queue.Entry{Key: g.density(), Index: g.rank}
	if leastDense {
		entry = queue.Entry{Key: -entry.Key, Index: -entry.Index}
	}
	h[node] = pairingNode{entry, none, none}
}

func (h pairing) meld(a, b int32) int32 {
	if a == none || b == none {
		return max(a, b)
	}
	if h[b].entry.Before(h[a].entry) {
		a, b = b, a
	}
	h[b].sibling, h[a].child = h[a].child, b
	return a
}

// pop returns the heap without its first node.
func (h pairing) pop(top int32) int32 {
	pairs := int32(none)
	for a := h[top].child; a != none; {
		b, rest := h[a].sibling, int32(none)
		if b != none {
			rest = h[b].sibling
		}
		pair := h.meld(a, b)
		h[pair].sibling, pairs, a = pairs, pair, rest
	}
	top = none
	for pairs != none {
		rest := h[pairs].sibling
		top, pairs = h.meld(top, pairs), rest
	}
	return top
}
