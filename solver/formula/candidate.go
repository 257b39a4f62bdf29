package formula

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A part is what a set of tests does beneath one node.
type part struct {
	id, choice  int32
	left, right int // the parts of the inputs, or 0
	cost        float64
	gain        [2]float64 // by side, after the node's filter
}

// candidate returns a choice of the root for one side as a block, with its gain on
// both. The block is empty if there is no such choice, or if it spans more than most nodes, or if ctx ends.
func (t *tables) candidate(ctx context.Context, side value, number int32, most int) family.Block {
	if len(t.top(side).choices) <= int(number) {
		return family.Block{}
	}
	var room [2]choice
	parts := t.parts[:0]
	parts = append(parts, part{}, part{id: t.root, choice: number})
	defer func() { t.parts = parts }()
	add := func(id, choice int32) int {
		if choice == 0 {
			return 0
		}
		parts = append(roomy(parts), part{id: id, choice: choice})
		return len(parts) - 1
	}
	for i := 1; i < len(parts); i++ {
		if i > most || i%checkEvery == 0 && ctx.Err() != nil {
			return family.Block{}
		}
		gate, c := t.nodes[parts[i].id], t.sides[side].hull(parts[i].id, &room).choices[parts[i].choice]
		left, right := add(gate.left, c.left), add(gate.right, c.right)
		parts[i].left, parts[i].right, parts[i].cost = left, right, c.cost
	}
	for i, p := range slices.Backward(parts[1:]) {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return family.Block{}
		}
		for s := range unknown {
			var gain float64
			if t.isLeaf(p.id) {
				gain = t.tested[p.id].is(s)
			} else {
				gain = t.coupling(p.id, s).gain(parts[p.left].gain[s], parts[p.right].gain[s])
			}
			parts[i+1].gain[s] = gain * t.filters[p.id].pass
		}
	}
	return family.Block{Items: t.depthFirst(parts), Cost: parts[1].cost, Weight: parts[1].gain[no] + parts[1].gain[yes]}
}

// depthFirst lists the variables of the parts. At each gate it starts with the
// input that is likelier, per cost, to decide it.
func (t *tables) depthFirst(parts []part) []int {
	var variables []int
	for stack := []int{1}; len(stack) > 0; {
		p := parts[pop(&stack)]
		if t.isLeaf(p.id) {
			variables = append(variables, int(p.id))
			continue
		}
		decisive, first, second := t.nodes[p.id].decisive, p.left, p.right
		if a, b := parts[first], parts[second]; b.gain[decisive]*a.cost > a.gain[decisive]*b.cost {
			first, second = second, first
		}
		for _, next := range [...]int{second, first} {
			if next != 0 {
				stack = append(stack, next)
			}
		}
	}
	return variables
}
