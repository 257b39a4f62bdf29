package formula

import (
	"context"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// checkEvery is how many cheap steps of set-up pass between looks at the context.
const checkEvery = 1 << 12

// checkGates checks that the gates lead up to the last without a cycle, and sorts them.
func (c *checked) checkGates(ctx context.Context) error {
	n := c.info.Items
	uses := make([]int32, n+len(c.Gates))
	c.readOnce = true
	for g, gate := range c.Gates {
		if g%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if part, fault := c.faultOf(gate); fault != "" {
			return family.Invalid(fmt.Sprintf("tree.gates[%d]%s", g, part), "%s", fault)
		}
		for _, v := range gate.Variables {
			uses[v]++
		}
		for _, input := range gate.Gates {
			uses[n+int(input)]++
		}
		c.readOnce = c.readOnce && gate.Op <= Or
	}
	c.readOnce = c.readOnce && slices.Max(uses) <= 1
	var unused []int
	for v := range n {
		if uses[v] == 0 {
			unused = append(unused, v)
		}
	}
	c.warnOfUnused(unused)
	return c.sortGates(uses[n:])
}

// faultOf says what is wrong with a gate, if anything, and in which of its fields.
func (c *checked) faultOf(gate Gate) (part, fault string) {
	switch inputs := len(gate.Variables) + len(gate.Gates); {
	case gate.Op < And || gate.Op > Xor:
		return ".op", "the gate has no known operator; use OP_AND, OP_OR, OP_AT_LEAST or OP_XOR"
	case inputs == 0:
		return "", "the gate has no inputs; give it a variable or a gate"
	case gate.Op != AtLeast && gate.Minimum != 0:
		return ".minimum", "only a gate with OP_AT_LEAST has a minimum; remove it or change the operator"
	case gate.Op == AtLeast && (gate.Minimum < 1 || gate.Minimum > inputs):
		return ".minimum", fmt.Sprintf("%d is not from 1 to %d, the number of the gate's inputs", gate.Minimum, inputs)
	}
	for i, v := range gate.Variables {
		if int64(v) >= int64(c.info.Items) {
			return fmt.Sprintf(".variables[%d]", i), family.NoSuch("variable", int(v), c.info.Items)
		}
	}
	for i, input := range gate.Gates {
		if root := len(c.Gates) - 1; int64(input) > int64(root) {
			return fmt.Sprintf(".gates[%d]", i), family.NoSuch("gate", int(input), len(c.Gates))
		} else if int(input) == root {
			return fmt.Sprintf(".gates[%d]", i), fmt.Sprintf("gate %d is the root and cannot be an input; put the top gate last", root)
		}
	}
	return "", ""
}

// sortGates lists each gate once all its users are listed, and reverses that.
func (c *checked) sortGates(uses []int32) error {
	root := len(uses) - 1
	if g := slices.Index(uses, 0); g < root {
		return family.Invalid(fmt.Sprintf("tree.gates[%d]", g),
			"the gate is not an input of any gate, and only the last is the root; connect it or remove it")
	}
	c.rising = append(make([]int32, 0, len(uses)), int32(root))
	for i := 0; i < len(c.rising); i++ {
		for _, input := range c.Gates[c.rising[i]].Gates {
			if uses[input]--; uses[input] == 0 {
				c.rising = append(c.rising, int32(input))
			}
		}
	}
	if slices.Reverse(c.rising); len(c.rising) == len(uses) {
		return nil
	}
	// Each gate that is left has a user that is left, so going up ends in a cycle.
	users, g := make([]int, len(uses)), slices.IndexFunc(uses, func(n int32) bool { return n > 0 })
	for user, gate := range c.Gates {
		for i := 0; uses[user] > 0 && i < len(gate.Gates); i++ {
			users[gate.Gates[i]] = user
		}
	}
	for ; uses[g] > 0; g = users[g] {
		uses[g] = 0
	}
	return family.Invalid(fmt.Sprintf("tree.gates[%d]", g), "the gate depends on itself; break the cycle")
}
