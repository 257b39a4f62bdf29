// Package formula builds sequential testing problems: in which order to test the
// independent variables of a Boolean formula, such as a fault tree, so that its value
// is known at the least expected cost.
//
// Testing follows the order and stops once the value is known. The weight of a
// set of tests is the chance that they decide the formula. In a read-once formula, an
// AND/OR tree that uses each variable once, taking a set of at least half the greatest
// density, again and again, is within a factor of 8. Any other formula is solved on a
// decision diagram, with a proven bound but no factor.
//
// An [Advisor] picks each test after seeing the results of those before.
//
// See Happach, Hellerstein and Lidbetter, "A general framework for approximating
// min sum ordering problems".
package formula

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// Input describes a formula, by either an Expression or Gates.
type Input struct {
	Probabilities []float64 // of being true, one per variable
	Costs         []float64 // one per variable, or none for all 1
	Names         []string  // one per variable, or none

	// Expression is text over the names, such as `a & b & (c & d | !e)`. The
	// operators may also be written && || and or not, and a name may be put in
	// double quotes. There are also atleast(2, a, b, c) and xor(a, b).
	Expression string

	// Gates is a flat list. The last gate is the root, every other one is an input
	// of one or more gates, and none depends on itself.
	Gates []Gate

	// KnownValue, if set, is the value that the formula has been seen to have. Chances
	// are then conditional on it, and testing ends when the results prove it.
	KnownValue *bool

	// Outcomes are the tests that are done. Their variables are left out of orders.
	// An error about one has a field such as "state.outcomes[2]".
	Outcomes []Outcome

	// State, if set, has the tests that are running or must come first. In place of Done, give Outcomes.
	State *solver.State

	// MaxNodes is the most nodes that a decision diagram may have, or 0 for
	// [DefaultMaxNodes]. More give an error that matches [ErrTooLarge].
	MaxNodes int
}

// An Outcome is the result of testing a variable.
type Outcome struct {
	Variable int
	Value    bool
}

// DefaultMaxNodes takes up to about 500 MB.
const DefaultMaxNodes = 1 << 23

// ErrTooLarge says that a formula needs more than [Input].MaxNodes.
var ErrTooLarge = diagram.ErrTooLarge

// A Gate is a function of one or more inputs. A repeated input counts each time.
type Gate struct {
	Op               Op
	Variables, Gates []uint32 // the positions of its inputs
	Negated          bool     // whether its value is inverted
	Minimum          int      // for AtLeast only: from 1 to the number of inputs
}

// Op is what a gate computes.
type Op int

// The operators.
const (
	And     Op = iota + 1 // true if every input is
	Or                    // true if any input is
	AtLeast               // true if Minimum or more inputs are
	Xor                   // true if an odd number of inputs are
)

// New validates a formula. The problem keeps the input's slices, which must not
// change afterwards. Bad input gives a [*solver.InputError]. A variable that the
// formula does not use goes last, with a warning.
func New(ctx context.Context, in Input) (*solver.Problem, error) {
	c, err := check(ctx, in)
	if err != nil {
		return nil, err
	}
	if s := in.State; s != nil && len(s.Done)+len(s.First)+len(s.Running) > 0 {
		return c.replanned(ctx)
	}
	return c.problem(ctx)
}

// problem takes no notice of the state.
func (c *checked) problem(ctx context.Context) (*family.Problem, error) {
	if !c.readOnce || len(c.Outcomes) > 0 || c.KnownValue != nil {
		return c.remainder(ctx)
	}
	m, err := newReadOnce(ctx, c.info, c.Costs, c.Probabilities, c.Gates)
	if err != nil {
		return nil, err
	}
	return family.Wrap(m), nil
}

// A checked input is valid but for its outcomes and its known value, and has costs and gates.
type checked struct {
	Input
	info     family.Info
	rising   []int32 // the gates, each after its inputs
	readOnce bool
}

func check(ctx context.Context, in Input) (*checked, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c := &checked{Input: in}
	err := c.checkVariables(ctx)
	switch {
	case err != nil:
	case len(in.Gates) == 0:
		c.Gates, err = parse(ctx, in.Expression, in.Names, c.info.Items)
	case in.Expression != "":
		err = family.Invalid("tree", "a formula is either an expression or a tree; remove one")
	}
	if err == nil {
		err = c.checkGates(ctx)
	}
	c.MaxNodes = min(cmp.Or(max(in.MaxNodes, 0), DefaultMaxNodes), diagram.MostNodes)
	return c, err
}

func (c *checked) checkVariables(ctx context.Context) (err error) {
	n, names := len(c.Probabilities), family.Names(c.Names)
	if err := names.Check(ctx, n, "variables"); err != nil {
		return err
	}
	if c.Costs, err = family.OrOnes(c.Costs, n, "variables"); err != nil {
		return err
	}
	summary, err := family.CheckQuantities(c.Costs, "variables[%d].cost", names)
	if err != nil {
		return err
	}
	c.info = family.Info{Items: n, Name: names.Lookup(), TotalWeight: 1, WholeCosts: summary.Whole}
	for v, p := range c.Probabilities {
		if p >= 0 && p <= 1 {
			continue
		}
		fault := fmt.Sprint("the probability ", p)
		if math.IsNaN(p) {
			fault = "no probability"
		}
		return family.Invalid(fmt.Sprintf("variables[%d].probability", v),
			"%s has %s; give its chance of being true, from 0 to 1", c.info.Describe(v), fault)
	}
	return nil
}

func (c *checked) warnOfUnused(unused []int) {
	switch {
	case len(unused) == 1:
		c.info.Warnings = []string{c.info.Describe(unused[0]) + " is not used in the formula and goes last"}
	case len(unused) > 1:
		c.info.Warnings = []string{fmt.Sprintf("%d variables are not used in the formula and go last; the first is %s",
			len(unused), c.info.Describe(unused[0]))}
	}
}
