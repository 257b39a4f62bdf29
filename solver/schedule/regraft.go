package schedule

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// regraft improves an order in which one predecessor is enough. Choosing which one
// each job waits for leaves an out-forest, whose best order is Horn's. So it
// anneals over those choices, and after each change lets every job wait for
// whichever predecessor now comes first.
func (m *model) regraft(run family.Run) {
	n, rng := m.info.Items, run.Rand()
	var (
		horn     sequence.Horn
		choosers []int
		trial    []int
	)
	feasible, parents, place := make([]int, n), make([]int32, n), make([]int, n)
	for i, job := range m.Graph.Topological {
		if feasible[i] = int(job); len(m.Graph.Predecessors.Of(int(job))) > 1 {
			choosers = append(choosers, int(job))
		}
	}
	work := 12*n*bits.Len(uint(n)) + 4*m.Graph.Arcs()
	// solve replaces the trial with the best order of its own forest, in which a
	// few jobs have been given another parent.
	solve := func(changes int) float64 {
		for i, job := range trial {
			place[job] = i
		}
		for job := range parents {
			parents[job] = -1
			for _, before := range m.Graph.Predecessors.Of(job) {
				if parents[job] < 0 || place[before] < place[parents[job]] {
					parents[job] = before
				}
			}
		}
		if changes > 0 {
			m.change(run, parents, choosers, changes)
		}
		trial = horn.Order(run.Context(), trial[:0], m.Durations, m.Weights, parents, feasible)
		objective, time := 0.0, 0.0
		for _, job := range trial {
			time += m.Durations[job]
			objective += m.Weights[job] * time
		}
		return objective
	}

	for length := 50; ; length += length / 4 {
		order, objective := run.Best()
		order = slices.Clone(order)
		heat := objective / float64(n*n) * math.Exp2(3-8*rng.Float64())
		for i := range length {
			trial = append(trial[:0], order...)
			changed := solve(min(i, 1+rng.IntN(2)))
			if !run.Spend(work) {
				return
			}
			if changed = min(changed, solve(0)); !run.Spend(work) {
				return
			}
			if changed < run.Cutoff() {
				run.Offer(trial)
			}
			if changed <= objective+heat*float64(length-i)/float64(length)*rng.ExpFloat64() {
				order, trial, objective = trial, order, changed
			}
		}
	}
}

// change gives some jobs a random parent, which at times takes all its successors.
func (m *model) change(run family.Run, parents []int32, choosers []int, changes int) {
	rng := run.Rand()
	for range changes {
		job := choosers[rng.IntN(len(choosers))]
		before := m.Graph.Predecessors.Of(job)
		if parents[job] = before[rng.IntN(len(before))]; rng.IntN(2) == 0 {
			for _, sibling := range m.Graph.Successors.Of(int(parents[job])) {
				parents[sibling] = parents[job]
			}
		}
	}
}
