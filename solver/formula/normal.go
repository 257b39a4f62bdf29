package formula

import (
	"context"
	"slices"
)

// normalize sets the model's tree to the normal form, by De Morgan's laws. That has negations
// only on variables, two or more inputs to each gate, and AND and OR in turn on every path.
func (m *model) normalize(ctx context.Context, gates []Gate, probabilities []float64) error {
	type visit struct {
		gate     uint32
		negated  bool  // by the gates above it
		decisive value // of the normal gate that it feeds, or unknown
		closes   bool  // whether it is the end of that gate instead, whose inputs start at the place gate
	}
	var inputs []int32 // of the normal gates that are open
	m.tested, m.tree = make([]outcome, m.info.Items), newTree(m.info.Items)
	for count, stack := 0, []visit{{gate: uint32(len(gates) - 1), decisive: unknown}}; len(stack) > 0; count++ {
		if count%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at := pop(&stack)
		if at.closes {
			inputs, m.gates = append(inputs[:at.gate], m.tree.addWide(at.decisive, inputs[at.gate:])), m.gates+1
			continue
		}
		gate, decisive := &gates[at.gate], no
		negated := at.negated != gate.Negated
		if (gate.Op == Or) != negated {
			decisive = yes
		}
		if len(gate.Variables)+len(gate.Gates) > 1 && at.decisive != decisive {
			at.decisive, stack = decisive, append(stack, visit{gate: uint32(len(inputs)), decisive: decisive, closes: true})
		}
		for _, v := range gate.Variables {
			p := probabilities[v]
			if m.tested[v] = (outcome{no: 1 - p, yes: p}); negated {
				m.tested[v] = outcome{no: p, yes: 1 - p}
			}
			inputs = append(inputs, int32(v))
		}
		for _, input := range slices.Backward(gate.Gates) {
			stack = append(stack, visit{gate: input, negated: negated, decisive: at.decisive})
		}
	}
	m.tree.root, m.used = inputs[0], make([]int, 0, m.info.Items)
	for v := range m.tested {
		if m.uses(v) {
			m.used = append(m.used, v)
		}
	}
	return ctx.Err()
}
