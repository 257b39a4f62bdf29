// Package setfunc holds the parts of a general min sum ordering problem: monotone
// set functions and families of feasible sets, each with its dual. A method that
// is written for a [Problem] runs backward when it is given the problem's dual.
//
// Functions are read by their marginal values, which are computed without
// cancellation wherever the term allows it, so sums of them are accurate from
// either end of an order.
package setfunc

// A Shape is a set of properties that a function is known to have.
type Shape uint8

// The properties, for all sets S and T.
const (
	Submodular      Shape = 1 << iota // f(S ∪ T) + f(S ∩ T) ≤ f(S) + f(T)
	Supermodular                      // f(S ∪ T) + f(S ∩ T) ≥ f(S) + f(T)
	Subadditive                       // f(S ∪ T) ≤ f(S) + f(T)
	DualSubadditive                   // the dual is subadditive

	Modular = Submodular | Supermodular
)

// Is reports whether the shape has all the given properties.
func (s Shape) Is(properties Shape) bool { return s&properties == properties }

// implied adds the properties that follow from the others.
func (s Shape) implied() Shape {
	if s.Is(Submodular) {
		s |= Subadditive
	}
	if s.Is(Supermodular) {
		s |= DualSubadditive
	}
	return s
}

func (s Shape) dual() Shape {
	const concave, convex = Submodular | Subadditive, Supermodular | DualSubadditive
	return s&concave<<1 | s&convex>>1
}

// A Term is a set function that is monotone and 0 on the empty set.
type Term interface {
	facts() facts
	// start returns the term at the set of no items or of all items.
	start(full bool) position
	// work is about how many nanoseconds a marginal value and a flip take.
	work(item int) int
}

type facts struct {
	shape Shape
	total float64
	whole bool
}

// A position is a term at a set. Its methods are told whether the set has the item.
type position interface {
	marginal(item int, present bool) float64
	flip(item int, present bool)
}

// A Function is a sum of terms, or the dual of one.
type Function struct {
	Shape Shape
	Total float64 // the value of all the items
	Whole bool    // every value is a whole number

	items int
	terms []Term
	dual  bool
}

// Sum returns the sum of some terms over n items.
func Sum(n int, terms ...Term) Function {
	f := Function{Shape: Modular.implied(), Whole: true, items: n}
	for _, term := range terms {
		if facts := term.facts(); facts.total > 0 {
			f.terms = append(f.terms, term)
			f.Shape &= facts.shape.implied()
			f.Total += facts.total
			f.Whole = f.Whole && facts.whole
		}
	}
	return f
}

// Dual returns the function whose value at S is f(V) − f(V∖S).
func (f Function) Dual() Function {
	f.Shape, f.dual = f.Shape.dual(), !f.dual
	return f
}

// Only returns the function's one term, or nil if it has several or is a dual. Of a
// curve that other items have moved along already, it has the values of these items.
func (f Function) Only() Term {
	if len(f.terms) != 1 || f.dual {
		return nil
	}
	return plain(f.terms[0])
}

// WithoutCurves returns the function without its [Power] and [Failure] terms, and
// the items' values in each of those. Its Total is still that of the whole.
func (f Function) WithoutCurves() (others Function, values [][]float64) {
	others = f
	others.terms = nil
	for _, term := range f.terms {
		switch curve := plain(term).(type) {
		case Power:
			values = append(values, curve.Values)
		case Failure:
			values = append(values, curve)
		default:
			others.terms = append(others.terms, term)
		}
	}
	return others, values
}

// Work returns about how many nanoseconds [Cursor.Move] takes for an item.
func (f Function) Work(item int) int {
	work := 4
	for _, term := range f.terms {
		work += term.work(item)
	}
	return work
}

// Singletons returns the value of each item alone.
func (f Function) Singletons() []float64 {
	values, cursor := make([]float64, f.items), f.Cursor()
	for item := range values {
		values[item] = cursor.Marginal(item)
	}
	return values
}

// Err returns the first value of an [Oracle] that a set function cannot have.
func (f Function) Err() error {
	for _, term := range f.terms {
		if rest, ok := term.(*conditioned); ok {
			term = rest.Term
		}
		if oracle, ok := term.(*Oracle); ok && oracle.Err() != nil {
			return oracle.Err()
		}
	}
	return nil
}

// A Cursor is a function at a set S, which changes one item at a time. Its
// answers depend on S alone, not on the way there.
type Cursor struct {
	positions []position // at S or, for a dual, at V∖S
	present   []bool     // in S
	dual      bool
}

// Cursor returns the function at the empty set.
func (f Function) Cursor() *Cursor {
	c := &Cursor{present: make([]bool, f.items), dual: f.dual}
	for _, term := range f.terms {
		c.positions = append(c.positions, term.start(f.dual))
	}
	return c
}

// Has reports whether an item is in S.
func (c *Cursor) Has(item int) bool { return c.present[item] }

// Marginal returns f(S + item) − f(S − item).
func (c *Cursor) Marginal(item int) float64 {
	sum, present := 0.0, c.present[item] != c.dual
	for _, p := range c.positions {
		sum += p.marginal(item, present)
	}
	return sum
}

// Flip adds an absent item or removes a present one.
func (c *Cursor) Flip(item int) {
	present := c.present[item] != c.dual
	for _, p := range c.positions {
		p.flip(item, present)
	}
	c.present[item] = !c.present[item]
}

// Move flips an item and returns its marginal value.
func (c *Cursor) Move(item int) float64 {
	marginal := c.Marginal(item)
	c.Flip(item)
	return marginal
}
