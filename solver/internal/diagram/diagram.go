// Package diagram turns a Boolean formula into a decision diagram, and answers by
// passes over it what the formula's chance is, what a set of tests proves, and how
// much each variable matters.
//
// Independent parts of the formula, its modules, get ordered diagrams of their own,
// and each is one condition in the diagram above it.
//
// See Bryant (1986), "Graph-based algorithms for Boolean function manipulation", and
// Rauzy (1993), "New algorithms for fault trees analysis".
package diagram

import "slices"

// A Diagram is a formula as choices between two smaller ones. It does not change.
type Diagram struct {
	Root      Edge
	variables int
	nodes     []node // each after those that it refers to; empty for the constant and the variables
	binate    bool   // whether any node is
}

// A node is high if its condition is true, and else low. Unless it is binate, low implies high.
type node struct {
	condition, high, low Edge
	rank                 int32 // twice the level within its module, plus 1 if it is binate
}

func (n node) isBinate() bool { return n.rank&1 != 0 }

func (n node) marked(binate bool) node {
	if binate {
		n.rank |= 1
	}
	return n
}

func newDiagram(variables int) *Diagram {
	return &Diagram{variables: variables, nodes: make([]node, 1+variables)}
}

func (d *Diagram) add(n node) Edge {
	d.nodes, d.binate = append(d.nodes, n), d.binate || n.isBinate()
	return edgeTo(len(d.nodes) - 1)
}

// Size returns the number of nodes, to which the work of a pass is proportional.
func (d *Diagram) Size() int { return len(d.nodes) }

// Unate reports whether each variable is known to move the formula in one direction only.
func (d *Diagram) Unate() bool { return !d.binate }

// Support returns the variables that the diagram mentions. In one from [Compile] or
// [Diagram.Given] of that, they are just those that can change its value.
func (d *Diagram) Support() []int { return new(Restrictor).Support(nil, d) }

// Sketch returns a diagram of about the circuit's size, in which each input of a gate
// is a condition. It has the circuit's value once all is tested, and never a wrong
// one before, but its chances take the inputs of every gate for independent. It
// returns nil if there would be more than the given number of nodes.
func Sketch(c *Circuit, mostNodes int) *Diagram {
	c = c.coalesced()
	d, places := newDiagram(c.Variables), make([]Edge, len(c.Nodes))
	full := func() bool { return len(d.nodes) > mostNodes }
	for id, gate := range c.Nodes {
		if places[id] = edgeTo(id); id <= c.Variables {
			continue
		}
		inputs := slices.Clone(gate.Inputs)
		for i, e := range inputs {
			inputs[i] = places[e.Node()] ^ e&1
		}
		places[id] = fold(gate.Minimum, inputs, full, func(input, high, low Edge) Edge {
			return d.add(node{condition: input, high: high, low: low}.marked(gate.Minimum == 0))
		})
		if full() {
			return nil
		}
	}
	d.Root = places[c.Root.Node()] ^ c.Root&1
	return d
}

// Lowering reports for each variable of a unate diagram whether its being true speaks against the root.
func (d *Diagram) Lowering() []bool {
	lowers := make([]bool, len(d.nodes))
	lowers[d.Root.Node()] = d.Root.Negated()
	for id := len(d.nodes) - 1; id > d.variables; id-- {
		n := &d.nodes[id]
		for _, e := range [...]Edge{n.condition, n.high, n.low} {
			lowers[e.Node()] = lowers[id] != e.Negated()
		}
	}
	return slices.Clone(lowers[1 : 1+d.variables])
}
