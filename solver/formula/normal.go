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

// normalize sets the model's normal form.
func (m *model) normalize(ctx context.Context, s *syntax, probabilities []float64) error {
	type visit struct {
		literal
		user int // the wide gate that it feeds, or −1
	}
	n := int32(m.info.Items)
	m.tested = make([]outcome, n)
	feed := func(user int, node int32) {
		if user >= 0 {
			m.gates[user].inputs = append(m.gates[user].inputs, node)
		}
	}
	for count, stack := 0, []visit{{s.root, -1}}; len(stack) > 0; count++ {
		if count%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at := pop(&stack)
		if at.node < n {
			p := probabilities[at.node]
			if m.tested[at.node] = (outcome{no: 1 - p, yes: p}); at.negated {
				m.tested[at.node] = outcome{no: p, yes: 1 - p}
			}
			feed(at.user, at.node)
			continue
		}
		gate, decisive := s.gates[at.node-n], no
		if (gate.op == Or) != at.negated {
			decisive = yes
		}
		if len(gate.inputs) > 1 && (at.user < 0 || m.gates[at.user].decisive != decisive) {
			feed(at.user, n+int32(len(m.gates)))
			at.user, m.gates = len(m.gates), append(m.gates, wideGate{decisive: decisive})
		}
		for _, input := range slices.Backward(gate.inputs) {
			stack = append(stack, visit{literal{input.node, input.negated != at.negated}, at.user})
		}
	}
	for v := range m.tested {
		if m.uses(v) {
			m.used = append(m.used, v)
		}
	}
	return nil
}
