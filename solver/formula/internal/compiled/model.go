package compiled

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A model is the problem of ordering the tests of a formula.
type model struct {
	*Formula
	info      family.Info
	mostNodes int
	undecided []float64 // after each set of used variables, if they are few
}

// Model returns the problem of ordering the tests. Where it would need more than the
// given number of nodes, its methods return [diagram.ErrTooLarge].
func (f *Formula) Model(info family.Info, mostNodes int) family.Model {
	m := &model{Formula: f, info: info, mostNodes: mostNodes}
	if len(f.Used) <= MostTabulated {
		m.undecided = f.Tabulate().Undecided()
	}
	return m
}

func (m *model) Info() family.Info { return m.info }

// A gauge gives the exact chance that testing goes on after a set of tests.
type gauge struct {
	*model
	prover  *diagram.Prover
	chances diagram.Chances
	set     int // of the first used variables, as bits
	count   int
	last    float64 // the latest reading, or −1 if the set has changed since
	work    int
}

func (m *model) newGauge() *gauge {
	return &gauge{model: m, prover: m.NewProver(m.mostNodes), chances: m.NewChances(), last: 1}
}

// put adds a variable to the set, or takes it out.
func (g *gauge) put(v int, tested bool) {
	i, used := slices.BinarySearch(g.Used, v)
	if !used {
		return
	}
	if g.last = -1; i < bits.UintSize-1 {
		g.set ^= 1 << i
	}
	if tested {
		g.chances.Test(v, g.Probabilities[v], 1)
		g.count++
	} else {
		g.chances.Test(v, 0, 0)
		g.count--
	}
}

func (g *gauge) read(ctx context.Context) (float64, error) {
	switch {
	case g.last >= 0:
	case g.count == len(g.Used):
		g.last = 0
	case g.undecided != nil:
		g.last = min(1, g.undecided[g.set])
	default:
		work, err := g.prover.Prove(ctx, g.chances)
		if g.work += passWork * work; err != nil {
			return 0, err
		}
		g.last = g.Formula.undecided(g.chances)
	}
	return g.last, nil
}

func (m *model) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, m.info); err != nil {
		return family.Trace{}, err
	}
	return m.trace(context.Background(), order, func(int) bool { return true })
}

// trace charges each test with the chance that it is needed.
func (m *model) trace(ctx context.Context, order []int, spend family.Meter) (family.Trace, error) {
	t := family.Trace{Order: order, Spent: make([]float64, len(order)), Gained: make([]float64, len(order))}
	g, spent, undecided := m.newGauge(), 0.0, 1.0
	for i, v := range order {
		spent += m.Costs[v]
		if t.Objective += m.Costs[v] * undecided; undecided > 0 {
			g.put(v, true)
			now, err := g.read(ctx)
			if err == nil && !spend.Pay(&g.work) {
				err = context.Canceled
			}
			if err != nil {
				return family.Trace{}, err
			}
			undecided = min(undecided, now)
		}
		t.Spent[i], t.Gained[i] = spent, 1-undecided
	}
	return t, nil
}

func (m *model) Plan(_ context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a formula")
	}
	o := &oracle{gauge: m.newGauge(), chain: m.newChain(m.Costs, nil, chainWork), undecided: 1}
	return family.Plan{Method: "dense sets of tests, on a decision diagram", Oracle: o, Bound: m.Bound}, nil
}

// An oracle weighs the sets of a chain exactly.
type oracle struct {
	gauge     *gauge
	chain     *chain
	chosen    []int
	undecided float64
}

func (o *oracle) Next(ctx context.Context) (family.Block, error) {
	m, start := o.gauge.model, len(o.chosen)
	o.chain.spend = family.Until(ctx)
	var block family.Block
	for block.Weight == 0 && len(o.chosen) < len(m.Costs) {
		if o.undecided == 0 {
			o.chosen = m.Complete(o.chosen)
			break
		}
		tests := o.chain.next()
		if tests == nil {
			return block, ctx.Err()
		}
		for _, v := range tests {
			o.gauge.put(v, true)
		}
		now, err := o.gauge.read(ctx)
		if err != nil {
			return block, err
		}
		o.chosen, block.Weight, o.undecided = append(o.chosen, tests...), max(0, o.undecided-now), min(o.undecided, now)
	}
	block.Items = o.chosen[start:]
	block.Cost = o.chain.costOf(block.Items)
	return block, nil
}

func (m *model) Improvers(cores int) []family.Improver {
	improve := func(run family.Run) {
		m.Improve(run, func(order []int) bool {
			// Tracing it here first counts the work, and keeps back an order that is too large to trace.
			t, err := m.trace(run.Context(), order, func(work int) bool { return run.Spend(2*work) || !run.Timed() })
			if _, best := run.Best(); t.Objective < best && err == nil || errors.Is(err, context.Canceled) && m.Unate() {
				run.Offer(order)
			}
			return run.Spend(0)
		})
	}
	return family.ProveAndImprove[family.Improver](cores, func(run family.Run) {
		if !m.enumerate(run) {
			m.RaiseBound(run)
			improve(run)
		}
	}, improve)
}

// enumerate finds the best order of a small formula, and reports whether it has.
func (m *model) enumerate(run family.Run) bool {
	n, total := len(m.Used), 0.0
	for _, v := range m.Used {
		total += m.Costs[v]
	}
	// Without the table, chances are differences, whose rounding must not matter.
	_, objective := run.Best()
	if affordable := family.FixedWork / (passWork*m.Size() + 100); m.undecided == nil &&
		(!subsets.Enumerable(run, n) || 1<<n > affordable && !run.Timed() || total > 1e5*objective) {
		return false
	}
	run.Raise(m.Bound())
	e := &enumeration{Run: run, gauge: m.newGauge()}
	return subsets.Enumerate(e, e, n)
}

// An enumeration shows [subsets.Enumerate] the used variables, numbered from 0, as
// both its state and its run.
type enumeration struct {
	family.Run
	gauge  *gauge
	failed bool
}

func (e *enumeration) Add(item int) int    { e.gauge.put(e.gauge.Used[item], true); return 0 }
func (e *enumeration) Remove(item int) int { e.gauge.put(e.gauge.Used[item], false); return 0 }

func (e *enumeration) Value() (spent, missing float64, feasible bool) {
	for i, v := range e.gauge.Used {
		spent += float64(e.gauge.set>>i&1) * e.gauge.Costs[v]
	}
	missing, err := e.gauge.read(e.Context())
	e.failed = e.failed || err != nil
	return spent, missing, true
}

func (e *enumeration) Spend(work int) bool {
	work, e.gauge.work = work+e.gauge.work, 0
	return e.Run.Spend(work) && !e.failed
}

func (e *enumeration) Offer(items []int) {
	order := make([]int, len(items))
	for i, item := range items {
		order[i] = e.gauge.Used[item]
	}
	e.Run.Offer(e.gauge.Complete(order))
}
