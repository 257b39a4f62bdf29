package subsets

import (
	"math"
	"slices"
)

// A tree holds the cheapest known path to each state.
type tree struct {
	words  int
	nodes  []node
	states []uint64
	slots  []int32 // an open-addressing table of node numbers, from 1
}

type node struct {
	cost          float64
	parent, label int32
	expanded      bool
}

func newTree(start []uint64) *tree {
	t := &tree{words: len(start), slots: make([]int32, 64)}
	t.reach(start, node{parent: -1})
	return t
}

func (t *tree) bytes() int { return 24*cap(t.nodes) + 8*cap(t.states) + 4*len(t.slots) }

func (t *tree) state(id int32) []uint64 { return t.states[int(id)*t.words:][:t.words] }

// slot returns where a state is, or where it belongs.
func (t *tree) slot(state []uint64) *int32 {
	var hash uint64
	for _, word := range state {
		hash = (hash ^ word) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for at := hash * 0x9e3779b97f4a7c15 >> 32; ; at++ {
		if slot := &t.slots[at&uint64(len(t.slots)-1)]; *slot == 0 || slices.Equal(t.state(*slot-1), state) {
			return slot
		}
	}
}

// reach records a path to a state, and reports whether it is the cheapest so far.
func (t *tree) reach(state []uint64, by node) (int32, bool) {
	slot := t.slot(state)
	if id := *slot - 1; id >= 0 {
		if known := t.nodes[id].cost; by.cost >= known-math.Abs(known)*1e-15 {
			return id, false
		}
		t.nodes[id] = by
		return id, true
	}
	t.nodes, t.states = append(t.nodes, by), append(t.states, state...)
	*slot = int32(len(t.nodes))
	if 2*len(t.nodes) > len(t.slots) {
		t.slots = make([]int32, 2*len(t.slots))
		for id := range int32(len(t.nodes)) {
			*t.slot(t.state(id)) = id + 1
		}
	}
	return int32(len(t.nodes) - 1), true
}

func (t *tree) path(id int32) []int {
	var labels []int
	for ; t.nodes[id].parent >= 0; id = t.nodes[id].parent {
		labels = append(labels, int(t.nodes[id].label))
	}
	slices.Reverse(labels)
	return labels
}
