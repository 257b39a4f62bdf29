// Package closure finds the most valuable set of nodes that holds whatever its
// members require, by a maximum flow in whole numbers.
//
// A node's value is its supply. Supply flows without limit along each requirement
// toward the nodes in deficit, and the nodes that can no longer reach one are the
// greatest best set. The method is pseudoflow, highest label first, and each solve
// starts from the trees of the last. On precedence graphs it is three to ten times as
// fast as push-relabel, since supplies that meet travel on as one.
//
// See Picard (1976), "Maximal closure of a graph and applications to combinatorial
// problems", and Hochbaum (2008), "The pseudoflow algorithm: a new algorithm for the
// maximum-flow problem".
package closure

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Limit is the most that the sizes of the values in one solve may add up to.
const Limit = 1 << 56

// Scale returns the greatest power of two by which values of the given total
// size may be multiplied. Whole values of moderate size thus stay exact.
func Scale(total float64) float64 {
	_, exponent := math.Frexp(total)
	return math.Ldexp(Limit, -max(exponent, -900))
}

const (
	stranded = math.MaxInt32 - 1 // the label of a node that reaches no deficit
	outside  = math.MaxInt32     // and of one that is not part of the solve
)

const (
	meterInterval = 100_000 // the work between two calls of a meter
	// The work of passing a node and an arc, fitted to the time on random DAGs.
	nodeWork, arcWork = 14, 3
)

// A Network is a fixed graph of requirements, any part of which can be solved.
type Network struct {
	requires lists.Lists
	forest   forest
	label    []int32 // at most the distance to a deficit, and at least the parent's
	part     []int32 // the nodes of the last solve
	levels   []level // by label
	top      int32   // no strong root has a higher label
	work     int     // not yet reported
	scratch  []int32
	tarjan   tarjan
}

// A level counts the nodes with one label, and queues the strong roots among them.
type level struct{ nodes, first, last int32 }

// New returns the network in which each node requires those on its list.
func New(requires lists.Lists) *Network {
	n := requires.Len()
	return &Network{
		requires: requires, label: slices.Repeat([]int32{outside}, n), forest: slices.Repeat(forest{{parent: none, child: none}}, n),
	}
}

// Solve finds the best closed subset of some nodes, ignoring the requirements that
// lead to others. It is fastest if nodes come after those that they require. It reports
// its work to spend, and returns false, unfinished, as soon as spend does.
func (n *Network) Solve(nodes []int32, value func(node int32) int64, spend family.Meter) bool {
	n.focus(nodes)
	n.normalise(value)
	for n.work = 3 * nodeWork * len(nodes); n.top >= 0; {
		if n.work > meterInterval {
			if !spend(n.work) {
				return false
			}
			n.work = 0
		}
		root := n.levels[n.top].first
		if root == none {
			n.top--
			continue
		}
		if n.levels[n.top].first = n.forest[root].next; n.top > 0 && n.levels[n.top-1].nodes == 0 {
			n.strand(root)
		} else {
			n.process(root)
		}
	}
	return spend(n.work)
}

// Chosen reports whether a node of the last solve is in its greatest best set.
func (n *Network) Chosen(node int32) bool { return n.label[node] == stranded }

// Surplus returns the value of the last solve's best set, or an upper bound on it
// if that solve was not finished.
func (n *Network) Surplus() int64 {
	var sum int64
	for _, v := range n.part {
		if x := &n.forest[v]; x.parent == none {
			sum += max(x.mass, 0)
		}
	}
	return sum
}

func (n *Network) focus(nodes []int32) {
	for _, v := range n.part {
		n.label[v] = outside
	}
	n.part = append(n.part[:0], nodes...)
	for _, v := range nodes {
		n.label[v] = 0
	}
}

func (n *Network) enqueue(root int32) {
	l := &n.levels[n.label[root]]
	if n.forest[root].next = none; l.first == none {
		l.first = root
	} else {
		n.forest[l.last].next = root
	}
	l.last, n.top = root, max(n.top, n.label[root])
}

// strand retires a strong tree that lies beyond a gap in the labels.
func (n *Network) strand(root int32) {
	n.scratch = n.forest.descend(append(n.scratch[:0], root))
	for _, v := range n.scratch {
		n.levels[n.label[v]].nodes--
		n.label[v] = stranded
	}
	n.work += nodeWork * len(n.scratch)
}

// process searches the nodes of a strong tree that have its root's label, depth first, for
// one that requires a lower node, and merges there. It relabels those that have none.
func (n *Network) process(root int32) {
	f, label := n.forest, n.label[root]
	if int(label)+1 == len(n.levels) {
		n.levels = append(n.levels, level{first: none})
	}
	for v := root; ; {
		x, requires := &f[v], n.requires.Of(int(v))
		n.work += nodeWork + arcWork*(len(requires)-int(x.arc))
		for ; label > 0 && int(x.arc) < len(requires); x.arc++ {
			if u := requires[x.arc]; n.label[u] == label-1 {
				excess := f[root].mass
				f.hang(v, u)
				n.push(root, excess)
				return
			}
		}
		for c := x.child; ; c, v = f[v].next, f[v].parent {
			for c != none && n.label[c] != label {
				c = f[c].next
				n.work += arcWork
			}
			if c != none {
				v = c
				break
			}
			n.label[v], f[v].arc = label+1, 0
			n.levels[label].nodes--
			if n.levels[label+1].nodes++; v == root {
				n.enqueue(root)
				return
			}
		}
	}
}

// push sends an excess from v to its root. Where it would turn a flow round, the
// subtree splits off with what is left over.
func (n *Network) push(v int32, excess int64) {
	for v != none {
		x := &n.forest[v]
		parent, before := x.parent, x.mass
		x.mass += excess
		if parent == none && before < 0 && x.mass >= 0 {
			n.enqueue(v)
		} else if parent != none && x.required && x.mass >= 0 {
			n.forest.detach(v)
			n.enqueue(v)
			excess = -before
		}
		v = parent
		n.work += 2 * nodeWork
	}
}
