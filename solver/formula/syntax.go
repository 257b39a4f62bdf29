package formula

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solver/internal/family"
)

// checkEvery is how many cheap steps of set-up pass between looks at the context.
const checkEvery = 1 << 12

// A syntax is a read-once formula as it was written. Its nodes are the variables
// and then the gates.
type syntax struct {
	gates []writtenGate
	root  literal
}

type writtenGate struct {
	op     Op
	inputs []literal
}

// A literal is a node or its negation.
type literal struct {
	node    int32
	negated bool
}

// readGates checks that a list of gates is a read-once tree.
func readGates(ctx context.Context, gates []Gate, info family.Info) (*syntax, error) {
	n, root := info.Items, len(gates)-1
	s := &syntax{gates: make([]writtenGate, len(gates)), root: literal{int32(n + root), gates[root].Negated}}
	users := make([]int, n+len(gates)) // the gate that each node feeds, from 1
	for g, gate := range gates {
		if g%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		invalid := func(part, format string, args ...any) error {
			return family.Invalid(fmt.Sprintf("tree.gates[%d]%s", g, part), format, args...)
		}
		inputs := make([]literal, 0, len(gate.Variables)+len(gate.Gates))
		if gate.Op != And && gate.Op != Or {
			return nil, invalid(".op", "the gate has no known operator; use OP_AND or OP_OR")
		}
		if cap(inputs) == 0 {
			return nil, invalid("", "the gate has no inputs; give it a variable or a gate")
		}
		for i, v := range gate.Variables {
			if int64(v) >= int64(n) {
				return nil, invalid(fmt.Sprintf(".variables[%d]", i), "%s", family.NoSuch("variable", int(v), n))
			}
			if users[v] != 0 {
				return nil, invalid(fmt.Sprintf(".variables[%d]", i),
					"%s is already an input of gate %d; %s", info.Describe(int(v)), users[v]-1, onceOnly)
			}
			users[v], inputs = g+1, append(inputs, literal{node: int32(v)})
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
				return nil, invalid(fmt.Sprintf(".gates[%d]", i), "%s", fault)
			}
			users[n+int(input)], inputs = g+1, append(inputs, literal{int32(n) + int32(input), gates[input].Negated})
		}
		s.gates[g] = writtenGate{gate.Op, inputs}
	}
	return s, checkRooted(users[n:])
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
