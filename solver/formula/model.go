package formula

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// negligible is the chance of being undecided that counts as none. It leaves room
// to multiply and divide before numbers underflow.
const negligible = 1e-250

// A model is a valid formula.
type model struct {
	info    family.Info
	costs   []float64
	tested  []outcome  // of each variable once tested, negation included; zero if it is not used
	used    []int      // the variables in the formula, in input order
	gates   []wideGate // the root first; none if the formula is a single variable
	tree    *tree
	circuit *circuit
}

func (m *model) uses(variable int) bool { return m.tested[variable] != outcome{} }

func (m *model) Info() family.Info { return m.info }

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a formula")
	}
	if len(m.gates) <= 1 {
		return family.Plan{Method: "likeliest to decide per cost", Oracle: newSingleGate(m), Theorem: family.Exact}, nil
	}
	return planDensest(ctx, m, hullLimit(len(m.used)))
}

// Trace charges each test with the chance that it is needed, which takes no differences.
func (m *model) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, m.info); err != nil {
		return family.Trace{}, err
	}
	t := family.Trace{Order: order, Spent: make([]float64, len(order)), Gained: make([]float64, len(order))}
	r := m.circuit.read()
	spent, gained, undecided := 0.0, 0.0, 1.0
	for i, v := range order {
		spent += m.costs[v]
		t.Objective += m.costs[v] * undecided
		if undecided > 0 && m.uses(v) {
			r.set(v, m.tested[v])
			root := r.result()
			if undecided = root.unknown; undecided < 0.5 {
				gained = max(gained, 1-undecided)
			} else {
				gained = max(gained, root.no+root.yes)
			}
		}
		t.Spent[i], t.Gained[i] = spent, gained
	}
	return t, nil
}

func (m *model) Complete(prefix []int) []int {
	order := family.AppendRest(prefix, m.info.Items)
	rest := order[len(prefix):len(prefix)]
	var unused []int
	for _, v := range order[len(prefix):] {
		if m.uses(v) {
			rest = append(rest, v)
		} else {
			unused = append(unused, v)
		}
	}
	copy(order[len(prefix)+len(rest):], unused)
	return order
}

// leftover returns the block that ends a chain once the formula is decided.
func (m *model) leftover(chosen []int) family.Block {
	block := family.Leftover(chosen, m.costs)
	block.Items = m.Complete(chosen)[len(chosen):]
	return block
}

func (m *model) Workers(cores int) []family.Worker {
	return append([]family.Worker{m.bound}, slices.Repeat([]family.Worker{m.improve}, max(1, cores-1))...)
}
