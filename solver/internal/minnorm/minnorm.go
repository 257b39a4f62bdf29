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

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/family"
)

const (
	maxEntries = 6 << 20 // caps memory: the vertices that are kept, times their length
	mostStalls = 8       // steps in which the norm does not fall; in exact arithmetic it always does
)

// A Vertex holds each item's marginal value along an order.
type Vertex struct {
	Point []float64
	Extra []float64 // anything of the caller's, of one length for all vertices
}

// A Minimum is the least set found, with the evidence.
type Minimum struct {
	Set          []int     // empty unless its value is negative beyond the tolerance
	Value, Bound float64   // of the set, and what no set falls below
	Extra        []float64 // of the vertices, in the mixture that gives the bound
}

// Limits says when to stop.
type Limits struct {
	Tolerance float64 // the difference in value that does not count

	// Patience, if positive, is how many vertices may pass without a better set
	// once a negative one is known. Proving a set least can take a hundred times as
	// long as finding it.
	Patience int

	// Enough replaces Tolerance once the given number of vertices pass without a
	// better set. On a thin polytope the last digits come very slowly.
	Enough      float64
	EnoughAfter int

	// Meter is told of the work for each vertex, and reports whether to go on.
	Meter family.Meter
	// Claim, if not nil, holds the memory of the vertices.
	Claim *memory.Claim
}

// Minimise returns a set of the n > 0 items on which a submodular function, 0 on
// the empty set, is least. It stops when the value meets the bound, at a limit, or
// when rounding or memory allows no more. The first order is 0, 1, 2 and so on.
func Minimise(n int, vertex func(order []int) Vertex, limits Limits) Minimum {
	order, x := make([]int, n), make([]float64, n)
	for i := range order {
		order[i] = i
	}
	var (
		least Minimum
		c     corral
		since int // vertices since the last better set
	)
	for {
		v := vertex(order)
		value, size := 0.0, 0
		for i, item := range order {
			if value += v.Point[item]; value < least.Value-limits.Tolerance {
				least.Value, size = value, i+1
			}
		}
		if since++; size > 0 {
			least.Set, since = append(least.Set[:0], order[:size]...), 0
		}
		gap := least.Value - least.Bound
		done := gap <= 2*limits.Tolerance || dot(x, v.Point) >= dot(x, x) || since > limits.EnoughAfter && gap <= limits.Enough ||
			limits.Patience > 0 && least.Value < 0 && since > limits.Patience
		if len(c.vertices) > 0 && done || !c.add(v) {
			break
		}
		work := c.settle()
		c.mix(x, func(v Vertex) []float64 { return v.Point })
		least.Bound = 0
		for _, entry := range x {
			least.Bound += min(entry, 0)
		}
		if entries := n * len(c.vertices); !limits.Meter(work+entries) || entries > maxEntries || c.stalled(dot(x, x)) ||
			!limits.Claim.Hold(8*len(c.vertices)*(n+len(v.Extra)+len(c.vertices))) {
			break
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	}
	least.Extra = make([]float64, len(c.vertices[0].Extra))
	c.mix(least.Extra, func(v Vertex) []float64 { return v.Extra })
	return least
}

// dot keeps four sums, so that the additions need not wait for each other.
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
	for i, v := range vector {
		sum[i] += factor * v
	}
}
