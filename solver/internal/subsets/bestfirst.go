package subsets

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// searchMemory caps what one best-first search holds, in bytes.
const searchMemory = 256 << 20

// A Space is a graph of states, each a few words, whose paths from the start to a
// goal include an optimal order.
type Space interface {
	// Expand calls visit for the moves out of a state, and returns the work it did.
	// It may skip a move whose Cost + Rest is at least the budget.
	Expand(state []uint64, budget float64, visit func(Move)) int
}

// A Move leads from one state to another.
type Move struct {
	Label int      // names the move in a path; usually an item
	State []uint64 // read before visit returns
	Cost  float64
	Rest  float64 // a lower bound on the cost from State to a goal
	Goal  bool
}

// BestFirst runs A* from a start that is not a goal. It raises the run's bound as
// it goes, and calls found with the labels of each path to a goal that beats the
// run's cutoff. It returns true once no path is left that could, and false if the
// run ends or the memory is used up.
//
// See Hart, Nilsson and Raphael (1968), "A formal basis for the heuristic
// determination of minimum cost paths".
func BestFirst(run family.Run, space Space, start []uint64, raise func(bound float64), found func(path []int)) bool {
	t := newTree(start)
	open := queue.Heap{{}}
	var (
		parent int32
		bound  float64
		work   int
	)
	visit := func(m Move) {
		work += 4
		cost := t.nodes[parent].cost + m.Cost
		if cost+m.Rest >= run.Cutoff() {
			return
		}
		if m.Goal {
			found(append(t.path(parent), m.Label))
			return
		}
		work += 60
		if id, better := t.reach(m.State, node{cost: cost, parent: parent, label: int32(m.Label)}); better {
			work += 60
			open.Push(queue.Entry{Key: -max(bound, cost+m.Rest), Index: id})
		}
	}
	state := slices.Clone(start)
	for len(open) > 0 && -open[0].Key < run.Cutoff() {
		next := open.Pop()
		if parent, bound = next.Index, -next.Key; t.nodes[parent].expanded {
			continue
		}
		raise(bound)
		if !run.Spend(work+150) || t.bytes()+16*cap(open) > searchMemory*2/3 { // growing a slice takes room too
			return false
		}
		t.nodes[parent].expanded, work = true, 0
		copy(state, t.state(parent))
		expansion := space.Expand(state, run.Cutoff()-t.nodes[parent].cost, visit)
		work += expansion
	}
	return true
}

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
