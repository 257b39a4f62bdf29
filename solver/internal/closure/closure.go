// Package closure finds the most valuable set of nodes that holds whatever its
// members require, by a maximum flow in whole numbers.
//
// A node's value is its supply. Supply flows without limit along each requirement
// toward the nodes in deficit, and the nodes that can no longer reach one are the
// greatest best set. Since any flow is a valid start, the flow of one solve is
// kept for the next.
//
// See Picard (1976), "Maximal closure of a graph and applications to combinatorial
// problems", and Goldberg and Tarjan (1988), "A new approach to the maximum-flow problem".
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

// meterInterval is the work between two calls of a meter.
const meterInterval = 50_000

// A Network is a fixed graph of requirements, any part of which can be solved.
type Network struct {
	requires lists.Lists // arcs are numbered by their place here
	into     lists.Lists // for each node, pairs of an arc's tail and number
	flow     []int64
	excess   []int64
	label    []int32 // at most the distance to a deficit
	part     []int32 // the nodes of the last solve
	queue    []int32
	tarjan   tarjan
}

// New returns the network in which each node requires those on its list.
func New(requires lists.Lists) *Network {
	n := requires.Len()
	return &Network{
		requires: requires, flow: make([]int64, requires.Total()), excess: make([]int64, n),
		label: slices.Repeat([]int32{outside}, n),
		into: lists.Group(n, func(add func(list, value int)) {
			for tail := range n {
				for i, head := range requires.Of(tail) {
					add(int(head), tail)
					add(int(head), requires.Start(tail)+i)
				}
			}
		}),
	}
}

// Solve finds the best closed subset of some nodes, ignoring the requirements that
// lead to others. It starts from the present flow times rescale. It reports its
// work to spend, and returns false, unfinished, as soon as spend does.
func (n *Network) Solve(nodes []int32, value func(node int32) int64, rescale float64, spend family.Meter) bool {
	n.focus(nodes)
	if !n.load(value, rescale) {
		n.load(value, 0)
	}
	for {
		size, going := n.relabel(spend)
		if !going {
			return false
		}
		if len(n.queue) == 0 {
			return true
		}
		if !n.discharge(size, spend) {
			return false
		}
	}
}

// Chosen reports whether a node of the last solve is in its greatest best set.
func (n *Network) Chosen(node int32) bool { return n.label[node] == stranded }

// Surplus returns the value of the last solve's best set, or an upper bound on it
// if that solve was not finished.
func (n *Network) Surplus() int64 {
	var sum int64
	for _, v := range n.part {
		sum += max(n.excess[v], 0)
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

// load sets each node's excess, unless the rescaled flow might overflow it.
func (n *Network) load(value func(int32) int64, rescale float64) bool {
	for _, v := range n.part {
		n.excess[v] = value(v)
	}
	for _, v := range n.part {
		flow := n.flow[n.requires.Start(int(v)):]
		for i, u := range n.requires.Of(int(v)) {
			if flow[i] == 0 || n.label[u] == outside {
				continue
			}
			flow[i] = int64(min(float64(flow[i])*rescale, Limit))
			n.excess[v] -= flow[i]
			if n.excess[u] += flow[i]; n.excess[u] > 8*Limit || n.excess[v] < -8*Limit {
				return false
			}
		}
	}
	total := 0.0
	for _, v := range n.part {
		total += math.Abs(float64(n.excess[v]))
	}
	return total <= 8*Limit
}

// relabel is the global relabelling. It sets every label to the true distance, and queues
// the nodes with an excess that can still move, farthest first. It returns how much it searched.
func (n *Network) relabel(spend family.Meter) (size int, going bool) {
	found := n.queue[:0]
	for _, v := range n.part {
		if n.label[v] = stranded; n.excess[v] < 0 {
			n.label[v], found = 0, append(found, v)
		}
	}
	size, reported := len(n.part), 0
	for i := 0; i < len(found); i++ {
		v := int(found[i])
		next, into, flow := n.label[v]+1, n.into.Of(v), n.flow[n.requires.Start(v):]
		for j := 0; j < len(into); j += 2 {
			if u := into[j]; n.label[u] == stranded {
				n.label[u], found = next, append(found, u)
			}
		}
		requires := n.requires.Of(v)
		for j, u := range requires {
			if flow[j] > 0 && n.label[u] == stranded {
				n.label[u], found = next, append(found, u)
			}
		}
		if size += 4 + len(into)/2 + len(requires); size > reported+meterInterval {
			if !spend(2 * (size - reported)) {
				return size, false
			}
			reported = size
		}
	}
	n.queue = slices.DeleteFunc(found, func(v int32) bool { return n.excess[v] <= 0 })
	slices.Reverse(n.queue)
	return size, spend(2 * (size - reported))
}

// discharge pushes excess toward the deficits, first in first out, until the
// labels have grown so stale that a fresh search is cheaper.
func (n *Network) discharge(budget int, spend family.Meter) bool {
	work, reported := 0, 0
	for i := 0; i < len(n.queue) && work < 2*budget; i++ {
		if work += n.drain(n.queue[i]); work > reported+meterInterval {
			if !spend(3 * (work - reported)) {
				return false
			}
			reported = work
		}
	}
	return spend(3 * (work - reported))
}

// drain pushes a node's excess to its lowest neighbours and returns the work done.
func (n *Network) drain(v int32) (work int) {
	requires, into := n.requires.Of(int(v)), n.into.Of(int(v))
	for n.excess[v] > 0 {
		work += 4 + len(requires) + len(into)/2
		// Undoing a flow comes first: it keeps the flow sparse.
		lowest, forward := int32(stranded), -1
		for j := 0; j < len(into); j += 2 {
			u, flow := into[j], &n.flow[into[j+1]]
			if n.label[u] >= lowest && n.label[u] >= n.label[v] || *flow == 0 {
				continue
			}
			if n.label[u] >= n.label[v] {
				lowest = n.label[u]
				continue
			}
			amount := min(*flow, n.excess[v])
			*flow -= amount
			if n.move(v, u, amount); n.excess[v] == 0 {
				return work
			}
		}
		for j, u := range requires {
			if n.label[u] < lowest || n.label[u] == lowest && forward >= 0 && n.excess[u] < n.excess[requires[forward]] {
				lowest, forward = n.label[u], j
			}
		}
		if int(lowest) >= len(n.part) {
			n.label[v] = stranded
			return work
		}
		if n.label[v] = max(n.label[v], lowest+1); forward >= 0 {
			n.flow[n.requires.Start(int(v))+forward] += n.excess[v]
			n.move(v, requires[forward], n.excess[v])
		}
	}
	return work
}

func (n *Network) move(from, to int32, amount int64) {
	n.excess[from] -= amount
	if n.excess[to] <= 0 && n.excess[to]+amount > 0 {
		n.queue = append(n.queue, to)
	}
	n.excess[to] += amount
}
