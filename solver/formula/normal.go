package formula

import (
	"context"
	"slices"
)

// A wideGate is a gate of the normal form, which has negations only on variables,
// two or more inputs to each gate, and AND and OR in turn on every path.
type wideGate struct {
	decisive value
	inputs   []int32 // variables, and later gates counted on from the variables
}

// normalize sets the model's normal form, by De Morgan's laws.
func (m *model) normalize(ctx context.Context, gates []Gate, probabilities []float64) error {
	type visit struct {
		gate    uint32
		negated bool // by the gates above it
		user    int  // the wide gate that it feeds, or −1
	}
	n := int32(m.info.Items)
	m.tested = make([]outcome, n)
	feed := func(user int, node int32) {
		if user >= 0 {
			m.gates[user].inputs = append(m.gates[user].inputs, node)
		}
	}
	for count, stack := 0, []visit{{uint32(len(gates) - 1), false, -1}}; len(stack) > 0; count++ {
		if count%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at := pop(&stack)
		gate, decisive := gates[at.gate], no
		negated := at.negated != gate.Negated
		if (gate.Op == Or) != negated {
			decisive = yes
		}
		if len(gate.Variables)+len(gate.Gates) > 1 && (at.user < 0 || m.gates[at.user].decisive != decisive) {
			feed(at.user, n+int32(len(m.gates)))
			at.user, m.gates = len(m.gates), append(m.gates, wideGate{decisive: decisive})
		}
		for _, v := range gate.Variables {
			p := probabilities[v]
			if m.tested[v] = (outcome{no: 1 - p, yes: p}); negated {
				m.tested[v] = outcome{no: p, yes: 1 - p}
			}
			feed(at.user, int32(v))
		}
		for _, input := range slices.Backward(gate.Gates) {
			stack = append(stack, visit{input, negated, at.user})
		}
	}
	for v := range m.tested {
		if m.uses(v) {
			m.used = append(m.used, v)
		}
	}
	return ctx.Err()
}
