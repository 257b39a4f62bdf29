package formula

import (
	"context"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
)

// replanned returns the problem of the orders that begin with the running and the first tests.
//
// Their results are not known yet, so the rest is no formula. But were they free, they
// could go first in any order at no loss. So the rest has the optimum, the bounds and
// the guarantee of the same formula with those costs at 0.
func (c *checked) replanned(ctx context.Context) (*family.Problem, error) {
	if len(c.State.Done) > 0 {
		return nil, family.Invalid("state.done", "a formula needs to know what each test showed; give outcomes instead")
	}
	state, free := *c.State, *c
	free.Costs = slices.Clone(c.Costs)
	lead := slices.Clone(state.First)
	for _, r := range state.Running {
		lead = append(lead, r.Item)
	}
	for _, v := range lead {
		if v >= 0 && v < len(free.Costs) { // any other is refused below
			free.Costs[v] = 0
		}
	}
	problem, err := free.problem(ctx)
	if err != nil {
		return nil, err
	}
	for _, o := range c.Outcomes {
		if slices.Contains(lead, o.Variable) {
			return nil, family.Invalid("state.outcomes", "%s has an outcome, so it cannot be running or first too", c.info.Describe(o.Variable))
		}
		state.Done = append(state.Done, o.Variable)
	}
	m, whole := family.Unwrap(problem), settled{c.info, c.Costs}
	whole.info.Warnings = m.Info().Warnings
	var open *replan.Rest // the variables without an outcome, which are those of m
	return replan.New(family.Wrap(whole), &state, func(rest *replan.Rest) (*family.Problem, error) {
		if !rest.Prefixed {
			open = rest
			return family.Wrap(priced{m, rest.Costs(c.Costs)}), nil
		}
		return newSequel(m, open, rest, replan.Select(rest, c.Costs))
	})
}

// priced gives the traces of a model the true costs, for the prefix to be taken from.
type priced struct {
	family.Model
	costs []float64
}

func (p priced) Trace(order []int) (family.Trace, error) {
	t, err := p.Model.Trace(order)
	t.Spent = family.Accumulate(t.Order, func(v int) (cost, weight float64) { return p.costs[v], 0 }).Spent
	return t, err
}

// A sequel is the tests of a formula that follow some free ones.
type sequel struct {
	whole  family.Model
	info   family.Info
	costs  []float64
	free   []int // in the whole
	items  []int // the others' positions in the whole
	places []int // the inverse, or Gone
}

func newSequel(whole family.Model, open, rest *replan.Rest, costs []float64) (*family.Problem, error) {
	s := &sequel{whole: whole, info: rest.Info(whole.Info()), costs: costs}
	for v, item := range open.Items {
		if s.places = append(s.places, rest.Position(item)); rest.Gone(item) {
			s.free = append(s.free, v)
		} else {
			s.items = append(s.items, v)
		}
	}
	t, err := whole.Trace(whole.Complete(s.free))
	if err != nil {
		return nil, err
	}
	s.info.Items, s.info.TotalWeight = len(s.items), max(0, s.info.TotalWeight-t.Gained[len(s.free)-1])
	return family.Wrap(s), nil
}

func (s *sequel) widen(order []int) []int {
	wide := append(make([]int, 0, len(s.places)), s.free...)
	for _, item := range order {
		wide = append(wide, s.items[item])
	}
	return wide
}

func (s *sequel) narrow(wide []int) (order []int) {
	for _, v := range wide {
		if s.places[v] != family.Gone {
			order = append(order, s.places[v])
		}
	}
	return order
}

func (s *sequel) Info() family.Info           { return s.info }
func (s *sequel) Complete(prefix []int) []int { return s.narrow(s.whole.Complete(s.widen(prefix))) }

func (s *sequel) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, s.info); err != nil {
		return family.Trace{}, err
	}
	t, err := s.whole.Trace(s.widen(order))
	if err != nil {
		return t, err
	}
	k := len(s.free)
	for i := k; i < len(t.Gained); i++ {
		t.Gained[i] -= t.Gained[k-1]
	}
	return family.Trace{Order: order, Spent: t.Spent[k:], Gained: t.Gained[k:], Objective: t.Objective}, nil
}

// Plan takes the steps of the whole formula, with the free tests moved out of them to the front.
func (s *sequel) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	var (
		blocks listedBlocks
		order  []int
	)
	result, err := solver.Solve(ctx, family.Wrap(s.whole), solver.Options{GreedyOnly: true, Direction: direction}, solver.Events{Step: func(step solver.Step) error {
		if items := s.narrow(step.Items); len(items) > 0 {
			blocks, order = append(blocks, family.Block{Items: items}), append(order, items...)
		}
		return nil
	}})
	if err != nil {
		return family.Plan{}, err
	}
	t, err := s.Trace(order)
	if err != nil {
		return family.Plan{}, fmt.Errorf("the steps after the first tests: %w", err)
	}
	end, gained := 0, 0.0
	for i := range blocks {
		for _, item := range blocks[i].Items {
			blocks[i].Cost += s.costs[item]
		}
		end += len(blocks[i].Items)
		blocks[i].Weight, gained = t.Gained[end-1]-gained, t.Gained[end-1]
	}
	return family.Plan{Method: result.Method, Oracle: &blocks, Inherited: result.Guarantee, Bound: func() float64 { return result.LowerBound }}, nil
}

func (s *sequel) Improvers(cores int) (improvers []family.Improver) {
	for _, improve := range s.whole.Improvers(cores) {
		improvers = append(improvers, func(run family.Run) { improve(&wideRun{Run: run, sequel: s}) })
	}
	return improvers
}

// A wideRun shows the run of a sequel to the improvers of the whole formula, which have no team.
type wideRun struct {
	family.Run
	sequel    *sequel
	best      []int
	objective float64
}

func (r *wideRun) Best() ([]int, float64) {
	if order, objective := r.Run.Best(); r.best == nil || objective != r.objective {
		r.best, r.objective = r.sequel.widen(order), objective
	}
	return r.best, r.objective
}

func (r *wideRun) Offer(order []int) { r.Run.Offer(r.sequel.narrow(order)) }
