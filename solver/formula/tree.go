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
	height              uint8 // or any number above shallow
}

func (t *tree) isLeaf(id int32) bool { return id < t.variables }

func (t *tree) sibling(id int32) int32 {
	parent := &t.nodes[t.nodes[id].parent]
	return parent.left + parent.right - id
}

// newTree returns so many variables, with room for their gates.
func newTree(variables int) *tree {
	t := &tree{nodes: make([]node, variables, 2*variables), variables: int32(variables)}
	for v := range t.variables {
		t.nodes[v] = node{left: none, right: none, parent: none, lowest: v}
	}
	return t
}

// addWide adds a gate of many inputs as a balanced tree, and overwrites their list. It
// pairs them in order of their lowest variables.
func (t *tree) addWide(decisive value, layer []int32) int32 {
	slices.SortFunc(layer, func(a, b int32) int { return cmp.Compare(t.nodes[a].lowest, t.nodes[b].lowest) })
	for ; len(layer) > 1; layer = layer[:(len(layer)+1)/2] {
		for i := 0; i < len(layer); i += 2 {
			if layer[i/2] = layer[i]; i+1 < len(layer) {
				layer[i/2] = t.add(decisive, layer[i], layer[i+1])
			}
		}
	}
	return layer[0]
}

func (t *tree) add(decisive value, left, right int32) int32 {
	id := int32(len(t.nodes))
	l, r := &t.nodes[left], &t.nodes[right]
	l.parent, r.parent = id, id
	t.nodes = append(t.nodes, node{left, right, none, min(l.lowest, r.lowest), decisive, min(max(l.height, r.height), shallow) + 1})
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
