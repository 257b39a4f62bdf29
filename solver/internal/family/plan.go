package family

import (
	"context"
	"math"
)

// Direction is the end of the order at which a greedy chain starts.
type Direction int

// The directions.
const (
	Auto     Direction = iota // whichever has the better guarantee
	Forward                   // add the densest block
	Backward                  // remove the least dense block
)

// A Theorem says what a greedy chain proves about the optimum.
type Theorem int

// The theorems.
const (
	// NoTheorem proves no factor. Blocks with a Ceiling still give a bound.
	NoTheorem Theorem = iota
	// Subadditive is the factor 4α of Happach, Hellerstein and Lidbetter, for a
	// subadditive f and feasible sets that are closed under union.
	Subadditive
	// Sidney is the factor 2 of densest blocks, for a submodular f and a
	// supermodular g on feasible sets closed under union and intersection.
	Sidney
	// Exact says that the items, in the order the blocks list them, are optimal.
	Exact
)

// A Plan is a greedy method, ready to run.
type Plan struct {
	Method  string // for people, such as "densest single item"
	Oracle  Oracle
	Theorem Theorem
	Alpha   float64 // the oracle's approximation factor under Subadditive; 0 means 1

	// Inherited, if positive, is a factor that is proven of this chain by way of another.
	Inherited float64

	// Backward says that Oracle and Theorem are those of the dual problem, whose
	// cost is g(V) − g(V∖S) and whose weight is f(V) − f(V∖S). The dual's order is
	// the reverse of the problem's. Only then are the next two needed.
	Backward  bool
	TotalCost float64           // f(V)
	Arrange   func(items []int) // puts the items that the dual has yet to add in a feasible order

	// Bound, if set, is called after the last block and returns a lower bound of
	// the family's own.
	Bound func() float64

	// Prove, if set, raises the bound from the chain's order, and ends by itself within
	// about the work of the chain. It is for a chain that would otherwise prove nothing.
	Prove Improver
}

// An Oracle solves the maximum density problem, step after step.
type Oracle interface {
	// Next adds a block to the chain and returns it. A block with no items ends
	// the chain, by which time the blocks form a feasible order. Items that add
	// nothing come last, as one block. Next returns ctx's error within a few
	// milliseconds of its end, and is not called again after that.
	Next(ctx context.Context) (Block, error)
}

// A Block is what one step adds to the set S of the items chosen before it.
type Block struct {
	Items        []int // in a feasible order; read before the next call of Next
	Cost, Weight float64

	// Ceiling, if positive, is a proven limit on (g(S ∪ T) − g(S)) / f(T) over all
	// feasible T. Under Subadditive it defaults to α times the block's density.
	Ceiling float64

	// Unproven says that the block may be less dense than the theorem asks, so
	// that the run has no guarantee.
	Unproven bool
}

// Density returns weight per cost: 0 without weight, else +Inf without cost.
func Density(weight, cost float64) float64 {
	switch {
	case weight <= 0:
		return 0
	case cost <= 0:
		return math.Inf(1)
	}
	return weight / cost
}

// ForwardOnly is the error of a family that is asked to run backward and
// cannot. The noun is such as "a cover".
func ForwardOnly(noun string) error {
	return Invalid("options.direction", "%s cannot be solved backward; leave the direction unset or choose forward", noun)
}

// Leftover returns the last block of a chain with additive costs: the items that
// were not chosen, which add nothing, in input order.
func Leftover(chosen []int, costs []float64) Block {
	block := Block{Items: AppendRest(chosen, len(costs))[len(chosen):]}
	for _, item := range block.Items {
		block.Cost += costs[item]
	}
	return block
}
