// Package minnorm minimises submodular functions by the Fujishige–Wolfe method.
//
// The marginal values of a function h along any order of the items are a vertex
// of its base polytope. For every point x of that polytope, no set has a value
// below the sum of the negative entries of x, and at the point nearest the origin
// those entries are a set with just that value.
//
// See Wolfe (1976), "Finding the nearest point in a polytope", and Fujishige and
// Isotani (2011), "A submodular function minimization algorithm based on the
// minimum-norm base".
package minnorm

import (
	"cmp"
	"slices"
)

// maxEntries caps the vertices that are kept, times their length.
const maxEntries = 6 << 20

// A Vertex holds each item's marginal value along an order.
type Vertex struct {
	Point []float64
	Extra []float64 // anything of the caller's, of one length for all vertices
}

// A Minimum is the least set found, with the evidence.
type Minimum struct {
	Set          []int     // empty unless its value is below −tolerance
	Value, Bound float64   // of the set, and what no set falls below
	Extra        []float64 // of the vertices, in the mixture that gives the bound
}

// Minimise returns a set of the n > 0 items on which a submodular function, 0 on
// the empty set, is least. It stops when the value is within the tolerance of the
// bound, when rounding or memory allows no more, or when the meter, told of the
// work for each vertex, returns false. The first order is 0, 1, 2 and so on.
func Minimise(n int, tolerance float64, vertex func(order []int) Vertex, meter func(work int) bool) Minimum {
	order, x := make([]int, n), make([]float64, n)
	for i := range order {
		order[i] = i
	}
	var (
		least Minimum
		c     corral
	)
	for {
		v := vertex(order)
		value, size := 0.0, 0
		for i, item := range order {
			if value += v.Point[item]; value < least.Value-tolerance {
				least.Value, size = value, i+1
			}
		}
		if size > 0 {
			least.Set = append(least.Set[:0], order[:size]...)
		}
		if len(c.vertices) > 0 && (least.Value-least.Bound <= 2*tolerance || dot(x, v.Point) >= dot(x, x)) || !c.add(v) {
			break
		}
		work := c.settle()
		c.mix(x, func(v Vertex) []float64 { return v.Point })
		least.Bound = 0
		for _, entry := range x {
			least.Bound += min(entry, 0)
		}
		if entries := n * len(c.vertices); !meter(work+entries) || entries > maxEntries || c.stalled(dot(x, x)) {
			break
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	}
	least.Extra = make([]float64, len(c.vertices[0].Extra))
	c.mix(least.Extra, func(v Vertex) []float64 { return v.Extra })
	return least
}

func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	i := 0
	for ; i+3 < len(a); i += 4 {
		a, b := a[i:i+4:i+4], b[i:i+4:i+4]
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for ; i < len(a); i++ {
		s0 += a[i] * b[i]
	}
	return s0 + s1 + s2 + s3
}

// addScaled adds factor times a vector to the sum.
func addScaled(sum []float64, factor float64, vector []float64) {
	sum = sum[:len(vector)]
	for i, entry := range vector {
		sum[i] += factor * entry
	}
}
