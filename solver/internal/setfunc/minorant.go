package setfunc

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A Plane gives a set the sum of its items' Slopes, less the Offset. Neither is negative.
type Plane struct {
	Slopes []float64
	Offset float64
}

// A Minorants finds planes that lie below a function on every set. For a submodular
// term they are subgradients of its Lovász extension, by Edmonds's greedy algorithm.
//
// See Lovász (1983), "Submodular functions and convexity".
type Minorants struct {
	Work int // of one call of AddAt, in about nanoseconds

	adders     []func(x []float64, plane *Plane)
	submodular *Cursor // the terms whose marginal values along any order are a plane
	order      []int
}

// Minorants prepares planes below the function. An oracle that is not submodular,
// and a table, add nothing to them.
func (f Function) Minorants() *Minorants {
	m := &Minorants{}
	walked := Function{items: f.items, dual: f.dual}
	for _, term := range f.terms {
		shape := term.facts().shape
		if f.dual {
			shape = shape.dual()
		}
		adder := closedForm(term, f.dual, shape)
		switch {
		case adder != nil:
			m.adders = append(m.adders, adder)
		case shape.Is(Submodular):
			walked.terms = append(walked.terms, term)
		default:
			continue
		}
		for item := range f.items {
			m.Work += 2 * term.work(item)
		}
	}
	if len(walked.terms) > 0 {
		m.submodular, m.order = walked.Cursor(), family.AppendRest(nil, f.items)
		m.Work += 80 * f.items
	}
	return m
}

// AddAt adds a plane that is high at a point x of the unit cube.
func (m *Minorants) AddAt(x []float64, plane *Plane) {
	for _, add := range m.adders {
		add(x, plane)
	}
	slices.SortFunc(m.order, func(a, b int) int { return cmp.Compare(x[b], x[a]) })
	for _, item := range m.order {
		plane.Slopes[item] += m.submodular.Move(item)
	}
	for _, item := range m.order {
		m.submodular.Flip(item)
	}
}

// closedForm returns the function that adds a plane below a term or its dual, of
// the given shape, or nil if there is no formula for it.
func closedForm(term Term, dual bool, shape Shape) func([]float64, *Plane) {
	switch term := term.(type) {
	case Additive:
		return func(_ []float64, plane *Plane) { term.addScaled(plane, 1) }
	case Edges:
		return func(x []float64, plane *Plane) { term.addPlanes(x, dual, plane) }
	case Power:
		if p := term.Exponent; !shape.Is(Submodular) {
			return term.Values.tangents(dual, func(s float64) (float64, float64) { return math.Pow(s, p), p * math.Pow(s, p-1) })
		}
	case Failure:
		if !shape.Is(Submodular) && !slices.Contains(term, 1) {
			return term.hazards().tangents(dual, func(s float64) (float64, float64) { return -math.Expm1(-s), math.Exp(-s) })
		}
	}
	return nil
}

func (a Additive) addScaled(plane *Plane, factor float64) {
	for item, v := range a {
		plane.Slopes[item] += factor * v
	}
}

// tangents is for a convex curve of the sum, or for the dual of a concave one. The
// curve returns its value and its slope.
func (a Additive) tangents(dual bool, curve func(sum float64) (value, slope float64)) func([]float64, *Plane) {
	total := a.facts().total
	top, _ := curve(total)
	return func(x []float64, plane *Plane) {
		sum := 0.0
		for item, v := range a {
			sum += v * x[item]
		}
		value, slope := curve(sum)
		if dual {
			sum = min(sum, 0.999*total) // a root is vertical at 0
			value, slope = curve(total - sum)
			value = top*(1-noise) - value
		}
		a.addScaled(plane, slope)
		plane.Offset += max(slope*sum-value, 0)
	}
}

// addPlanes uses that an edge which needs r items is met at least to the extent
// (|S ∩ J| − r + 1) / (|J| − r + 1), for any J of r or more of its items. The best J
// at x holds the items above that level.
func (h Edges) addPlanes(x []float64, dual bool, plane *Plane) {
	for e, weight := range h.Weights {
		items, spare := h.Items.Of(e), float64(h.need(e, dual)-1)
		var threshold, size float64
		for level, pass := 0.0, 0; pass < 4; pass++ {
			sum, count := 0.0, 0.0
			for _, item := range items {
				if x[item] >= level {
					sum, count = sum+x[item], count+1
				}
			}
			if count == size || count <= spare || sum < spare {
				break
			}
			threshold, size, level = level, count, (sum-spare)/(count-spare)
			if size == spare+1 {
				break
			}
		}
		if size == 0 {
			continue
		}
		share := weight / (size - spare)
		plane.Offset += share * spare
		for _, item := range items {
			if x[item] >= threshold {
				plane.Slopes[item] += share
			}
		}
	}
}
