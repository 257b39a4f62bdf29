package formula

import (
	"cmp"
	"slices"
)

// none stands for a node that does not exist.
const none = -1

// A tree is the normal form with two inputs to each gate. Its nodes are the
// variables and then the gates, each after its inputs.
type tree struct {
	nodes     []node
	variables int32
	root      int32
}

type node struct {
	left, right, parent int32
	lowest              int32 // the lowest variable beneath it
	decisive            value
}

func (t *tree) isLeaf(id int32) bool { return id < t.variables }

func (t *tree) sibling(id int32) int32 {
	parent := &t.nodes[t.nodes[id].parent]
	return parent.left + parent.right - id
}

// newTree splits each wide gate into a balanced tree. It pairs the inputs in
// order of their lowest variables.
func (m *model) newTree() *tree {
	n := int32(m.info.Items)
	t := &tree{nodes: make([]node, n, int(n)+len(m.used)), variables: n, root: int32(m.used[0])}
	for v := range n {
		t.nodes[v] = node{left: none, right: none, parent: none, lowest: v}
	}
	tops := make([]int32, len(m.gates))
	var layer []int32
	for g, gate := range slices.Backward(m.gates) {
		layer = layer[:0]
		for _, input := range gate.inputs {
			if input >= n {
				input = tops[input-n]
			}
			layer = append(layer, input)
		}
		slices.SortFunc(layer, func(a, b int32) int { return cmp.Compare(t.nodes[a].lowest, t.nodes[b].lowest) })
		for len(layer) > 1 {
			next := layer[:0]
			for pair := range slices.Chunk(layer, 2) {
				if len(pair) == 2 {
					pair[0] = t.add(gate.decisive, pair[0], pair[1])
				}
				next = append(next, pair[0])
			}
			layer = next
		}
		tops[g], t.root = layer[0], layer[0]
	}
	return t
}

func (t *tree) add(decisive value, left, right int32) int32 {
	id := int32(len(t.nodes))
	t.nodes[left].parent, t.nodes[right].parent = id, id
	t.nodes = append(t.nodes, node{left, right, none, min(t.nodes[left].lowest, t.nodes[right].lowest), decisive})
	return id
}

// evaluate sets the outcomes of the gates from those of the variables, and returns the root's.
func (t *tree) evaluate(outcomes []outcome) outcome {
	for id := int(t.variables); id < len(t.nodes); id++ {
		gate := &t.nodes[id]
		outcomes[id] = join(gate.decisive, outcomes[gate.left], outcomes[gate.right])
	}
	return outcomes[t.root]
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
