package setfunc

import (
	"math"

	"github.com/minsum/minsum/solver/internal/replan"
)

// AsCurve returns the function as a concave or convex curve of a sum of values, if it
// is one. The curve is nil if it is the sum itself.
func (f Function) AsCurve() (values Additive, curve func(sum float64) float64, ok bool) {
	if own, edges, ok := f.AsEdges(); ok && len(edges) == 0 {
		return own, nil, true
	} else if len(f.terms) != 1 || f.dual {
		return nil, nil, false
	}
	// rise returns what the curve gains from one sum on, without cancellation.
	var rise func(from, by float64) float64
	term, before := f.terms[0], 0.0
	c, given := term.(*conditioned)
	if given {
		term = c.Term
	}
	switch term := term.(type) {
	case Power:
		values, rise = term.Values, func(from, by float64) float64 {
			if from == 0 {
				return math.Pow(by, term.Exponent)
			}
			return math.Pow(from+by, term.Exponent) * -math.Expm1(-term.Exponent*math.Log1p(by/from))
		}
	case Failure:
		values, rise = term.hazards(), func(from, by float64) float64 { return math.Exp(-from) * -math.Expm1(-by) }
	default:
		return nil, nil, false
	}
	if given {
		for item, v := range values {
			if c.rest.Gone(item) {
				before += v
			}
		}
		values = replan.Select(c.rest, values)
	}
	if math.IsInf(before+values.facts().total, 1) {
		return nil, nil, false
	}
	return values, func(sum float64) float64 { return rise(before, sum) }, true
}

// AsEdges returns the function as a value for each item and some edges, if it is no more.
func (f Function) AsEdges() (own Additive, edges []Requirement, ok bool) {
	own = make(Additive, f.items)
	for _, term := range f.terms {
		switch term := term.(type) {
		case Additive:
			for item, v := range term {
				own[item] += v
			}
		case Edges:
			for e, weight := range term.Weights {
				if items := term.Items.Of(e); weight > 0 && len(items) > 0 {
					edges = append(edges, Requirement{items, term.need(e, f.dual), weight})
				}
			}
		default:
			return nil, nil, false
		}
	}
	return own, edges, true
}

// A Requirement is a weight that is gained with so many of some items.
type Requirement struct {
	Items  []int32
	Need   int
	Weight float64
}

// IsWhole reports whether every value is a whole number.
func (a Additive) IsWhole() bool { return a.facts().whole }
