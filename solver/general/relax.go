package general

import (
	"math"

	"github.com/minsum/minsum/solver/internal/envelope"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A line says that every set misses at least height − rate·f(S) of the weight.
type line struct {
	height, rate float64
	x            []float64 // the fractional set at which the search for it stands
}

// A relaxation is a Lagrangian bound on any problem, precedence aside. The optimum is
// the area under the weight that is missing after each cost. For a given multiplier,
// planes below the cost and below the missing weight give a line below that curve,
// and the mean of the planes that a projected subgradient descent meets gives a high one.
//
// See Bach (2013), "Learning with submodular functions: a convex optimization perspective".
type relaxation struct {
	cost, loss *setfunc.Minorants // of f, and of the dual of g
	work       int                // of one step

	complement        []float64
	spent, lost       setfunc.Plane // at one point
	sumSpent, sumLost setfunc.Plane
}

// relax raises the run's bound, in ever longer rounds while that pays. It plans for the
// given work, and keeps within that if it is less than a run has.
func relax(run family.Run, p setfunc.Problem, work int) {
	n := p.Len()
	r := relaxation{cost: p.Cost.Minorants(), loss: p.Weight.Dual().Minorants(), complement: make([]float64, n)}
	r.work = r.cost.Work + r.loss.Work + 8*n
	for _, plane := range []*setfunc.Plane{&r.spent, &r.lost, &r.sumSpent, &r.sumLost} {
		plane.Slopes = make([]float64, n)
	}
	if work < family.FixedWork {
		run = &family.Allowance{Run: run, Work: float64(max(work, fewestSteps*r.work))}
	}
	count, enough := min(mostLines, work/firstSteps/r.work+1), leastRise
	if run.Timed() {
		count, enough = min(mostLines, timedLines*count), leastTimedRise
	}
	_, objective := run.Best()
	lines := chords(run.Schedule(), count)
	for steps, last := firstSteps, 0.0; ; steps *= stepGrowth {
		for i := range lines {
			going := r.descend(run, &lines[i], steps)
			if run.Raise(area(lines)); !going {
				return
			}
		}
		bound := area(lines)
		if steps > stepGrowth*stepGrowth*firstSteps && bound < last+enough*objective {
			return
		}
		last = bound
	}
}

// chords returns up to the given number of lines, as yet of no height. Their rates
// are those of stretches of an order that have equal shares of its objective.
func chords(trace family.Trace, count int) (lines []line) {
	total := trace.Gained[len(trace.Order)-1]
	var start int
	var from, before gain
	share := 0.0
	for i := range trace.Order {
		here := gain{trace.Spent[i], trace.Gained[i]}
		share += (here.cost - before.cost) * (total - before.weight)
		before = here
		rate := here.plus(from, -1).density()
		if share < trace.Objective/float64(count) && here.weight < total || rate == 0 || math.IsInf(rate, 1) {
			continue
		}
		x := make([]float64, len(trace.Order))
		for _, item := range trace.Order[:(start+i+1)/2] {
			x[item] = 1
		}
		lines = append(lines, line{rate: rate, x: x})
		start, from, share = i+1, here, 0
	}
	return lines
}

// descend raises a line by some steps, and returns false if the run ends first.
func (r *relaxation) descend(run family.Run, l *line, steps int) (going bool) {
	reset := func(plane *setfunc.Plane) { clear(plane.Slopes); plane.Offset = 0 }
	reset(&r.sumSpent)
	reset(&r.sumLost)
	taken, length := 0.0, stepLength/math.Sqrt(float64(steps))
	for going = true; going && taken < float64(steps); going = run.Spend(r.work) {
		for item, x := range l.x {
			r.complement[item] = 1 - x
		}
		reset(&r.spent)
		reset(&r.lost)
		r.cost.AddAt(l.x, &r.spent)
		r.loss.AddAt(r.complement, &r.lost)
		taken++
		r.sumSpent.Offset += l.rate * r.spent.Offset
		r.sumLost.Offset += r.lost.Offset
		for item := range l.x {
			in, out := l.rate*r.spent.Slopes[item], r.lost.Slopes[item]
			r.sumSpent.Slopes[item] += in
			r.sumLost.Slopes[item] += out
			if scale := r.sumSpent.Slopes[item] + r.sumLost.Slopes[item]; scale > 0 {
				l.x[item] = min(max(l.x[item]+length*taken*(out-in)/scale, 0), 1)
			}
		}
	}
	least := 0.0 // each item is either in the set or out of it
	for item, in := range r.sumSpent.Slopes {
		least += min(in, r.sumLost.Slopes[item])
	}
	const cancellation = 1e-9
	if height := (least*(1-cancellation) - r.sumSpent.Offset - r.sumLost.Offset) / taken; height > l.height {
		l.height = height
	}
	return going
}

func area(lines []line) float64 {
	limits := make([]envelope.Line, len(lines))
	for i, l := range lines {
		limits[i] = envelope.Line{Height: l.height, Rate: l.rate}
	}
	return envelope.Area(limits, false)
}
