// Package general builds min sum ordering problems from any monotone cost
// function f and weight function g. Each is a sum of terms, which may be the
// caller's own code.
//
// The terms tell what kind of function each is, and that decides the method:
//
//   - Modular cost, submodular weight: forward by single items, within a factor of 4.
//   - Supermodular cost, modular weight: backward by single items, within 4.
//   - Submodular cost, supermodular weight: by submodular minimisation, within 2,
//     also if items wait for all their predecessors.
//   - Modular cost and weight, or one of them a [Failure]: by an index, optimally.
//   - Otherwise, up to 20 items: the densest of all blocks, within 4 or 2 where a
//     direct check finds the conditions for that. Beyond, a heuristic.
//
// A caller's own α-approximate [Density] oracle gives a factor of 4α.
//
// See Happach, Hellerstein and Lidbetter, "A general framework for approximating
// min sum ordering problems".
package general

import (
	"context"
	"fmt"
	"math"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// Input describes a general problem. With neither Precedence nor Family, every
// set of items is feasible.
type Input struct {
	Items int      // how many there are
	Names []string // one per item, or none

	Cost, Weight []Term // each function is the sum of its terms

	Precedence solver.Precedence

	// Family, if not nil, lists the feasible sets of at most 20 items, the empty
	// and the full set among them. Any order is then allowed, and stands for the
	// chain of those of its prefixes that are in the family.
	Family [][]uint32

	// Density, if not nil, chooses the steps of the greedy chain.
	Density *Density

	// State may be nil. With D done, the functions are f(S ∪ D) − f(D) and g(S ∪ D) − g(D).
	State *solver.State
}

// New validates a general problem. The problem keeps the input's slices, which
// must not change afterwards. Bad input gives a [*solver.InputError].
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if in.Items < 0 || in.Items > math.MaxInt32 {
		return nil, family.Invalid("items", "%d is not a number of items", in.Items)
	}
	names := family.Names(in.Names)
	if err := names.Check(ctx, in.Items, "items"); err != nil {
		return nil, err
	}
	m := &model{info: family.Info{Items: in.Items, Name: names.Lookup()}}
	var err error
	if m.problem.Cost, err = m.sum(ctx, in.Cost, "cost", names); err != nil {
		return nil, err
	}
	if m.problem.Weight, err = m.sum(ctx, in.Weight, "weight", names); err != nil {
		return nil, err
	}
	if m.graph, err = dag.New(ctx, in.Precedence, m.info); err != nil {
		return nil, err
	}
	if m.problem.Feasible, err = m.feasible(ctx, in.Family); err != nil {
		return nil, err
	}
	if in.Density != nil {
		m.density = new(*in.Density)
		if err := m.density.check(); err != nil {
			return nil, err
		}
	}
	return replan.New(m.finish(in.Precedence), in.State, func(rest *replan.Rest) (*solver.Problem, error) { return m.given(ctx, in, rest) })
}

// finish works out what follows from the functions and the feasible sets.
func (m *model) finish(precedence solver.Precedence) *solver.Problem {
	if m.density == nil {
		m.jobs = m.asSchedule()
	}
	m.info.TotalWeight = m.problem.Weight.Total
	m.info.WholeCosts, m.info.WholeWeights = m.problem.Cost.Whole, m.problem.Weight.Whole
	m.info.Explain = func(t family.Trace) []family.Reason {
		return explain.Gains(t, explain.NewWaits(t, precedence, nil, m.graph).Needs)
	}
	return family.Wrap(m)
}

// feasible returns the family of the subsets or, if there is none, of the precedence.
func (m *model) feasible(ctx context.Context, subsets [][]uint32) (none setfunc.Feasible, err error) {
	n := m.info.Items
	switch {
	case subsets == nil:
		return setfunc.Respecting(m.graph), nil
	case m.graph.Arcs() > 0:
		return none, family.Invalid("family", "a problem has either precedence or a family; remove one")
	case n > setfunc.MaxTabulated:
		return none, family.Invalid("family", "a family takes at most %d items and the problem has %d; use precedence instead",
			setfunc.MaxTabulated, n)
	}
	members := bitset.New(1 << n)
	for s, subset := range subsets {
		if s%4096 == 0 && ctx.Err() != nil {
			return none, ctx.Err()
		}
		set := 0
		for i, item := range subset {
			if int(item) >= n {
				return none, family.Invalid(fmt.Sprintf("family.subsets[%d].items[%d]", s, i), "%s", family.NoSuch("item", int(item), n))
			}
			set |= 1 << item
		}
		members.Add(set)
	}
	if !members.Has(0) {
		return none, family.Invalid("family.subsets", "the empty set {} is missing; add it, since every chain starts there")
	}
	if !members.Has(1<<n - 1) {
		return none, family.Invalid("family.subsets", "the full set %s is missing; add it, since every chain ends there",
			setfunc.Describe(bitset.Full(n), m.info))
	}
	return setfunc.Listing(members, n), nil
}
