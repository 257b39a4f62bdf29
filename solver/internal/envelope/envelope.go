// Package envelope turns limits on how fast weight can be gained into a lower bound.
// The optimum is the integral over t of the weight that is still missing after spending t.
package envelope

import (
	"cmp"
	"math"
	"slices"
)

// A Line says that after spending t, at least Height − Rate·t is still missing.
type Line struct{ Height, Rate float64 }

// Area returns the area under the upper envelope of the lines and above zero, for
// t ≥ 0. Their rates are positive, and it sorts them. If costs are whole, the
// missing weight changes only at whole t, and the area is the larger sum over those.
func Area(lines []Line, wholeCosts bool) float64 {
	slices.SortFunc(lines, func(a, b Line) int { return cmp.Or(cmp.Compare(a.Rate, b.Rate), cmp.Compare(b.Height, a.Height)) })
	// Each piece is on top from where the next one ends to its own end.
	type piece struct {
		Line
		end float64
	}
	var hull []piece
	for _, l := range lines {
		if len(hull) > 0 && l.Height <= hull[len(hull)-1].Height {
			continue
		}
		end := l.Height / l.Rate
		for len(hull) > 0 {
			top := hull[len(hull)-1]
			if crossing := (l.Height - top.Height) / (l.Rate - top.Rate); crossing < top.end {
				end = min(end, crossing)
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, piece{l, end})
	}

	area, start := 0.0, 0.0
	for i := len(hull) - 1; i >= 0; i-- {
		end, half := hull[i].end, 0.0
		if wholeCosts {
			end, half = math.Ceil(end), 0.5
		}
		if end > start {
			area += (end - start) * (hull[i].Height - hull[i].Rate*((start+end)/2-half))
			start = end
		}
	}
	if math.IsInf(area, 0) || math.IsNaN(area) {
		return 0
	}
	return area
}
