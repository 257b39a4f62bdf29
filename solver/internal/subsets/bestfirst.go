package subsets

import (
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
	state, claim := slices.Clone(start), family.Claim(run, "exact search")
	for len(open) > 0 && -open[0].Key < run.Cutoff() {
		next := open.Pop()
		if parent, bound = next.Index, -next.Key; t.nodes[parent].expanded {
			continue
		}
		raise(bound)
		bytes := (t.bytes() + 16*cap(open)) * 3 / 2 // growing a slice takes room too
		if !run.Spend(work+150) || bytes > searchMemory || !claim.Hold(bytes) {
			return false
		}
		t.nodes[parent].expanded, work = true, 0
		copy(state, t.state(parent))
		expansion := space.Expand(state, run.Cutoff()-t.nodes[parent].cost, visit)
		work += expansion
	}
	return true
}
