package general_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func TestBadTermsAreRefused(t *testing.T) {
	one := func(general.Set) float64 { return 1 }
	for _, c := range []struct {
		term        general.Term
		field, text string
	}{
		{nil, "", "the term is empty"},
		{general.Modular{1}, ".modular.values", "1 values are given for 2 items"},
		{general.Modular{1, -1}, ".modular.values[1]", `-1 for "b"`},
		{general.Power{Values: []float64{1, math.NaN()}, Exponent: 2}, ".power.values[1]", "NaN"},
		{general.Power{Values: []float64{1, 1}}, ".power.exponent", "use a positive number"},
		{general.Power{Values: []float64{1, 1}, Exponent: 400}, ".power.exponent", "rescale"},
		{general.Power{Values: []float64{0.1, 0.1}, Exponent: 4000}, ".power.exponent", "rescale"},
		{general.Failure{0.5, 1.5}, ".failure.probabilities[1]", `1.5 for "b" is not a probability`},
		{general.Failure{0.5}, ".failure.probabilities", "1 values"},
		{general.Hypergraph{{Items: []uint32{0}}, {Items: []uint32{1, 2}}}, ".hypergraph.edges[1].items[1]", "no item 2"},
		{general.Hypergraph{{Items: []uint32{0, 0}, Requirement: 2}}, ".hypergraph.edges[0].requirement", "has 1"},
		{general.Hypergraph{{Weight: -1}}, ".hypergraph.edges[0].weight", "-1"},
		{general.Table{0, 1, 2}, ".table.values", "2 items need 4"},
		{general.Table{1, 1, 2, 3}, ".table.values[0]", "the empty set {} has the value 1"},
		{general.Table{0, 1, 3, 2}, ".table.values[3]", `falls from 3 for {"b"} to 2 for {"a", "b"}`},
		{general.Table{0, 1, 3, math.Inf(1)}, ".table.values[3]", "+Inf"},
		{general.Oracle{}, ".oracle.value", "set Value"},
		{general.Oracle{Value: one}, ".oracle", "the empty set {} has the value 1"},
		{general.Oracle{Value: count, CallTime: -1}, ".oracle.call_time", "negative"},
	} {
		first := general.Hypergraph{{Items: []uint32{0}, Weight: 1}}
		_, err := general.New(t.Context(), general.Input{
			Items: 2, Names: []string{"a", "b"}, Weight: []general.Term{first, general.Hypergraph{}, c.term, first},
		})
		solvertest.Refused(t, err, "weight.terms[2]"+c.field, c.text)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	arcs := func(arcs ...solver.Arc) solver.Precedence { return solver.Precedence{Arcs: arcs} }
	next := func(context.Context, general.Set) ([]int, error) { return nil, nil }
	for _, c := range []struct {
		in          general.Input
		field, text string
	}{
		{general.Input{Items: -1}, "items", "-1"},
		{general.Input{Items: 2, Names: []string{"a", "a"}}, "items[1].name", "also the name"},
		{general.Input{Items: 21, Cost: []general.Term{general.Table{0}}}, "cost.terms[0].table.values", "at most 20"},
		{general.Input{Items: 21, Family: [][]uint32{}}, "family", "at most 20"},
		{general.Input{Items: 2, Family: [][]uint32{{0, 1}}}, "family.subsets", "the empty set {} is missing"},
		{general.Input{Items: 2, Family: [][]uint32{{}, {1, 1}}}, "family.subsets", "the full set {0, 1} is missing"},
		{general.Input{Items: 2, Family: [][]uint32{{}, {0, 2}}}, "family.subsets[1].items[1]", "no item 2"},
		{general.Input{Items: 2, Family: [][]uint32{}, Precedence: arcs(solver.Arc{After: 1})}, "family", "either"},
		{general.Input{Items: 2, Precedence: arcs(solver.Arc{After: 1}, solver.Arc{Before: 1})}, "precedence.arcs", "cycle"},
		{general.Input{Density: &general.Density{}}, "density.next", "set Next"},
		{general.Input{Density: &general.Density{Next: next, Alpha: 0.5}}, "density.alpha", "at least 1"},
	} {
		_, err := general.New(t.Context(), c.in)
		solvertest.Refused(t, err, c.field, c.text)
	}
}

func TestWhatCountsForNothingIsWarnedOf(t *testing.T) {
	s := solvertest.Solve(t, build(t, general.Input{
		Items: 2, Weight: []general.Term{general.Hypergraph{{Weight: 5}, {Items: []uint32{1}, Weight: 1}}},
	}), solver.Options{})
	want := []string{
		"the cost has no terms, so it is 0 and every order is as good as any other",
		"left out of the weight for having no items: 1 of 2 edges",
	}
	if !slices.Equal(s.Warnings, want) || s.Started.TotalWeight != 1 || s.Objective != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestItemsThatAddNothingComeLast(t *testing.T) {
	weights := general.Modular{0, 3, 0, 1, 0}
	for _, cost := range []general.Term{
		general.Modular{0, 1, 2, 1, 1},
		general.Power{Values: []float64{0, 1, 2, 1, 1}, Exponent: 2},
		general.Hypergraph{{Items: []uint32{1, 2}, Weight: 1}, {Items: []uint32{3}, Weight: 1}, {Items: []uint32{4}, Weight: 1}},
		tableOf(5, general.Modular{0, 1, 2, 1, 1}),
	} {
		for _, direction := range directions {
			in := general.Input{Items: 5, Cost: []general.Term{cost}, Weight: []general.Term{weights}}
			s := solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true, Direction: direction})
			last := s.Steps[len(s.Steps)-1]
			if s.Started.Direction == solver.Backward {
				last = s.Steps[0]
			}
			if !slices.Equal(s.Order, []int{1, 3, 0, 2, 4}) || !slices.Equal(last.Items, s.Order[2:]) || last.Density != 0 {
				t.Errorf("%s: got the steps %+v", s.Method, s.Steps)
			}
		}
	}
}

func TestBackwardStepsKeepSmallCosts(t *testing.T) {
	s := solvertest.Solve(t, build(t, general.Input{
		Items: 3, Cost: []general.Term{general.Modular{1, 2, 1e30}}, Weight: []general.Term{general.Modular{}},
	}), solver.Options{Direction: solver.Backward})
	if spent := []float64{s.Steps[0].Spent, s.Steps[1].Spent, s.Steps[2].Spent}; !slices.Equal(spent, []float64{1e30, 3, 1}) {
		t.Errorf("the steps have spent %v", spent)
	}
}
