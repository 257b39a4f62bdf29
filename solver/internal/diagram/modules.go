package diagram

import (
	"encoding/binary"
	"slices"
)

// modules reports for each node beneath the root whether it is a module: whether
// nothing beneath it is reached except through it. Variables are modules.
//
// See Dutuit and Rauzy (1996), "A linear-time algorithm to find modules of fault trees".
func (c *Circuit) modules() []bool {
	type dates struct{ first, left, last int }
	visits, now := make([]dates, len(c.Nodes)), 0
	walk(c.Root.Node(), func(id int) []Edge {
		now++
		if visits[id].last = now; visits[id].first != 0 {
			return nil
		}
		visits[id].first = now
		return c.Nodes[id].Inputs
	}, func(id int) { visits[id].left = now })

	module := make([]bool, len(c.Nodes))
	for id, gate := range c.Nodes {
		own := visits[id]
		module[id] = own.first != 0
		for i := 0; own.first != 0 && i < len(gate.Inputs); i++ {
			below := visits[gate.Inputs[i].Node()] // by now the dates of all that is beneath it too
			module[id] = module[id] && below.first > own.first && below.last <= own.left
			visits[id].first, visits[id].last = min(visits[id].first, below.first), max(visits[id].last, below.last)
		}
	}
	return module
}

// coalesced returns the circuit with each AND that feeds only an AND merged into that.
func (c *Circuit) coalesced() *Circuit {
	uses, merged := c.Uses(), make([]bool, len(c.Nodes))
	for id, gate := range c.Nodes {
		for i := 0; uses[id] > 0 && gate.IsAnd() && i < len(gate.Inputs); i++ {
			input := gate.Inputs[i]
			merged[input.Node()] = input.Node() > c.Variables && !input.Negated() && uses[input.Node()] == 1 && c.Nodes[input.Node()].IsAnd()
		}
	}
	return c.rebuilt(func(to *Circuit, id int, moved func(Edge) Edge) Edge {
		if uses[id] == 0 || merged[id] {
			return False
		}
		var inputs []Edge
		for stack := []Edge{edgeTo(id)}; len(stack) > 0; {
			e := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; e.Node() != id && !merged[e.Node()] {
				inputs = append(inputs, moved(e))
				continue
			}
			for _, input := range slices.Backward(c.Nodes[e.Node()].Inputs) {
				stack = append(stack, input)
			}
		}
		return to.like(c.Nodes[id], inputs)
	})
}

// grouped returns the circuit with a gate of their own for modules that are inputs of
// just the same ANDs. That gate is a module, and one variable of the diagram above it.
func (c *Circuit) grouped() *Circuit {
	module, uses := c.modules(), c.Uses()
	users := make([][]byte, 2*len(c.Nodes)) // of each edge
	for id, gate := range c.Nodes {
		for i := 0; uses[id] > 0 && gate.IsAnd() && i < len(gate.Inputs); i++ {
			users[gate.Inputs[i]] = binary.LittleEndian.AppendUint32(users[gate.Inputs[i]], uint32(id))
		}
	}
	groups := map[string][]Edge{}
	for e, key := range users {
		if node := Edge(e).Node(); module[node] && len(key) == 4*int(uses[node]) {
			groups[string(key)] = append(groups[string(key)], Edge(e))
		} else {
			users[e] = nil
		}
	}
	made := map[Edge]Edge{} // by the first of the group
	return c.rebuilt(func(to *Circuit, id int, moved func(Edge) Edge) Edge {
		if uses[id] == 0 {
			return False
		}
		var inputs []Edge
		for _, e := range c.Nodes[id].Inputs {
			group := groups[string(users[e])]
			if len(group) == 0 {
				inputs = append(inputs, moved(e))
			} else if e == group[0] {
				if _, ok := made[e]; !ok {
					members := make([]Edge, len(group))
					for i, member := range group {
						members[i] = moved(member)
					}
					made[e] = to.AtLeast(len(members), members)
				}
				inputs = append(inputs, made[e])
			}
		}
		return to.like(c.Nodes[id], inputs)
	})
}

// rebuilt returns a circuit in which each gate is what replace makes of it.
func (c *Circuit) rebuilt(replace func(to *Circuit, id int, moved func(Edge) Edge) Edge) *Circuit {
	to, places := NewCircuit(c.Variables), make([]Edge, len(c.Nodes))
	moved := func(e Edge) Edge { return places[e.Node()] ^ e&1 }
	for id := range c.Nodes {
		if places[id] = edgeTo(id); id > c.Variables {
			places[id] = replace(to, id, moved)
		}
	}
	to.Root = moved(c.Root)
	return to
}

// like adds a gate of the same kind as another.
func (c *Circuit) like(gate Gate, inputs []Edge) Edge {
	switch {
	case gate.Minimum == 0:
		return c.Xor(inputs)
	case gate.IsAnd():
		return c.AtLeast(len(inputs), inputs)
	}
	return c.AtLeast(gate.Minimum, inputs)
}
