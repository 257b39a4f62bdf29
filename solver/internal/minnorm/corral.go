package minnorm

import (
	"math"
	"slices"
)

// A corral is a mixture of affinely independent vertices.
type corral struct {
	vertices []Vertex
	shares   []float64 // not negative, and 1 in all

	// factor holds the rows of the lower triangular L for which L·Lᵀ has the entries
	// lift + pᵢ·pⱼ. The lift is an extra coordinate that makes the points independent.
	factor [][]float64
	lift   float64

	nearest float64 // the least squared norm so far
	stalls  int     // steps since it fell
}

// add takes in a vertex with a share of 0, unless it depends on the others.
func (c *corral) add(v Vertex) bool {
	k, norm := len(c.vertices), dot(v.Point, v.Point)
	if k == 0 {
		c.lift, c.nearest = max(norm, 1e-30), math.Inf(1)
	}
	row := make([]float64, k+1)
	for i, other := range c.vertices {
		row[i] = c.lift + dot(other.Point, v.Point)
	}
	c.forward(row[:k])
	left := c.lift + norm - dot(row[:k], row[:k])
	if !(left > 1e-15*(c.lift+norm)) {
		return false
	}
	row[k] = math.Sqrt(left)
	c.vertices, c.shares, c.factor = append(c.vertices, v), append(c.shares, 0), append(c.factor, row)
	return true
}

// forward solves L·y = b in place.
func (c *corral) forward(b []float64) {
	for i, row := range c.factor {
		b[i] = (b[i] - dot(row[:i], b)) / row[i]
	}
}

// affine returns the shares, of any sign, that give the point nearest the origin.
func (c *corral) affine() []float64 {
	shares := slices.Repeat([]float64{1}, len(c.vertices))
	c.forward(shares)
	sum := 0.0
	for i, row := range slices.Backward(c.factor) {
		shares[i] /= row[i]
		sum += shares[i]
		addScaled(shares, -shares[i], row[:i])
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// settle moves to the mixture nearest the origin, drops the vertices that have no
// part in it, and returns the work done.
func (c *corral) settle() (work int) {
	for {
		work += len(c.shares) * len(c.shares)
		target, step, leaving := c.affine(), 1.0, -1
		for i, share := range target {
			if share < 0 {
				if limit := c.shares[i] / (c.shares[i] - share); limit <= step {
					step, leaving = limit, i
				}
			}
		}
		for i, share := range target {
			c.shares[i] = max(0, (1-step)*c.shares[i]+step*share)
		}
		if leaving < 0 {
			return work
		}
		c.drop(leaving)
	}
}

// drop removes a vertex, and makes the factor triangular again by Givens rotations.
func (c *corral) drop(k int) {
	c.vertices, c.shares = slices.Delete(c.vertices, k, k+1), slices.Delete(c.shares, k, k+1)
	c.factor = slices.Delete(c.factor, k, k+1)
	type rotation struct{ cos, sin float64 }
	rotations := make([]rotation, 0, len(c.factor)-k)
	for i := k; i < len(c.factor); i++ {
		row := c.factor[i]
		carried := row[k]
		for j, r := range rotations {
			next := row[k+j+1]
			row[k+j], carried = r.cos*carried+r.sin*next, r.cos*next-r.sin*carried
		}
		length := math.Hypot(carried, row[i+1])
		rotations = append(rotations, rotation{carried / length, row[i+1] / length})
		row[i] = length
		c.factor[i] = row[:i+1]
	}
}

// mix sets the sum to the mixture of one part of the vertices.
func (c *corral) mix(sum []float64, part func(Vertex) []float64) {
	clear(sum)
	total := 0.0
	for _, share := range c.shares {
		total += share
	}
	for i, v := range c.vertices {
		addScaled(sum, c.shares[i]/total, part(v))
	}
}

// stalled notes the mixture's squared norm, and reports whether rounding has kept
// it from falling for several steps.
func (c *corral) stalled(norm float64) bool {
	if c.stalls++; norm < c.nearest {
		c.nearest, c.stalls = norm, 0
	}
	return c.stalls > mostStalls
}
