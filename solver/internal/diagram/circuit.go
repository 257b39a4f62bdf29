package diagram

import "slices"

// An Edge is a node of a circuit or a diagram, perhaps negated. Node 0 is the
// constant, and the variables follow it.
type Edge uint32

// The constants.
const (
	True Edge = iota
	False
)

// Variable returns the edge that is true if a variable is.
func Variable(v int) Edge { return edgeTo(v + 1) }

func edgeTo(node int) Edge { return Edge(node) << 1 }

// Not returns the negation.
func (e Edge) Not() Edge { return e ^ 1 }

// NotIf returns the negation if asked.
func (e Edge) NotIf(negated bool) Edge {
	if negated {
		return e ^ 1
	}
	return e
}

// Node returns the position of the node.
func (e Edge) Node() int { return int(e >> 1) }

// Negated reports whether the edge inverts its node.
func (e Edge) Negated() bool { return e&1 != 0 }

// Constant reports whether the edge is True or False.
func (e Edge) Constant() bool { return e <= False }

// A Gate is true if Minimum or more of its inputs are or, if that is 0, an odd number.
type Gate struct {
	Minimum int
	Inputs  []Edge
}

// IsAnd reports whether the gate needs all of its inputs.
func (g Gate) IsAnd() bool { return g.Minimum == len(g.Inputs) }

// A Circuit is a formula as a graph of gates. Its methods fold constants, and write
// an OR as a negated AND.
type Circuit struct {
	Variables int
	Nodes     []Gate // each after its inputs; empty for the constant and the variables
	Root      Edge
}

// NewCircuit returns a circuit without gates.
func NewCircuit(variables int) *Circuit {
	return &Circuit{Variables: variables, Nodes: make([]Gate, 1+variables)}
}

func (c *Circuit) add(minimum int, inputs []Edge) Edge {
	c.Nodes = append(c.Nodes, Gate{minimum, inputs})
	return edgeTo(len(c.Nodes) - 1)
}

// AtLeast adds a gate that is true if k or more inputs are. It keeps the slice.
func (c *Circuit) AtLeast(k int, inputs []Edge) Edge {
	inputs, holding := withoutConstants(inputs)
	switch k -= holding; {
	case k <= 0:
		return True
	case k > len(inputs):
		return False
	case k == len(inputs):
		return c.and(inputs)
	case k > 1:
		return c.add(k, inputs)
	}
	for i := range inputs {
		inputs[i] ^= 1
	}
	return c.and(inputs).Not()
}

// Xor adds a gate that is true if an odd number of inputs are. It keeps the slice.
func (c *Circuit) Xor(inputs []Edge) Edge {
	inputs, holding := withoutConstants(inputs)
	switch len(inputs) {
	case 0:
		return False.NotIf(holding%2 == 1)
	case 1:
		return inputs[0].NotIf(holding%2 == 1)
	}
	return c.add(0, inputs).NotIf(holding%2 == 1)
}

func (c *Circuit) and(inputs []Edge) Edge {
	seen := make(map[Edge]bool, len(inputs))
	inputs = slices.DeleteFunc(inputs, func(e Edge) (repeated bool) {
		repeated, seen[e] = seen[e], true
		return repeated
	})
	switch {
	case slices.ContainsFunc(inputs, func(e Edge) bool { return seen[e.Not()] }):
		return False
	case len(inputs) == 1:
		return inputs[0]
	}
	return c.add(len(inputs), inputs)
}

func withoutConstants(inputs []Edge) (rest []Edge, holding int) {
	for _, e := range inputs {
		if e == True {
			holding++
		}
	}
	return slices.DeleteFunc(inputs, Edge.Constant), holding
}

// Uses counts how often each node is an input beneath the root, which counts once itself.
func (c *Circuit) Uses() []int32 {
	uses := make([]int32, len(c.Nodes))
	uses[c.Root.Node()] = 1
	for id, gate := range slices.Backward(c.Nodes) {
		for i := 0; uses[id] > 0 && i < len(gate.Inputs); i++ {
			uses[gate.Inputs[i].Node()]++
		}
	}
	return uses
}

// A polarity is the set of ways in which a node can move the root.
type polarity uint8

const (
	raises polarity = 1 << iota
	lowers
	binate = raises | lowers
)

func (p polarity) through(e Edge) polarity {
	if e.Negated() {
		return p>>1 | p&raises<<1
	}
	return p
}

// walk goes depth first from a node, without recursion. It calls arrive at the end of
// every edge that it follows, which returns the inputs to follow from there, and
// leave once they are done.
func walk(root int, arrive func(node int) []Edge, leave func(node int)) {
	type frame struct {
		node int
		rest []Edge
	}
	for stack := []frame{{root, arrive(root)}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.rest) == 0 {
			leave(top.node)
			stack = stack[:len(stack)-1]
			continue
		}
		next := top.rest[0].Node()
		top.rest = top.rest[1:]
		if inputs := arrive(next); len(inputs) > 0 {
			stack = append(stack, frame{next, inputs})
		}
	}
}
