package compiled

import (
	"math"

	"github.com/minsum/minsum/solver/internal/diagram"
)

// MostTabulated is the most used variables that a [Table] takes.
const MostTabulated = 12

// A Table says what each set of outcomes leaves open, for a small formula. A state
// has a digit in base 3 for each used variable: false, true or untested.
type Table struct {
	*Formula
	powers []int
	values []uint8 // the values that the formula can still take in each state, as bits
}

const (
	untested   = 2
	canBeFalse = 1
	canBeTrue  = 2
	canBeBoth  = canBeFalse | canBeTrue
)

// Tabulate takes O(3ⁿ) time and memory for n used variables.
func (f *Formula) Tabulate() *Table {
	t := &Table{Formula: f, powers: []int{1}}
	for i := range f.Used {
		t.powers = append(t.powers, 3*t.powers[i])
	}
	t.values = make([]uint8, t.powers[len(f.Used)])
	var restrictor diagram.Restrictor
	rooms := make([]diagram.Diagram, len(f.Used))
	var fill func(d *diagram.Diagram, values []uint8, digit int)
	fill = func(d *diagram.Diagram, values []uint8, digit int) {
		if d.Root.Constant() {
			for i := range values {
				values[i] = canBeTrue >> (d.Root & 1)
			}
			return
		}
		size := t.powers[digit]
		for value := range untested {
			restrictor.Fix(&rooms[digit], d, f.Used[digit], value == 1)
			fill(&rooms[digit], values[value*size:][:size], digit-1)
		}
		for i := range size {
			values[untested*size+i] = values[i] | values[size+i]
		}
	}
	fill(f.Diagram, t.values, len(f.Used)-1)
	return t
}

// masses returns for each state the chance that a goal holds, given its outcomes.
func (t *Table) masses() []float64 {
	masses := make([]float64, len(t.values))
	var fill func(from, digit int)
	fill = func(from, digit int) {
		if digit < 0 {
			if len(t.Goals) == 2 || (t.values[from] == canBeTrue) == (t.Goals[0] == t.Root) {
				masses[from] = 1
			}
			return
		}
		size, p := t.powers[digit], t.Probabilities[t.Used[digit]]
		fill(from, digit-1)
		fill(from+size, digit-1)
		for i := from; i < from+size; i++ {
			masses[untested*size+i] = (1-p)*masses[i] + p*masses[size+i]
		}
	}
	fill(0, len(t.Used)-1)
	return masses
}

// Undecided returns for each set of used variables, as bits, the chance that testing
// goes on after them. It takes no differences.
func (t *Table) Undecided() []float64 {
	masses, undecided := t.masses(), make([]float64, 1<<len(t.Used))
	var add func(state, digit, set int, chance float64)
	add = func(state, digit, set int, chance float64) {
		if t.values[state] != canBeBoth || chance == 0 {
			return
		}
		undecided[set] += chance * masses[state] / t.Total
		for ; digit < len(t.Used); digit++ {
			p := t.Probabilities[t.Used[digit]]
			add(state-2*t.powers[digit], digit+1, set|1<<digit, chance*(1-p))
			add(state-t.powers[digit], digit+1, set|1<<digit, chance*p)
		}
	}
	add(len(t.values)-1, 0, 0, 1)
	return undecided
}

// BestPolicy returns the first test of the best adaptive way of testing, and that
// way's expected cost. It is a dynamic programme over the states that can be reached.
func (t *Table) BestPolicy() (variable int, cost float64) {
	masses := t.masses()
	costs := make([]float64, len(masses)) // times the mass; negative zero stands for a known 0
	var solve func(state int, open uint) float64
	solve = func(state int, open uint) float64 {
		if t.values[state] != canBeBoth || masses[state] == 0 {
			return 0
		} else if known := costs[state]; math.Float64bits(known) != 0 {
			return known
		}
		best, first := math.Inf(1), 0
		for digit, v := range t.Used {
			if open>>digit&1 == 0 {
				continue
			}
			p, rest := t.Probabilities[v], open&^(1<<digit)
			if cost := t.Costs[v] * masses[state]; cost < best {
				cost += (1-p)*solve(state-2*t.powers[digit], rest) + p*solve(state-t.powers[digit], rest)
				if cost < best*(1-1e-14) {
					best, first = cost, v
				}
			}
		}
		if costs[state], variable = best, first; best == 0 {
			costs[state] = math.Copysign(0, -1)
		}
		return best
	}
	cost = solve(len(masses)-1, 1<<len(t.Used)-1) / t.Total
	return variable, cost // the first state is the last to be solved
}
