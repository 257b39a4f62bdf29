// Package compiled finds fixed orders of tests for a formula that is held as a
// decision diagram, and bounds what any way of testing it costs.
package compiled

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/diagram"
)

// A Formula is a diagram that is not a constant, with its variables. It does not change.
type Formula struct {
	*diagram.Diagram
	Probabilities, Costs []float64

	Used  []int          // the variables that can change its value
	Goals []diagram.Edge // what testing may end by proving: the root, its negation or either
	Full  diagram.Chances
	Total float64 // the chance that a goal holds, on which all else is conditional
}

// New returns a formula whose value may be known already.
func New(d *diagram.Diagram, probabilities, costs []float64, known diagram.Value) *Formula {
	f := &Formula{Diagram: d, Probabilities: probabilities, Costs: costs, Used: d.Support(), Goals: Goals(d, known), Full: d.NewChances()}
	for v, p := range probabilities {
		f.Full.Test(v, p, 1)
	}
	d.Prove(f.Full)
	f.Total = f.proven(f.Full)
	return f
}

// Goals returns the edges of a diagram that testing may end by proving.
func Goals(d *diagram.Diagram, known diagram.Value) []diagram.Edge {
	if known == diagram.Open {
		return []diagram.Edge{d.Root, d.Root.Not()}
	}
	return []diagram.Edge{d.Root.NotIf(known == diagram.No)}
}

func (f *Formula) proven(c diagram.Chances) (chance float64) {
	for _, goal := range f.Goals {
		chance += c[goal]
	}
	return chance
}

// undecided returns the chance that testing goes on, from chances that are proven.
func (f *Formula) undecided(c diagram.Chances) (chance float64) {
	for _, goal := range f.Goals {
		chance += max(0, f.Full[goal]-c[goal])
	}
	return min(1, chance/f.Total)
}

// Complete returns a prefix, then the other variables that are used, then the rest.
func (f *Formula) Complete(prefix []int) []int {
	listed := make([]bool, len(f.Costs))
	order := slices.Grow(slices.Clone(prefix), len(listed)-len(prefix))
	for _, v := range prefix {
		listed[v] = true
	}
	for _, v := range f.Used {
		if !listed[v] {
			order, listed[v] = append(order, v), true
		}
	}
	for v, done := range listed {
		if !done {
			order = append(order, v)
		}
	}
	return order
}

// A probe is a set of tests, and room to work out what it proves.
type probe struct {
	*Formula
	chances, rates diagram.Chances
	work           int // since it was last paid
}

func (f *Formula) newProbe() *probe {
	return &probe{Formula: f, chances: f.NewChances(), rates: f.NewChances()}
}

// set gives each of some variables a share of being tested.
func (p *probe) set(share float64, variables ...int) {
	for _, v := range variables {
		p.chances.Test(v, p.Probabilities[v], share)
	}
}

// measure returns the chance that a goal is proven. It may be too high unless the diagram is unate.
func (p *probe) measure() float64 {
	p.Prove(p.chances)
	p.work += passWork * p.Size()
	return p.proven(p.chances)
}

// differentiate follows measure, and sets what gain reads.
func (p *probe) differentiate(goals ...diagram.Edge) {
	p.Rates(p.chances, p.rates, goals...)
	p.work += passWork * p.Size()
}

// gain returns how much more is proven with a variable than without.
func (p *probe) gain(v int) float64 { return p.rates.Gain(v, p.Probabilities[v]) }
