package setfunc

import (
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Feasible is a family of sets of items that holds the empty and the full set, or
// the dual of one.
type Feasible struct {
	graph   *dag.Graph // without arcs if the members are listed
	members bitset.Set // indexed like a [Table]; nil if the graph decides
	rank    []int32    // each item's place in an order that puts it after all its predecessors
	dual    bool
}

// Respecting returns the sets in which no item waits for another.
func Respecting(graph *dag.Graph) Feasible {
	strict := *graph
	strict.Any = false
	rank := make([]int32, graph.Len())
	for i, item := range strict.Complete(nil) {
		rank[item] = int32(i)
	}
	return Feasible{graph: graph, rank: rank}
}

// Listing returns the family of the given members, which are sets of n items.
func Listing(members bitset.Set, n int) Feasible {
	f := Respecting(dag.FromSuccessors(lists.Group(n, func(func(int, int)) {})))
	f.members = members
	return f
}

// Dual returns the family of the complements.
func (f Feasible) Dual() Feasible {
	f.dual = !f.dual
	return f
}

// Listed reports whether the family was given by its members. If not, any two
// nested members are joined by members that grow one item at a time.
func (f Feasible) Listed() bool { return f.members != nil }

// All reports whether the family is known to hold every set.
func (f Feasible) All() bool { return !f.Listed() && f.graph.Arcs() == 0 }

// Ideals reports whether the members are the sets that hold all the items that
// [Feasible.Arcs] puts before their own.
func (f Feasible) Ideals() bool { return !f.Listed() && !f.graph.Any }

// Arcs returns the items before and after each item, from this family's end.
func (f Feasible) Arcs() (before, after lists.Lists) {
	if f.dual {
		return f.graph.Successors, f.graph.Predecessors
	}
	return f.graph.Predecessors, f.graph.Successors
}

// Graph returns the precedence from this family's end. The members must be ideals, or the family no dual.
func (f Feasible) Graph() *dag.Graph {
	if f.dual {
		return dag.FromSuccessors(f.graph.Predecessors)
	}
	return f.graph
}

// Arrange sorts the items that lead from one member to a larger one into an order
// that the precedence allows. It is close to input order, or for a dual to its reverse.
func (f Feasible) Arrange(items []int) {
	slices.SortFunc(items, func(a, b int) int { return int(f.rank[a] - f.rank[b]) })
	if f.dual {
		slices.Reverse(items)
	}
}

// Order returns all the items, arranged.
func (f Feasible) Order() []int {
	order := make([]int, len(f.rank))
	for item, place := range f.rank {
		order[place] = item
	}
	if f.dual {
		slices.Reverse(order)
	}
	return order
}

// ClosedUnderUnion reports whether the union of any two members is one. Beyond
// [MaxTabulated] items it may answer false where it cannot tell.
func (f Feasible) ClosedUnderUnion() bool {
	if f.Ideals() || !f.Listed() && !f.dual {
		return true
	}
	return len(f.rank) <= MaxTabulated && closedUnderUnion(f.Tabulate(), len(f.rank))
}

// Tabulate returns the members, indexed like a [Table].
func (f Feasible) Tabulate() bitset.Set {
	n := len(f.rank)
	if f.All() {
		return bitset.Full(1 << n)
	}
	// In the Gray code each set differs from the last in one item.
	members, tracker := bitset.New(1<<n), f.Tracker()
	members.Add(0)
	for i := uint(1); i < 1<<n; i++ {
		if tracker.Flip(bits.TrailingZeros(i)); tracker.Feasible() {
			members.Add(int(i ^ i>>1))
		}
	}
	return members
}

// A Tracker follows a set of items, at first empty, and knows whether it is a member.
type Tracker struct {
	arcs    *dag.Tracker // at the set or, for a dual, at its complement
	members bitset.Set
	index   int // of that set among the members, if they are listed
}

// Tracker returns a tracker of the empty set.
func (f Feasible) Tracker() *Tracker {
	t := &Tracker{arcs: f.graph.NewTracker(), members: f.members}
	if f.dual {
		for item := range f.rank {
			t.Flip(item)
		}
	}
	return t
}

// Flip adds an absent item or removes a present one, and returns the work done.
func (t *Tracker) Flip(item int) int {
	if t.members != nil {
		t.index ^= 1 << item
	}
	if t.arcs.Has(item) {
		return t.arcs.Remove(item)
	}
	return t.arcs.Add(item)
}

// Feasible reports whether the set is a member.
func (t *Tracker) Feasible() bool {
	return t.arcs.Feasible() && (t.members == nil || t.members.Has(t.index))
}
