package formula

import (
	"context"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

const (
	// leastKnown is the least chance of a known value. It leaves room to divide by it.
	leastKnown = 1e-200
	// passesPerNode is how many passes over a diagram of the largest size an order may
	// take to evaluate, which cannot be interrupted.
	passesPerNode = 64
)

// values checks outcomes, and returns what is known of each variable.
func (c *checked) values(outcomes []Outcome) ([]diagram.Value, error) {
	values := make([]diagram.Value, c.info.Items)
	for i, o := range outcomes {
		field := fmt.Sprintf("state.outcomes[%d]", i)
		switch v := o.Variable; {
		case v < 0 || v >= len(values):
			return nil, family.Invalid(field+".variable", "%s", family.NoSuch("variable", v, len(values)))
		case values[v] != diagram.Open:
			return nil, family.Invalid(field+".variable", "%s has an outcome already; give each variable one at most", c.info.Describe(v))
		case o.Value && c.Probabilities[v] == 0, !o.Value && c.Probabilities[v] == 1:
			return nil, family.Invalid(field+".value", "%s cannot be %v, since its probability is %v; correct one or the other",
				c.info.Describe(v), o.Value, c.Probabilities[v])
		}
		values[o.Variable] = diagram.ValueOf(o.Value)
	}
	return values, nil
}

func (c *checked) known() diagram.Value {
	if c.KnownValue == nil {
		return diagram.Open
	}
	return diagram.ValueOf(*c.KnownValue)
}

// checkKnown refuses a known value of the given chance, if that is none.
func (c *checked) checkKnown(chance float64, outcomes int) error {
	switch {
	case c.KnownValue == nil || chance >= leastKnown:
		return nil
	case chance > 0:
		return family.Invalid("known_value", "the chance of %v is below %v, too small to work with", *c.KnownValue, leastKnown)
	case outcomes > 0:
		return family.Invalid("known_value", "the formula cannot be %v after these outcomes; one of them, or the known value, is wrong", *c.KnownValue)
	}
	return family.Invalid("known_value", "the formula cannot be %v: the chance of that is 0", *c.KnownValue)
}

// circuit returns the formula over so many variables, each of its own standing for an edge.
func (c *checked) circuit(variables int, edgeOf func(v int) diagram.Edge) *diagram.Circuit {
	circuit, edges := diagram.NewCircuit(variables), make([]diagram.Edge, len(c.Gates))
	for _, g := range c.rising {
		gate := c.Gates[g]
		inputs := make([]diagram.Edge, 0, len(gate.Variables)+len(gate.Gates))
		for _, v := range gate.Variables {
			inputs = append(inputs, edgeOf(int(v)))
		}
		for _, input := range gate.Gates {
			inputs = append(inputs, edges[input])
		}
		if gate.Op == Xor {
			edges[g] = circuit.Xor(inputs).NotIf(gate.Negated)
		} else {
			edges[g] = circuit.AtLeast([...]int{And: len(inputs), Or: 1, AtLeast: gate.Minimum}[gate.Op], inputs).NotIf(gate.Negated)
		}
	}
	circuit.Root = edges[len(edges)-1]
	return circuit
}

// A remainder is the formula over the variables without an outcome, numbered from 0.
type remainder struct {
	*checked
	info                 family.Info
	costs, probabilities []float64
	circuit              *diagram.Circuit
}

// remainder returns the problem of ordering the tests that are not done.
func (c *checked) remainder(ctx context.Context) (*family.Problem, error) {
	values, err := c.values(c.Outcomes)
	if err != nil {
		return nil, err
	}
	r, edges := &remainder{checked: c, info: c.info}, make([]diagram.Edge, len(values))
	view := &family.View{Whole: c.info, Positions: slices.Repeat([]int32{family.Gone}, len(values))}
	for v, value := range values {
		if edges[v] = diagram.True.NotIf(value == diagram.No); value == diagram.Open {
			edges[v], view.Positions[v] = diagram.Variable(len(view.Items)), int32(len(view.Items))
			view.Items = append(view.Items, v)
			r.costs, r.probabilities = append(r.costs, c.Costs[v]), append(r.probabilities, c.Probabilities[v])
		}
	}
	r.info.Items, r.circuit = len(view.Items), c.circuit(len(view.Items), func(v int) diagram.Edge { return edges[v] })
	if len(c.Outcomes) > 0 {
		r.info.Name, r.info.Original = nil, func(v int) string { return c.info.Describe(view.Items[v]) }
	}
	m, err := r.model(ctx)
	if err != nil {
		return nil, err
	} else if len(c.Outcomes) == 0 {
		return family.Wrap(m), nil
	}
	view.Whole.Warnings = m.Info().Warnings
	return family.Viewed(family.Wrap(m), view), nil
}

func (r *remainder) model(ctx context.Context) (family.Model, error) {
	if gates := readOnceGates(r.circuit); gates != nil {
		m, err := newReadOnce(ctx, r.info, r.costs, r.probabilities, gates)
		if err != nil || r.KnownValue == nil {
			return m, err
		}
		return r.newKnownReadOnce(ctx, m)
	}
	f, err := r.compile(ctx)
	switch {
	case err != nil:
		return nil, err
	case f.Root.Constant():
		r.info.TotalWeight = 0
		r.info.Warnings = append(slices.Clip(r.info.Warnings), fmt.Sprintf("the formula is %v whatever the tests show, so none is needed", f.Root == diagram.True))
		return settled{r.info, r.costs}, nil
	case !r.traceable(f):
		return nil, ErrTooLarge
	}
	return f.Model(r.info, r.MaxNodes), nil
}

func (r *remainder) traceable(f *compiled.Formula) bool {
	return int64(len(f.Used))*int64(f.Size()-len(r.costs)) <= passesPerNode*int64(r.MaxNodes)
}

func (r *remainder) compile(ctx context.Context) (*compiled.Formula, error) {
	d, err := diagram.Compile(ctx, r.circuit, r.MaxNodes)
	if err != nil {
		return nil, err
	}
	f := compiled.New(d, r.probabilities, r.costs, r.known())
	return f, r.checkKnown(f.Total, len(r.Outcomes))
}

// readOnceGates returns a circuit as gates, or nil if it is not a read-once formula.
func readOnceGates(c *diagram.Circuit) []Gate {
	uses := c.Uses()
	if c.Root.Constant() || slices.Max(uses) > 1 {
		return nil
	}
	var gates []Gate
	places := make([]uint32, len(c.Nodes))
	add := func(inputs []diagram.Edge) {
		gate := Gate{Op: And}
		for _, e := range inputs {
			switch v := uint32(e.Node() - 1); {
			case e.Node() > c.Variables:
				gates[places[e.Node()]].Negated = e.Negated()
				gate.Gates = append(gate.Gates, places[e.Node()])
			case e.Negated():
				gate.Gates, gates = append(gate.Gates, uint32(len(gates))), append(gates, Gate{Op: And, Variables: []uint32{v}, Negated: true})
			default:
				gate.Variables = append(gate.Variables, v)
			}
		}
		gates = append(gates, gate)
	}
	for id := 1 + c.Variables; id < len(c.Nodes); id++ {
		if uses[id] == 0 {
			continue
		} else if !c.Nodes[id].IsAnd() {
			return nil
		}
		add(c.Nodes[id].Inputs)
		places[id] = uint32(len(gates) - 1)
	}
	add([]diagram.Edge{c.Root})
	return gates
}
