// Package cover builds min sum set cover problems: in which order to choose
// items, such as tests, so that the elements they cover, such as lines of code,
// are covered soonest. With costs on items and weights on elements this is
// pipelined set cover.
//
// The objective is the sum over the elements of weight times the cost spent until
// the element is covered. Taking the item with the most new weight per cost is
// within a factor of 4. Items may also wait for one another, and an element may
// need several of its items; the guarantee then depends on the case.
//
// See Feige, Lovász and Tetali (2004), "Approximating min sum set cover".
package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/team"
)

// Input describes a cover, by either Sets or Edges.
type Input struct {
	Costs []float64 // one per item
	Names []string  // one per item, or none

	// Sets lists each item's elements; a repeat counts once. Weights has one entry
	// per element. If it is empty, elements are any numbers and weigh 1.
	Sets    [][]uint32
	Weights []float64

	// Edges lists each element's items, and how many of them it needs.
	Edges []solver.Edge

	Precedence solver.Precedence

	// Team, if set, does the items. An element is covered when enough of them have finished.
	Team *solver.Team

	State *solver.State // what is done, running or to come first; may be nil
}

// New validates a cover. The problem keeps the input's slices, which must not
// change afterwards. Bad input gives a [*solver.InputError]. An element that no
// item covers is left out, with a warning.
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	m, whole, err := newProblem(ctx, in, nil)
	if err != nil {
		return nil, err
	}
	return replan.New(whole, in.State, func(rest *replan.Rest) (*solver.Problem, error) {
		left := Input{Costs: rest.Costs(in.Costs), Team: rest.Team(in.Team)}
		if left.Precedence, _ = rest.Precedence(in.Precedence, nil); in.Edges != nil {
			left.Edges = rest.Edges(in.Edges)
		} else {
			left.Sets, left.Weights = m.uncovered(rest), m.weights
		}
		_, problem, err := newProblem(ctx, left, rest)
		return problem, err
	})
}

// uncovered returns the rest's sets, without the elements that other items have covered.
func (m *model) uncovered(rest *replan.Rest) [][]uint32 {
	open, sets := slices.Clone(m.coverable), replan.Select(rest, m.sets)
	for item, set := range m.sets {
		if rest.Gone(item) {
			m.cover(open, set)
		}
	}
	for item, set := range sets {
		sets[item] = slices.DeleteFunc(slices.Clone(set), func(e uint32) bool { return !open.Has(int(e)) })
	}
	return sets
}

func newProblem(ctx context.Context, in Input, rest *replan.Rest) (*model, *solver.Problem, error) {
	m, err := newModel(ctx, in)
	if err != nil {
		return nil, nil, err
	}
	m.info = rest.Info(m.info)
	problem, err := m.problem(ctx, in, rest.Lead())
	return m, problem, err
}

func newModel(ctx context.Context, in Input) (*model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	names := family.Names(in.Names)
	if err := names.Check(ctx, len(in.Costs), "items"); err != nil {
		return nil, err
	}
	costs, err := family.CheckQuantities(in.Costs, "items[%d].cost", names)
	if err != nil {
		return nil, err
	}
	m := &model{
		costs: in.Costs, equalCosts: costs.Equal,
		info: family.Info{Items: len(in.Costs), Name: names.Lookup(), WholeCosts: costs.Whole},
	}
	switch {
	case in.Edges == nil:
		err = m.setSystem(ctx, in.Sets, in.Weights)
	case in.Sets != nil || in.Weights != nil:
		err = family.Invalid("hypergraph", "a cover has either a set system or a hypergraph; remove one")
	default:
		err = m.hypergraph(ctx, in.Edges)
	}
	return m, err
}

// problem adds the precedence, the requirements and the team, where there are any.
func (m *model) problem(ctx context.Context, in Input, lead team.Lead) (*solver.Problem, error) {
	if len(in.Precedence.Arcs) == 0 && m.requirements == nil {
		m.info.Afresh = m.afresh
		if in.Team != nil {
			return m.staff(ctx, in.Team, lead)
		}
		return family.Wrap(m), nil
	}
	graph, err := dag.New(ctx, in.Precedence, m.info)
	if err != nil {
		return nil, err
	}
	m.info.Explain = func(t family.Trace) []family.Reason {
		return explain.Gains(t, explain.NewWaits(t, in.Precedence, nil, graph).Needs)
	}
	c := newConstrained(m, graph)
	if in.Team != nil {
		return c.staff(ctx, in.Team, lead, in.Precedence)
	}
	return family.Wrap(c), ctx.Err()
}
