package schedule

import (
	"math"
	"math/bits"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// cooling comes from trials on random graphs of 30 to 1,000 jobs.
var cooling = anneal.Schedule{First: 50, Longest: math.MaxInt32, Growth: 1.25, Coldest: 1.0 / 32, Hottest: 8}

// A regrafter improves an order in which one predecessor is enough. Choosing which
// one each job waits for leaves an out-forest, whose best order is Horn's. Its move
// is subtree pruning and regrafting, after which every job waits for whichever
// predecessor now comes first.
type regrafter struct {
	*model
	anneal.Driver
	horn                sequence.Horn
	choosers            []int // the jobs with several predecessors
	feasible, place     []int
	parents             []int32
	order, trial, saved []int
	current             float64
	work                int
}

func (m *model) regraft(run family.Run) {
	n := m.info.Items
	r := &regrafter{model: m, feasible: make([]int, n), place: make([]int, n), parents: make([]int32, n)}
	for i, job := range m.Graph.Topological {
		if r.feasible[i] = int(job); len(m.Graph.Predecessors.Of(int(job))) > 1 {
			r.choosers = append(r.choosers, int(job))
		}
	}
	r.Driver = anneal.Driver{Run: run, Work: &r.work}
	r.Cycles(r, cooling)
}

func (r *regrafter) Restart(int) (scale float64, ok bool) {
	best, _ := r.Run.Best()
	r.order, r.current = r.solve(r.order, best, 0)
	return r.current / float64(len(best)*len(best)), r.Pay()
}

func (r *regrafter) Move(rule anneal.Rule) (length int) {
	if r.trial, _ = r.solve(r.trial, r.order, 1+r.Run.Rand().IntN(2)); !r.Pay() {
		return 1
	}
	trial, changed := r.solve(r.trial, r.trial, 0)
	if r.Pay() && changed <= r.current+rule.Tolerance() {
		r.order, r.trial, r.current = trial, r.order, changed
	}
	return 1
}

func (r *regrafter) Objective() float64 { return r.current }
func (r *regrafter) Save()              { r.saved = append(r.saved[:0], r.order...) }
func (r *regrafter) Offer()             { r.Run.Offer(r.saved) }

// solve returns, in the room given, the best order of an order's own forest after
// some jobs have got a random parent, which at times takes all its successors. If
// the run ends, the order is of no use.
func (r *regrafter) solve(room, order []int, changes int) (_ []int, objective float64) {
	g, rng, parents := r.Graph, r.Run.Rand(), r.parents
	for i, job := range order {
		r.place[job] = i
	}
	for job := range parents {
		parents[job] = -1
		for _, before := range g.Predecessors.Of(job) {
			if parents[job] < 0 || r.place[before] < r.place[parents[job]] {
				parents[job] = before
			}
		}
	}
	for range changes {
		job := r.choosers[rng.IntN(len(r.choosers))]
		before := g.Predecessors.Of(job)
		if parents[job] = before[rng.IntN(len(before))]; rng.IntN(2) == 0 {
			for _, sibling := range g.Successors.Of(int(parents[job])) {
				parents[sibling] = parents[job]
			}
		}
	}
	r.work += 12*len(order)*bits.Len(uint(len(order))) + 4*g.Arcs()
	order, time := r.horn.Order(r.Run.Context(), room[:0], r.Durations, r.Weights, parents, r.feasible), 0.0
	for _, job := range order {
		time += r.Durations[job]
		objective += r.Weights[job] * time
	}
	return order, objective
}
