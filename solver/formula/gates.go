package formula

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solver/internal/family"
)

// checkEvery is how many cheap steps of set-up pass between looks at the context.
const checkEvery = 1 << 12

// checkGates checks that a list of gates is a read-once tree.
func checkGates(ctx context.Context, gates []Gate, info family.Info) error {
	n, root := info.Items, len(gates)-1
	users := make([]int, n+len(gates)) // the gate that each node feeds, from 1
	for g, gate := range gates {
		if g%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		invalid := func(part, format string, args ...any) error {
			return family.Invalid(fmt.Sprintf("tree.gates[%d]%s", g, part), format, args...)
		}
		if gate.Op != And && gate.Op != Or {
			return invalid(".op", "the gate has no known operator; use OP_AND or OP_OR")
		}
		if len(gate.Variables)+len(gate.Gates) == 0 {
			return invalid("", "the gate has no inputs; give it a variable or a gate")
		}
		for i, v := range gate.Variables {
			if int64(v) >= int64(n) {
				return invalid(fmt.Sprintf(".variables[%d]", i), "%s", family.NoSuch("variable", int(v), n))
			}
			if users[v] != 0 {
				return invalid(fmt.Sprintf(".variables[%d]", i),
					"%s is already an input of gate %d; %s", info.Describe(int(v)), users[v]-1, onceOnly)
			}
			users[v] = g + 1
		}
		for i, input := range gate.Gates {
			var fault string
			switch {
			case int64(input) > int64(root):
				fault = family.NoSuch("gate", int(input), len(gates))
			case int(input) == root:
				fault = fmt.Sprintf("gate %d is the root and cannot be an input; put the top gate last", root)
			case users[n+int(input)] != 0:
				fault = fmt.Sprintf("gate %d is already an input of gate %d; a read-once formula uses each gate once",
					input, users[n+int(input)]-1)
			}
			if fault != "" {
				return invalid(fmt.Sprintf(".gates[%d]", i), "%s", fault)
			}
			users[n+int(input)] = g + 1
		}
	}
	return checkRooted(users[n:])
}

const onceOnly = "a read-once formula uses each variable once"

// checkRooted refuses a gate from which the users, counted from 1, do not lead to the last.
func checkRooted(users []int) error {
	root := len(users) - 1
	walks := make([]int, len(users)) // the first walk to pass each gate, from 1
	for start := range root {
		g := start
		for ; g != root && walks[g] == 0; g = users[g] - 1 {
			if walks[g] = start + 1; users[g] == 0 {
				return family.Invalid(fmt.Sprintf("tree.gates[%d]", g),
					"the gate is not an input of any gate, and only the last is the root; connect it or remove it")
			}
		}
		if walks[g] == start+1 {
			return family.Invalid(fmt.Sprintf("tree.gates[%d]", g),
				"the gate depends on itself; break the cycle, so that the gates form a tree")
		}
	}
	return nil
}
