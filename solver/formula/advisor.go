package formula

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/formula/internal/policy"
	"github.com/minsum/minsum/solver/internal/diagram"
	"github.com/minsum/minsum/solver/internal/family"
)

// An Advisor says which variable of one formula to test next. It holds the formula's
// decision diagram, so later questions are quicker, but it remembers no outcomes: the
// same question always gets the same answer. It is safe for concurrent use.
type Advisor struct {
	input  *checked
	whole  *compiled.Formula
	policy *policy.Policy
	nodes  int
}

// Advice is a test to do or, once none is needed, the value of the formula.
type Advice struct {
	Decided bool
	Value   bool  // if decided
	Cause   []int // if decided: variables whose outcomes fix the value, none of which can be spared

	Variable            int     // if not decided: the one to test now
	VariableProbability float64 // its chance of being true, given the outcomes and the known value

	Probability float64 // that the formula is true, given the outcomes alone
	Irrelevant  []int   // the variables without an outcome that can no longer change the value

	// ExpectedCost is what it costs on average to follow the advice to the end. It is
	// exact unless it is Estimated from a sample, with a StandardError. No way of testing
	// costs less than LowerBound. With at most 12 variables that still matter, the advice
	// is optimal and the two are equal.
	ExpectedCost, StandardError, LowerBound float64
	Estimated                               bool
}

// NewAdvisor validates a formula as [New] does, and keeps the input's slices.
func NewAdvisor(ctx context.Context, in Input) (*Advisor, error) {
	if in.State != nil {
		return nil, family.Invalid("state", "the next test depends on outcomes alone; remove the state")
	}
	c, err := check(ctx, in)
	if err != nil {
		return nil, err
	}
	circuit := c.circuit(c.info.Items, diagram.Variable)
	d, err := diagram.Compile(ctx, circuit, c.MaxNodes)
	if err != nil {
		return nil, err
	}
	a := &Advisor{input: c, whole: compiled.New(d, c.Probabilities, c.Costs, c.known()), nodes: d.Size() + len(c.Gates)}
	sketch := diagram.Sketch(circuit, d.Size())
	if a.policy = policy.New(a.whole, sketch, c.known()); sketch != nil {
		a.nodes += sketch.Size()
	}
	return a, c.checkKnown(a.whole.Total, 0)
}

// Nodes returns how many nodes the advisor holds, which is a measure of its memory.
func (a *Advisor) Nodes() int { return a.nodes }

// NextTest gives the advice after the input's outcomes and some more, in any order.
// Outcomes that cannot occur give a [*solver.InputError].
func (a *Advisor) NextTest(ctx context.Context, outcomes []Outcome) (Advice, error) {
	c := a.input
	outcomes = slices.Concat(c.Outcomes, outcomes)
	values, err := c.values(outcomes)
	if err != nil {
		return Advice{}, err
	}
	left := a.whole
	if len(outcomes) > 0 {
		left = compiled.New(a.whole.Given(values), c.Probabilities, c.Costs, c.known())
	}
	if err := c.checkKnown(left.Total, len(outcomes)); err != nil {
		return Advice{}, err
	}
	advice := Advice{Probability: min(1, left.Full[left.Root])}
	for v, value := range values {
		if _, used := slices.BinarySearch(left.Used, v); !used && value == diagram.Open {
			advice.Irrelevant = append(advice.Irrelevant, v)
		}
	}
	if left.Root.Constant() {
		advice.Decided, advice.Value = true, left.Root == diagram.True
		advice.Cause = a.cause(ctx, values, a.whole.Root.NotIf(!advice.Value))
		return advice, ctx.Err()
	}
	next, err := a.policy.Advise(ctx, values, left)
	advice.Variable, advice.VariableProbability, advice.Estimated = next.Variable, next.Chance, next.Estimated
	advice.ExpectedCost, advice.StandardError, advice.LowerBound = next.Cost, next.StandardError, next.Bound
	return advice, err
}

// cause returns a minimal set of variables whose values prove an edge.
func (a *Advisor) cause(ctx context.Context, values []diagram.Value, proven diagram.Edge) []int {
	d, values := a.whole.Diagram, slices.Clone(values)
	var prices diagram.Prices
	proves := func() bool {
		prices = d.Price(prices, func(v int) (ifTrue, ifFalse float64) {
			price := [...]float64{diagram.Open: math.Inf(1), diagram.Yes: math.Inf(1), diagram.No: math.Inf(1)}
			price[values[v]] = 1
			return price[diagram.Yes], price[diagram.No]
		})
		return !math.IsInf(prices[proven], 1)
	}
	if d.Unate() && proves() {
		return slices.Sorted(slices.Values(d.Certificate(prices, proven)))
	}
	var cause []int
	for v, value := range values {
		if values[v] = diagram.Open; value != diagram.Open && ctx.Err() == nil && !proves() {
			values[v], cause = value, append(cause, v)
		}
	}
	return cause
}
