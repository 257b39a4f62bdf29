package solver

import "math"

// A line says that after spending t, at least height − rate·t is still missing.
type line struct{ height, rate float64 }

// envelopeArea returns the area under the upper envelope of the lines and above
// zero, for t ≥ 0, in linear time. The lines come in order of rising height and
// strictly rising rate. If costs are whole, the missing weight changes only at
// whole t, and the area is the larger sum over those.
func envelopeArea(lines []line, wholeCosts bool) float64 {
	// Each piece is on top from where the next one ends to its own end.
	type piece struct {
		line
		end float64
	}
	var hull []piece
	for _, l := range lines {
		end := l.height / l.rate
		for len(hull) > 0 {
			top := hull[len(hull)-1]
			if crossing := (l.height - top.height) / (l.rate - top.rate); crossing < top.end {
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
			area += (end - start) * (hull[i].height - hull[i].rate*((start+end)/2-half))
			start = end
		}
	}
	if math.IsInf(area, 0) || math.IsNaN(area) {
		return 0
	}
	return area
}
