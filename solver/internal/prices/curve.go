package prices

import "slices"

// bend replaces the problem's curve by a line for each period, which nowhere lies above
// it. That is the chord of a concave curve, and a lowered chord of a convex one. A unit
// of weight then counts the period's slope for each unit of time that it is missing.
func (g *grid) bend(p *Problem) {
	if g.slope = slices.Repeat([]float64{1}, g.periods); p.Curve == nil {
		return
	}
	heights, before := make([]float64, g.periods+1), 0.0
	for k, at := range g.start {
		sag := 0.0
		if k < g.periods && (g.width[k] > 1 || !p.WholeCosts) {
			sag = greatestSag(p.Curve, at, g.start[k+1])
		}
		heights[k], before = p.Curve(at)-max(before, sag), sag
	}
	for k := g.periods - 1; k >= 0; k-- {
		heights[k] = min(heights[k], heights[k+1])
		g.slope[k] = (heights[k+1] - heights[k]) / g.width[k]
		g.density[k] *= (p.Curve(g.start[k+1]) - p.Curve(g.start[k])) / g.width[k]
	}
	g.origin = heights[0]
}

// greatestSag returns no less than a convex or concave curve falls below its chord.
// The sag of a convex curve is concave, so it lies below the lines through the greatest
// sample and each of its neighbours.
func greatestSag(curve func(float64) float64, from, to float64) float64 {
	const steps = 32
	low, high := curve(from), curve(to)
	var sags [steps + 1]float64
	top := 1
	for i := 1; i < steps; i++ {
		share := float64(i) / steps
		if sags[i] = low + share*(high-low) - curve(from+share*(to-from)); sags[i] > sags[top] {
			top = i
		}
	}
	if !(sags[top] > 0) {
		return 0
	}
	return 2*sags[top] - min(sags[top-1], sags[top+1])
}
