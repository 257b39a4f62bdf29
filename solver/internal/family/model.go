// Package family is the contract between the framework in package solver and a
// family of problems. A family supplies a [Model]: a density oracle with the
// theorem that covers it, a way to evaluate an order, and improvers that improve
// orders and bounds. The framework does the rest.
//
// Throughout, f(S) is the cost spent on the items S and g(S) the weight they gain.
package family

import "context"

// A Model is a validated problem. It does not change, and its methods may be
// called from several goroutines at once.
type Model interface {
	// Info describes the problem, in constant time.
	Info() Info

	// Plan chooses the greedy method and prepares its oracle. If the family
	// cannot run in the given direction, it returns [ForwardOnly].
	Plan(ctx context.Context, direction Direction) (Plan, error)

	// Trace evaluates an order, which may come straight from a user. If that is
	// not a feasible order, the error is an [*InputError] on "order" or "order[i]".
	// The trace may hold the slice it was given.
	Trace(order []int) (Trace, error)

	// Complete returns a feasible order that starts with the feasible prefix,
	// in about linear time. It keeps to the input order as far as it can, so
	// Complete(nil) is the order that results are compared with.
	Complete(prefix []int) []int

	// Improvers returns the searches that improve the order and the bound: about
	// one for each core, and enough to do both. It returns at once; set-up belongs
	// inside the improvers.
	Improvers(cores int) []Improver
}

// Info is what the framework knows about any problem.
type Info struct {
	Items       int
	Name        func(item int) string // nil if no item has a name
	TotalWeight float64

	// WholeCosts and WholeWeights promise that f and g take whole values only,
	// which lets bounds round up.
	WholeCosts, WholeWeights bool

	// Afresh, if the family has it, orders items that gain nothing where they stand
	// by what they would gain if nothing had been gained yet.
	Afresh func(ctx context.Context, items []int) []int

	// Explain, if the family has its own reasons, gives one for each position of a trace.
	Explain func(Trace) []Reason

	// Original, if set, describes an item as the whole problem does, of which this is the rest.
	Original func(item int) string

	Warnings []string
}

// A Trace is an order with its value.
type Trace struct {
	Order         []int     // in the family's canonical form
	Spent, Gained []float64 // after each position of Order
	Objective     float64

	// Workers and Starts say who does the item at each position, and from when.
	// They are nil where one worker does the items back to back.
	Workers []int
	Starts  []float64
}

// Accumulate traces a feasible order from what each of its items adds in turn.
func Accumulate(order []int, add func(item int) (cost, weight float64)) Trace {
	t := Trace{Order: order, Spent: make([]float64, len(order)), Gained: make([]float64, len(order))}
	spent, gained := 0.0, 0.0
	for i, item := range order {
		cost, weight := add(item)
		spent, gained = spent+cost, gained+weight
		t.Spent[i], t.Gained[i] = spent, gained
		t.Objective += spent * weight
	}
	return t
}

// A Problem is a validated problem of any family.
type Problem struct {
	model Model
	view  *View
}

// Wrap hides a model from the users of a family's package.
func Wrap(m Model) *Problem { return &Problem{model: m} }

// Unwrap is the inverse of [Wrap]. Of a problem with a [View], it gives the smaller one.
func Unwrap(p *Problem) Model { return p.model }

// Len returns the number of items.
func (p *Problem) Len() int { return p.info().Items }

func (p *Problem) info() Info {
	if p.view != nil {
		return p.view.Whole
	}
	return p.model.Info()
}

// Names returns the names of the given items, or nil if no item has a name.
func (p *Problem) Names(items []int) []string {
	name := p.info().Name
	if name == nil {
		return nil
	}
	names := make([]string, len(items))
	const share = 1 << 15 // a few milliseconds' worth
	InShares(len(items), share, func(from, to int) {
		for i := from; i < to; i++ {
			names[i] = name(items[i])
		}
	})
	return names
}
