// Package faulttree reads fault trees as formulas.
package faulttree

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A node is a gate, a basic event or a constant of a fault tree.
type node struct {
	name, label string
	line        int
	nested      bool // it is a formula within a gate, whose name it has

	op      minsumv1.Op // unspecified unless it is a gate
	minimum int
	negated bool
	inputs  []*node

	probability func() (float64, error) // of an event; called only if no table gives one
	constant    *bool

	users    int // that are beneath the top and not yet listed
	reached  bool
	position uint32
}

func (n *node) isGate() bool { return n.op != minsumv1.Op_OP_UNSPECIFIED }

func (n *node) title() string {
	if n.nested {
		return ""
	}
	return cmp.Or(n.label, n.name)
}

// beneath marks all that the top depends on, and returns the gates, each after its inputs.
func beneath(src *source.File, top *node) ([]*node, error) {
	if !top.isGate() {
		top = &node{name: top.name, line: top.line, nested: true, op: minsumv1.Op_OP_OR, inputs: []*node{top}}
	}
	top.reached = true
	reached := []*node{top}
	for i := 0; i < len(reached); i++ {
		for _, input := range reached[i].inputs {
			if input.users++; !input.reached {
				input.reached, reached = true, append(reached, input)
			}
		}
	}
	var gates []*node
	if top.users == 0 {
		gates = append(gates, top)
	}
	for i := 0; i < len(gates); i++ {
		for _, input := range gates[i].inputs {
			if input.users--; input.users == 0 && input.isGate() {
				gates = append(gates, input)
			}
		}
	}
	if reached = slices.DeleteFunc(reached, func(n *node) bool { return n.users == 0 }); len(reached) > 0 {
		return nil, cycleAmong(src, reached)
	}
	slices.Reverse(gates)
	return gates, nil
}

// cycleAmong names a cycle among nodes that all have a user among them.
func cycleAmong(src *source.File, nodes []*node) error {
	users := map[*node]*node{}
	for _, user := range nodes {
		for _, input := range user.inputs {
			users[input] = user
		}
	}
	start := nodes[0]
	for range nodes {
		start = users[start]
	}
	names := []string{start.name}
	for n := users[start]; n != start; n = users[n] {
		names = append(names, n.name)
	}
	slices.Reverse(names[1:])
	return src.Errorf(start.line, "%s depends on itself, through %s", wording.Quote(start.name), wording.Some(slices.Compact(names)))
}

// fold takes the constants out of a gate's inputs, which may make it one.
func (n *node) fold() {
	holding := 0
	for _, input := range n.inputs {
		if input.constant != nil && *input.constant {
			holding++
		}
	}
	needed := map[minsumv1.Op]int{minsumv1.Op_OP_AND: len(n.inputs), minsumv1.Op_OP_OR: 1, minsumv1.Op_OP_AT_LEAST: n.minimum}[n.op] - holding
	n.inputs = slices.DeleteFunc(n.inputs, func(input *node) bool { return input.constant != nil })
	switch {
	case n.op == minsumv1.Op_OP_XOR:
		if n.negated = n.negated != (holding%2 == 1); len(n.inputs) == 0 {
			n.constant = new(n.negated)
		}
	case needed <= 0 || needed > len(n.inputs):
		n.constant = new((needed <= 0) != n.negated)
	case n.op == minsumv1.Op_OP_AT_LEAST:
		n.minimum = needed
	}
}

// formula returns the problem of some gates from beneath, whose variables are the given
// events. The table of events may be nil.
func formula(src, table *source.File, gates, events []*node) (*minsumv1.Problem, error) {
	for _, gate := range gates {
		gate.fold()
		gate.reached = false
	}
	top := gates[len(gates)-1]
	if top.constant != nil {
		return nil, src.Errorf(top.line, "the top event %s is %v whatever the basic events are, so there is nothing to test", wording.Quote(top.name), *top.constant)
	}
	top.reached = true
	for _, gate := range slices.Backward(gates) {
		for i := 0; gate.reached && i < len(gate.inputs); i++ {
			gate.inputs[i].reached = true
		}
	}

	tree := &minsumv1.GateTree{}
	f := &minsumv1.FormulaProblem{Formula: &minsumv1.FormulaProblem_Tree{Tree: tree}}
	for i, event := range events {
		event.position, f.Variables = uint32(i), append(f.Variables, &minsumv1.FormulaProblem_Variable{Name: event.name})
		src.Outcome.VariableLabels = append(src.Outcome.VariableLabels, event.label)
	}
	for _, n := range gates {
		if !n.reached {
			continue
		}
		gate := &minsumv1.GateTree_Gate{Op: n.op, Minimum: uint32(n.minimum), Negated: n.negated}
		for _, input := range n.inputs {
			if input.isGate() {
				gate.Gates = append(gate.Gates, input.position)
			} else {
				gate.Variables = append(gate.Variables, input.position)
			}
		}
		n.position, tree.Gates = uint32(len(tree.Gates)), append(tree.Gates, gate)
		src.Outcome.GateTitles = append(src.Outcome.GateTitles, n.title())
	}

	if err := readEvents(src, table, f); err != nil {
		return nil, err
	}
	for i, variable := range f.GetVariables() {
		if variable.Probability != nil {
			continue
		}
		p, err := events[i].probability()
		if variable.Probability = &p; err != nil {
			return nil, err
		}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: f}}, nil
}

// unknownProbability is that of an event for which the file has none.
func unknownProbability(src *source.File, event *node) func() (float64, error) {
	return func() (float64, error) {
		return 0, src.Errorf(event.line, "%s has no probability; give it one in the file, or in a table with --events", wording.Quote(event.name))
	}
}

// A mission hands out the mission time, and knows whether anything has asked for it.
type mission struct {
	src  *source.File
	used bool
}

func (m *mission) time(file *source.File, line int, needer string) (float64, error) {
	if m.used = true; m.src.Options.MissionTime == nil {
		return 0, file.Errorf(line, "%s has a failure rate; turn it into a probability with --mission-time, in the rate's unit of time", wording.Quote(needer))
	}
	return *m.src.Options.MissionTime, nil
}

func (m *mission) warnIfUnused() {
	if m.src.Options.MissionTime != nil && !m.used {
		m.src.Warnf(0, "--mission-time changes nothing, since no probability here depends on it")
	}
}
