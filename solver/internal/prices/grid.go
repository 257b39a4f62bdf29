package prices

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// lanes is how many periods the inner loops handle at once.
const lanes = 8

// A grid cuts time into periods, within which prices stay the same.
type grid struct {
	periods int
	stride  int       // periods, rounded up to whole lanes
	start   []float64 // of each period, and the end of the last
	width   []float64
	budget  []float64 // the mean time in each period
	density []float64 // at which the order gains weight in each period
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
		g.width, g.budget = append(g.width, width), append(g.budget, budget)
	}
	g.stride = (g.periods + lanes - 1) / lanes * lanes
	return g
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

// A table has a line of stride numbers, one per period, for each row or item.
type table struct {
	stride int
	cells  []float64
}

func (g grid) newTable(lines int) table { return table{g.stride, make([]float64, lines*g.stride)} }

func (t table) line(i int) []float64 { return t.cells[i*t.stride:][:t.stride] }

// addLines adds sign times the sum of some lines to sum.
func (t table) addLines(sum []float64, lines []int32, sign float64) {
	if len(lines) == 0 {
		return
	}
	for k := 0; k < t.stride; k += lanes {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for _, i := range lines {
			v := (*[lanes]float64)(t.cells[int(i)*t.stride+k:])
			s0, s1, s2, s3, s4, s5, s6, s7 = s0+v[0], s1+v[1], s2+v[2], s3+v[3], s4+v[4], s5+v[5], s6+v[6], s7+v[7]
		}
		out := (*[lanes]float64)(sum[k:])
		for j, s := range [lanes]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
			out[j] += sign * s
		}
	}
}

// A smoother projects onto rising sequences by pooling adjacent violators.
type smoother struct{ pools [maxPeriods]pool }

type pool struct {
	mean, weight float64
	end          int
}

// rise replaces values with the nearest rising ones, under the given weights.
func (s *smoother) rise(values, weights []float64) {
	n := 0
	for k, v := range values {
		p := pool{v, weights[k], k + 1}
		for ; n > 0 && s.pools[n-1].mean > p.mean; n-- {
			q := &s.pools[n-1]
			p.weight += q.weight
			p.mean += (q.mean - p.mean) * (q.weight / p.weight)
		}
		s.pools[n], n = p, n+1
	}
	k := 0
	for _, p := range s.pools[:n] {
		for ; k < p.end; k++ {
			values[k] = p.mean
		}
	}
}
