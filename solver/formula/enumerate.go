package formula

import (
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// An enumeration shows [subsets.Enumerate] the used variables, numbered from 0,
// as both its state and its run.
type enumeration struct {
	family.Run
	model   *model
	reading reading
	spent   []float64 // on the tests from each item on, so that the sum never drifts
	added   []float64 // on each test
}

// enumerate finds the best order of a small formula, and reports whether it got to the end.
func (m *model) enumerate(run family.Run) bool {
	n := len(m.used)
	e := &enumeration{Run: run, model: m, reading: m.circuit.read(), spent: make([]float64, n+1), added: make([]float64, n)}
	return subsets.Enumerate(e, e, n)
}

func (e *enumeration) Add(item int) int {
	v := e.model.used[item]
	return e.set(item, e.model.costs[v], e.model.tested[v])
}

func (e *enumeration) Remove(item int) int { return e.set(item, 0, untested) }

func (e *enumeration) set(item int, cost float64, o outcome) int {
	e.added[item] = cost
	for i := item; i >= 0; i-- {
		e.spent[i] = e.spent[i+1] + e.added[i]
	}
	return e.reading.set(e.model.used[item], o)
}

func (e *enumeration) Value() (spent, missing float64, feasible bool) {
	return e.spent[0], e.reading.result().unknown, true
}

func (e *enumeration) Offer(items []int) {
	order := make([]int, len(items))
	for i, item := range items {
		order[i] = e.model.used[item]
	}
	e.Run.Offer(e.model.Complete(order))
}
