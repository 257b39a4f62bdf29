package coloring

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// cancellation is the share of the prices' sum that is set aside for rounding errors.
const cancellation = 1e-14

// prove returns a lower bound after about the given work, and a colouring below the limit if it meets one.
// It first proves a ceiling on what each colour earns. If those are exact, a [tree] gets the rest of the work.
func (d *dual) prove(limit float64, effort int, spend family.Meter) (bound float64, colours []int32) {
	t, found := &tree{dual: d, later: make([]float64, d.colours()+1)}, 0.0
	spend = spend.From(&effort)
	for colour := d.colours() - 1; colour >= 0; colour-- { // the last are the easiest, and leave their work to the first
		earnings, known := d.earn(colour), 0.0
		for _, c := range d.columns {
			known = max(known, sum(earnings, c.set))
		}
		all := sum(earnings, d.where(func(v int32) bool { return earnings[v] > 0 }))
		ceiling := deepen(all, known, 2*effort/(colour+2), spend, func(floor float64, spend family.Meter) (float64, bool) {
			done := d.listers.at(0)(earnings, floor, spend, func(_ []int32, weight float64) float64 {
				floor, known = max(floor, weight), weight
				return floor
			})
			return floor, done
		})
		t.later[colour], found = t.later[colour+1]+ceiling, found+known
	}
	if d.sparse() && found > 0 {
		d.excess = min(max(0, t.later[0]/found-1-passingExcess), mostExcess)
	}
	if bound = sum(d.earn(none), d.all())*(1-cancellation) - t.later[0]; bound < limit && t.later[0] <= found*(1+1e-9) {
		bound = -deepen(-bound, -limit, effort, spend, func(floor float64, spend family.Meter) (float64, bool) {
			t.chosen, t.limit, t.spend = blank(d.len()), -floor, spend
			t.branch(0, 0, math.Inf(1))
			return -t.limit, spend(0)
		})
	}
	return bound, t.found
}

// A tree is a branch and bound that chooses the classes one after another, from those sets whose
// reduced costs add up to less than the gap.
type tree struct {
	*dual
	later         []float64 // no less than the colours from each on can earn
	limit         float64   // the sum to beat
	chosen, found []int32   // the colours so far, and the last that beat the limit
	spend         family.Meter
}

// branch goes on from the classes so far, which have cost so much. It tries only classes that are
// maximal and no heavier than the last, as those of a best colouring are.
func (t *tree) branch(colour int32, spent, heaviest float64) {
	left, earnings, bound := t.where(func(v int32) bool { return t.chosen[v] == none }), make([]float64, t.len()), spent
	if len(left) == 0 && spent < t.limit {
		t.limit, t.found = spent, slices.Clone(t.chosen)
	}
	if len(left) == 0 || !t.spend(300+15*t.len()) {
		return
	}
	for _, v := range left {
		price := max(t.prices[v], float64(colour+2)) // the highest that earns nothing later, so that the ceilings hold
		earnings[v], bound = (price-float64(colour+1))*t.weights[v], bound+price*t.weights[v]
	}
	bound = bound*(1-cancellation) - t.later[min(int(colour)+1, len(t.later)-1)]
	taken := func(v int32) bool { return t.chosen[v] == colour }
	fits := func(v int32) bool { return !taken(v) && !slices.ContainsFunc(t.around(v), taken) }
	t.listers.at(int(colour))(earnings, bound-t.limit, t.spend, func(set []int32, _ float64) float64 {
		if weight := t.weigh(set); weight <= heaviest*(1+cancellation) && t.spend(t.size()) {
			paint(t.chosen, set, colour)
			if !slices.ContainsFunc(left, fits) {
				t.branch(colour+1, spent+float64(colour+1)*weight, weight)
			}
			paint(t.chosen, set, none)
		}
		return bound - t.limit
	})
}

// deepen lowers a proven ceiling towards a goal by iterative deepening, with about the given work. A try
// returns its floor, or the greatest value above that. The work grows exponentially as the floor
// sinks, so the last two tries tell how low the next can go.
func deepen(ceiling, goal float64, effort int, spend family.Meter, try func(floor float64, spend family.Meter) (float64, bool)) float64 {
	spend = spend.From(&effort)
	if reached, done := try(goal, spend.UpTo(effort/boldPart)); done {
		return reached
	}
	for step, last := (ceiling-goal)*longestStep, leastTry; ceiling > goal && effort > last && spend(leastTry/10); {
		floor, before := max(goal, ceiling-step), effort
		reached, done := try(floor, spend.UpTo(mostGrowth*last))
		work := max(before-effort, leastTry)
		growth := math.Log(lastShare * float64(effort) / float64(work)) // that is left, in equal parts
		if !done {
			step, last = step/2, 2*last
			continue
		} else if reached > floor || !(growth > 0) {
			return reached
		}
		step *= min(2, growth/math.Ceil(growth/math.Log(usualGrowth))/math.Log(max(1, float64(work)/float64(last))))
		ceiling, last, step = floor, work, min(step, max(floor-goal, math.Abs(goal)/2)*longestStep)
	}
	return ceiling
}
