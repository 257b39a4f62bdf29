package diagram

import (
	"math/bits"
	"slices"
)

// A Value is what is known of a variable.
type Value uint8

// The values.
const (
	Open Value = iota
	Yes
	No
)

// ValueOf returns Yes or No.
func ValueOf(holds bool) Value {
	if holds {
		return Yes
	}
	return No
}

// Given returns the diagram that is left once some variables have values. Equal nodes
// are merged, so that what no longer matters is gone.
func (d *Diagram) Given(values []Value) *Diagram {
	var r Restrictor
	places, to := r.start(d, &Diagram{}), &Diagram{variables: d.variables, nodes: make([]node, 1+d.variables, len(d.nodes))}
	for v, value := range values {
		if value != Open {
			places[v+1] = True.NotIf(value == No)
		}
	}
	slots := make([]Edge, 2<<bits.Len(uint(len(d.nodes))))
	for id := 1 + d.variables; id < len(d.nodes); id++ {
		n, place, gone := d.nodes[id].moved(places)
		if places[id] = place; gone {
			continue
		}
		// One function has one key: neither its condition nor its high edge is negated.
		key, sign := n.canonical()
		for at := hash(key.high, key.low, uint32(key.condition)); ; at++ {
			slot := &slots[at&uint32(len(slots)-1)]
			if *slot == 0 {
				places[id] = to.add(n)
				*slot = places[id]
				break
			}
			if other, otherSign := to.nodes[slot.Node()].canonical(); other == key {
				places[id] = *slot ^ sign ^ otherSign
				break
			}
		}
	}
	to.Root = places[d.Root.Node()] ^ d.Root&1
	r.prune(to)
	to.nodes = slices.Clone(to.nodes)
	return to
}

func (n node) canonical() (key node, sign Edge) {
	if n.condition.Negated() {
		n.condition, n.high, n.low = n.condition.Not(), n.low, n.high
	}
	sign = n.high & 1
	return node{condition: n.condition, high: n.high ^ sign, low: n.low ^ sign}, sign
}

// moved returns a node with its edges in their new places, or else the edge that it has become.
func (n node) moved(places []Edge) (_ node, place Edge, gone bool) {
	n.condition, n.high, n.low = places[n.condition>>1]^n.condition&1, places[n.high>>1]^n.high&1, places[n.low>>1]^n.low&1
	if n.condition == False {
		return n, n.low, true
	}
	return n, n.high, n.condition == True || n.high == n.low
}

// A Restrictor is room for fixing one variable after another. The zero value is ready to use.
type Restrictor struct{ places []Edge }

// Fix overwrites to with what is left of a diagram once a variable has a value. It is
// several times faster than [Diagram.Given], since it merges no nodes. The root is
// still a constant as soon as the value is fixed.
func (r *Restrictor) Fix(to, d *Diagram, variable int, holds bool) {
	places := r.start(d, to)
	places[variable+1] = True.NotIf(!holds)
	nodes := slices.Grow(to.nodes[:0], len(d.nodes))[:1+d.variables]
	for id := 1 + d.variables; id < len(d.nodes); id++ {
		n, place, gone := d.nodes[id].moved(places)
		if !gone {
			place, nodes = edgeTo(len(nodes)), append(nodes, n)
		}
		places[id] = place
	}
	to.nodes, to.Root = nodes, places[d.Root.Node()]^d.Root&1
	r.prune(to)
}

// Support is [Diagram.Support] into the room of a list.
func (r *Restrictor) Support(room []int, d *Diagram) []int {
	mentioned, support := r.reserve(d), room[:0]
	clear(mentioned[:1+d.variables])
	mentioned[d.Root.Node()] = 1
	for i := 1 + d.variables; i < len(d.nodes); i++ {
		n := &d.nodes[i]
		mentioned[n.condition>>1] = 1
	}
	for v := range d.variables {
		if mentioned[v+1] != 0 {
			support = append(support, v)
		}
	}
	return support
}

func (r *Restrictor) reserve(d *Diagram) []Edge {
	r.places = slices.Grow(r.places[:0], len(d.nodes))[:len(d.nodes)]
	return r.places
}

func (r *Restrictor) start(d, to *Diagram) []Edge {
	to.variables = d.variables
	r.reserve(d)
	for id := range 1 + d.variables {
		r.places[id] = edgeTo(id)
	}
	return r.places
}

// prune drops the nodes that the root does not reach.
func (r *Restrictor) prune(d *Diagram) {
	places, first := r.places[:len(d.nodes)], 1+d.variables
	clear(places)
	places[d.Root.Node()] = 1
	for id := len(d.nodes) - 1; id >= first; id-- {
		if n := &d.nodes[id]; places[id] != 0 {
			places[n.condition>>1], places[n.high>>1], places[n.low>>1] = 1, 1, 1
		}
	}
	for id := range first {
		places[id] = edgeTo(id)
	}
	kept, ranks := first, int32(0)
	for id := first; id < len(d.nodes); id++ {
		if places[id] != 0 {
			d.nodes[kept], _, _ = d.nodes[id].moved(places)
			places[id], ranks = edgeTo(kept), ranks|d.nodes[kept].rank
			kept++
		}
	}
	d.nodes, d.Root, d.binate = d.nodes[:kept], places[d.Root.Node()]^d.Root&1, ranks&1 != 0
}
