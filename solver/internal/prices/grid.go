package prices

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A grid cuts time into periods, within which prices stay the same.
type grid struct {
	periods int
	stride  int       // periods, rounded up to whole lanes
	start   []float64 // of each period, and the end of the last
	width   []float64
	inverse []float64 // of the width
	budget  []float64 // the mean of what can have been spent
	density []float64 // at which the order gains weight in each period

	slope  []float64 // of what a time costs; see [grid.bend]
	origin float64   // what the time 0 costs
}

// newGrid cuts an order's curve into at most so many periods. A period's error is
// about the cost spent in it times the weight gained, so these are made alike.
func newGrid(trace family.Trace, most int, wholeCosts bool) grid {
	var (
		lengths       []float64
		total         float64
		spent, gained float64
	)
	for i := range trace.Order {
		if gained == trace.Gained[len(trace.Gained)-1] {
			break
		}
		if trace.Gained[i] > gained {
			total += math.Sqrt(trace.Spent[i]-spent) * math.Sqrt(trace.Gained[i]-gained)
			spent, gained = trace.Spent[i], trace.Gained[i]
		}
		lengths = append(lengths, total)
	}

	g := grid{start: []float64{0}}
	spent, gained = 0, 0
	done := 0.0
	for i, length := range lengths {
		share, last := (total-done)/float64(max(most-g.periods, 1)), i == len(lengths)-1
		if width := trace.Spent[i] - spent; width > 0 && trace.Gained[i] > gained &&
			(last || g.periods < most-1 && (length-done >= share || len(lengths)-i <= most-g.periods)) {
			g.start = append(g.start, trace.Spent[i])
			g.density = append(g.density, (trace.Gained[i]-gained)/width)
			g.periods, done, spent, gained = g.periods+1, length, trace.Spent[i], trace.Gained[i]
		} else if width == 0 {
			gained = trace.Gained[i]
		}
	}
	for range min(most-g.periods, 2*g.periods+2) {
		g.halveWorst(wholeCosts)
	}
	for k := range g.periods {
		width := g.start[k+1] - g.start[k]
		budget := g.start[k] + width/2
		if wholeCosts {
			budget -= 0.5
		}
		g.width, g.inverse, g.budget = append(g.width, width), append(g.inverse, 1/width), append(g.budget, budget)
	}
	g.stride = (g.periods + lanes - 1) / lanes * lanes
	return g
}

// staff turns the budgets and densities into a team's. What a team can have spent is
// convex in time, so its mean is at most that of the period's ends.
func (g *grid) staff(team *Team, wholeCosts bool) {
	for k := range g.periods {
		first, last := g.start[k], g.start[k+1]
		g.density[k] *= g.width[k] / max(team.Capacity(first, last), g.width[k])
		if wholeCosts {
			last--
		}
		g.budget[k] = (team.Capacity(0, first) + team.Capacity(0, last)) / 2
	}
}

// halveWorst splits the period with the greatest error, if any can be split.
func (g *grid) halveWorst(wholeCosts bool) {
	worst, greatest, at := 0, 0.0, 0.0
	for k, density := range g.density {
		width := g.start[k+1] - g.start[k]
		middle := g.start[k] + width/2
		if wholeCosts {
			middle = math.Floor(middle)
		}
		if loss := width * width * density; loss > greatest && g.start[k] < middle && middle < g.start[k+1] {
			worst, greatest, at = k, loss, middle
		}
	}
	if greatest > 0 {
		g.start, g.density = slices.Insert(g.start, worst+1, at), slices.Insert(g.density, worst, g.density[worst])
		g.periods++
	}
}
