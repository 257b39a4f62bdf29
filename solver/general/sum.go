package general

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/hypergraph"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A sum validates and collects the terms of one function. The modular terms
// become one, and so do the hypergraphs.
type sum struct {
	*model
	names family.Names
	terms []setfunc.Term

	modular setfunc.Additive
	ones    float64 // how many modular terms have no values
	edges   []solver.Edge
	starts  []int    // where each hypergraph begins among the edges
	fields  []string // of each hypergraph
}

// sum returns the function in the field "cost" or "weight".
func (m *model) sum(ctx context.Context, terms []Term, field string, names family.Names) (none setfunc.Function, err error) {
	if len(terms) == 0 && m.info.Items > 0 {
		m.info.Warnings = append(m.info.Warnings, fmt.Sprintf("the %s has no terms, so it is 0 and every order is as good as any other", field))
	}
	s := sum{model: m, names: names, modular: make(setfunc.Additive, m.info.Items)}
	for i, term := range terms {
		field := fmt.Sprintf("%s.terms[%d]", field, i)
		if term == nil {
			return none, family.Invalid(field, "the term is empty; set one of modular, power, hypergraph, failure and table")
		}
		if err := term.addTo(&s, field); err != nil {
			return none, err
		}
		if err := ctx.Err(); err != nil {
			return none, err
		}
	}
	for item := range s.modular {
		s.modular[item] += s.ones
	}
	if err := s.addEdges(ctx, field); err != nil {
		return none, err
	}
	return setfunc.Sum(m.info.Items, append(s.terms, s.modular)...), nil
}

// checkValues refuses a list that is not one quantity per item.
func (s *sum) checkValues(values []float64, field string) error {
	if len(values) != s.info.Items {
		return family.Invalid(field, "%d values are given for %d items; give one for each", len(values), s.info.Items)
	}
	_, err := family.CheckQuantities(values, field+"[%d]", s.names)
	return err
}

func (t Modular) addTo(s *sum, field string) error {
	if len(t) == 0 {
		s.ones++
		return nil
	}
	if err := s.checkValues(t, field+".modular.values"); err != nil {
		return err
	}
	for item, v := range t {
		s.modular[item] += v
	}
	return nil
}

func (t Power) addTo(s *sum, field string) error {
	if err := s.checkValues(t.Values, field+".power.values"); err != nil {
		return err
	}
	field += ".power.exponent"
	if !(t.Exponent > 0) || math.IsInf(t.Exponent, 1) {
		return family.Invalid(field, "%v is not allowed; use a positive number, such as 0.5 for a square root", t.Exponent)
	}
	power := setfunc.Power{Values: t.Values, Exponent: t.Exponent}
	total := power.Total()
	if (total < family.MinQuantity || total > family.MaxQuantity) && slices.ContainsFunc(t.Values, func(v float64) bool { return v > 0 }) {
		return family.Invalid(field, "the sum of the values to the power %v is not from %v to %v; rescale the values or lower the exponent",
			t.Exponent, family.MinQuantity, family.MaxQuantity)
	}
	s.terms = append(s.terms, power)
	return nil
}

func (t Failure) addTo(s *sum, field string) error {
	field += ".failure.probabilities"
	for item, p := range t[:min(len(t), s.info.Items)] {
		if !(p >= 0 && p <= 1) {
			return family.Invalid(fmt.Sprintf("%s[%d]", field, item), "%v for %s is not a probability; use a number from 0 to 1", p, s.info.Describe(item))
		}
	}
	s.terms = append(s.terms, setfunc.Failure(t))
	return s.checkValues(t, field)
}

func (t Table) addTo(s *sum, field string) error {
	field += ".table.values"
	n := s.info.Items
	if n > setfunc.MaxTabulated {
		return family.Invalid(field, "a table takes at most %d items and the problem has %d; use other terms", setfunc.MaxTabulated, n)
	}
	if len(t) != 1<<n {
		return family.Invalid(field, "%d values are given; %d items need %d, one for each set", len(t), n, 1<<n)
	}
	if _, err := family.CheckQuantities(t, field+"[%d]", nil); err != nil {
		return err
	}
	if t[0] != 0 {
		return family.Invalid(field+"[0]", "the empty set {} has the value %v; it must have 0", t[0])
	}
	if smaller, larger, found := setfunc.Table(t).Fall(); found {
		return setfunc.Falls(fmt.Sprintf("%s[%d]", field, larger), s.info,
			bitset.Set{uint64(smaller)}, bitset.Set{uint64(larger)}, t[smaller], t[larger])
	}
	s.terms, s.hasTable = append(s.terms, setfunc.Table(t)), true
	return nil
}

func (t Oracle) addTo(s *sum, field string) error {
	field += ".oracle"
	work := int(min(t.CallTime.Nanoseconds(), family.FixedWork))
	switch {
	case t.Value == nil:
		return family.Invalid(field+".value", "the oracle has no function; set Value")
	case work < 0:
		return family.Invalid(field+".call_time", "%v is negative; give a positive time or none", t.CallTime)
	case work == 0:
		work = 20 + 2*s.info.Items
	}
	oracle, err := setfunc.NewOracle(t.Value, t.Properties, work, field, s.info)
	s.terms = append(s.terms, oracle)
	return err
}

func (t Hypergraph) addTo(s *sum, field string) error { //nolint:unparam // addEdges checks the edges
	s.starts, s.fields = append(s.starts, len(s.edges)), append(s.fields, field+".hypergraph")
	if s.edges == nil {
		s.edges = slices.Clip(t)
	} else {
		s.edges = append(s.edges, t...)
	}
	return nil
}

// addEdges adds the hypergraphs of the function in the field as one term.
func (s *sum) addEdges(ctx context.Context, field string) error {
	if len(s.edges) == 0 {
		return nil
	}
	h, err := hypergraph.New(ctx, s.edges, s.info.Items, "")
	if invalid, ok := errors.AsType[*solver.InputError](err); ok {
		// The error counts the edges of all the terms together.
		var edge int
		if _, err := fmt.Sscanf(invalid.Field, ".edges[%d]", &edge); err == nil {
			after, _ := slices.BinarySearch(s.starts, edge+1)
			_, rest, _ := strings.Cut(invalid.Field, "]")
			invalid.Field = fmt.Sprintf("%s.edges[%d]%s", s.fields[after-1], edge-s.starts[after-1], rest)
		}
	}
	if err != nil {
		return err
	}
	empty := 0
	for _, edge := range s.edges {
		if len(edge.Items) == 0 {
			empty++
		}
	}
	if empty > 0 {
		s.info.Warnings = append(s.info.Warnings, fmt.Sprintf("left out of the %s for having no items: %d of %d edges", field, empty, len(s.edges)))
	}
	s.terms = append(s.terms, setfunc.Edges{Hypergraph: h})
	return nil
}
