// Package formula builds sequential testing problems: in which order to test the
// independent variables of a read-once formula, an AND/OR tree such as a fault
// tree, so that its value is known at the least expected cost.
//
// Testing follows the order and stops once the value is known. The weight of a
// set of tests is the chance that they decide the formula. Taking a set of at
// least half the greatest density, again and again, is within a factor of 8.
//
// See Happach, Hellerstein and Lidbetter, "A general framework for approximating
// min sum ordering problems".
package formula

import (
	"context"
	"fmt"
	"math"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
)

// Input describes a formula, by either an Expression or Gates. Each variable
// appears at most once.
type Input struct {
	Probabilities []float64 // of being true, one per variable
	Costs         []float64 // one per variable, or none for all 1
	Names         []string  // one per variable, or none

	// Expression is text over the names, such as `a & b & (c & d | !e)`. The
	// operators may also be written && || and or not, and a name may be put in
	// double quotes.
	Expression string

	// Gates is a tree as a flat list. The last gate is the root, and every other
	// one is an input of exactly one gate.
	Gates []Gate
}

// A Gate is the AND or the OR of one or more inputs.
type Gate struct {
	Op               Op
	Variables, Gates []uint32 // the positions of its inputs
	Negated          bool     // whether its value is inverted
}

// Op is what a gate computes.
type Op int

// The operators.
const (
	And Op = iota + 1 // true if every input is
	Or                // true if any input is
)

// New validates a formula. The problem keeps the input's slices, which must not
// change afterwards. Bad input gives a [*solver.InputError]. A variable that the
// formula does not use goes last, with a warning.
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m, err := newModel(in)
	if err != nil {
		return nil, err
	}
	gates := in.Gates
	switch {
	case len(in.Gates) == 0:
		gates, err = parse(ctx, in.Expression, in.Names, m.info.Items)
	case in.Expression != "":
		err = family.Invalid("tree", "a formula is either an expression or a tree; remove one")
	default:
		err = checkGates(ctx, in.Gates, m.info)
	}
	if err != nil {
		return nil, err
	}
	if err := m.normalize(ctx, gates, in.Probabilities); err != nil {
		return nil, err
	}
	m.warnOfUnused()
	m.tree = m.newTree()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.circuit = newCircuit(m.tree)
	return family.Wrap(m), nil
}

// newModel checks the variables.
func newModel(in Input) (*model, error) {
	n, names := len(in.Probabilities), family.Names(in.Names)
	if err := names.Check(n, "variables"); err != nil {
		return nil, err
	}
	costs, err := family.OrOnes(in.Costs, n, "variables")
	if err != nil {
		return nil, err
	}
	summary, err := family.CheckQuantities(costs, "variables[%d].cost", names)
	if err != nil {
		return nil, err
	}
	info := family.Info{Items: n, Name: names.Lookup(), TotalWeight: 1, WholeCosts: summary.Whole}
	for v, p := range in.Probabilities {
		if p >= 0 && p <= 1 {
			continue
		}
		fault := fmt.Sprint("the probability ", p)
		if math.IsNaN(p) {
			fault = "no probability"
		}
		return nil, family.Invalid(fmt.Sprintf("variables[%d].probability", v),
			"%s has %s; give its chance of being true, from 0 to 1", info.Describe(v), fault)
	}
	return &model{info: info, costs: costs}, nil
}

func (m *model) warnOfUnused() {
	switch unused := m.Complete(nil)[len(m.used):]; {
	case len(unused) == 1:
		m.info.Warnings = []string{m.info.Describe(unused[0]) + " is not used in the formula and goes last"}
	case len(unused) > 1:
		m.info.Warnings = []string{fmt.Sprintf("%d variables are not used in the formula and go last; the first is %s",
			len(unused), m.info.Describe(unused[0]))}
	}
}
