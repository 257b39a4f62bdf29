package formula

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// negligible is the chance of being undecided that counts as none. It leaves room
// to multiply and divide before numbers underflow.
const negligible = 1e-250

// A model is a read-once formula.
type model struct {
	info    family.Info
	costs   []float64
	tested  []outcome // of each variable once tested, negation included; zero if it is not used
	used    []int     // the variables in the formula, in input order
	gates   int       // of the normal form, before they are split into pairs
	tree    *tree
	circuit *circuit
}

func newReadOnce(ctx context.Context, info family.Info, costs, probabilities []float64, gates []Gate) (*model, error) {
	m := &model{info: info, costs: costs}
	if err := m.normalize(ctx, gates, probabilities); err != nil {
		return nil, err
	}
	m.circuit = newCircuit(m.tree)
	return m, nil
}

func (m *model) uses(variable int) bool { return m.tested[variable] != outcome{} }

func (m *model) Info() family.Info { return m.info }

func (m *model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a formula")
	}
	if m.gates <= 1 {
		return family.Plan{Method: "likeliest to decide per cost", Oracle: newSingleGate(m), Theorem: family.Exact}, nil
	}
	return planDensest(ctx, m, hullLimit(len(m.used)))
}

// Trace charges each test with the chance that it is needed, which takes no differences.
func (m *model) Trace(order []int) (family.Trace, error) {
	return m.trace(order, func(root outcome) (undecided, gained float64) {
		if root.unknown < 0.5 {
			return root.unknown, 1 - root.unknown
		}
		return root.unknown, root.no + root.yes
	})
}

// trace is given what an outcome of the root means.
func (m *model) trace(order []int, meaning func(root outcome) (undecided, gained float64)) (family.Trace, error) {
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
			left, now := meaning(r.result())
			undecided, gained = left, max(gained, now)
		}
		t.Spent[i], t.Gained[i] = spent, gained
	}
	return t, nil
}

// charge calls visit with the expected cost of each test of an order, and reports whether the run goes on.
func (m *model) charge(run family.Run, order []int, visit func(place int, charge float64)) bool {
	r := m.circuit.read()
	for place, v := range order {
		visit(place, m.costs[v]*r.result().unknown)
		if !run.Spend(40 + r.set(v, m.tested[v])) {
			return false
		}
	}
	return true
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

func (m *model) Improvers(cores int) []family.Improver {
	prove, improve := func(run family.Run) { m.bound(run, fineGrain) }, m.improve
	switch n := len(m.used); {
	case n <= subsets.MaxEnumerated: // a brief search finds the order, and the proof should have the machine
		return []family.Improver{prove, func(run family.Run) { m.improve(&family.Allowance{Run: run, Work: briefWork}) }}
	case n > mostTwoGrained:
		prove = func(run family.Run) { m.bound(run, largeGrain) }
	default:
		improve = func(run family.Run) {
			if !run.Timed() {
				m.improve(&family.Allowance{Run: run, Work: orderWork})
				m.bound(run, coarseGrain)
			}
			m.improve(run)
		}
	}
	return family.ProveAndImprove[family.Improver](cores, prove, improve)
}

// survey returns the outcome of each node once all is tested, and whether the node
// is faint: whether no tests beneath it can ever gain as much as the given weight.
// If ctx ends, none may be.
func (m *model) survey(ctx context.Context, weight float64) (full []outcome, faint []bool) {
	t := m.tree
	full, faint = make([]outcome, len(t.nodes)), make([]bool, len(t.nodes))
	copy(full, m.tested)
	if t.evaluate(full); ctx.Err() != nil {
		return full, faint
	}
	reach := make([][2]float64, len(t.nodes)) // the most influence that a node can have on the root
	reach[t.root] = [2]float64{1, 1}
	for id := t.root - 1; id >= 0; id-- {
		parent := t.nodes[id].parent
		if parent == none || faint[parent] {
			faint[id] = true
			continue
		}
		passed := 1 - t.nodes[parent].decisive
		reach[id] = reach[parent]
		reach[id][passed] *= full[t.sibling(id)].is(passed)
		faint[id] = reach[id][no]*full[id].no+reach[id][yes]*full[id].yes < weight
	}
	return full, faint
}
