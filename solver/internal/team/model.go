package team

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
	"github.com/minsum/minsum/solver/internal/lists"
)

// Work is what a family says about its items. All of it is valid, but for the workers that it names.
type Work struct {
	Alone     family.Model // the same problem for one worker, without dates
	Durations []float64

	// These have an entry for each item, or are nil. A due date may be +Inf.
	Weights, Releases, Dues, LateWeights []float64
	Assignees                            []*int

	Precedence dag.Precedence
	Lags       []float64  // of each arc, or nil
	Graph      *dag.Graph // of Precedence; nil if there is none

	Lead Lead

	Elements *Elements // a cover's, or a search's vertices
	Network  *Network  // a search's

	// Bound, if set, raises a run's bound by the family's own means, in place of the prices on time.
	Bound func(family.Run, *Model)
}

// Elements are weights that are each gained once enough of their items have finished.
type Elements struct {
	Serves  lists.Lists // each item's elements, without repeats
	Weights []float64
	Needs   []int32

	weighty int // how many have weight
}

// A Network says that the items are edges and the elements vertices. An edge may
// begin once one of its ends is reached, and a schedule need not have every edge.
type Network struct {
	Root    int32
	Links   []graph.Link
	Nearest lists.Lists // each vertex's edges, cheapest first; it may lack loops and dearer parallels
}

func (n *Network) other(edge, v int32) int32 { return int32(n.Links[edge].U^n.Links[edge].V) ^ v }

// An item holds together what the inner loops read.
type item struct {
	duration, weight   float64
	release, due, late float64
	lane, group        int32 // each may be none, and one of them is
}

// cost returns what an item itself adds to the objective.
func (it *item) cost(finish float64) float64 {
	if finish > it.due {
		return it.weight*finish + it.late*(finish-it.due)
	}
	return it.weight * finish
}

// A wait is an arc, seen from the item that waits.
type wait struct {
	before int32
	lag    float64
}

// A Model is a valid problem with a team. It implements [family.Staffed].
type Model struct {
	Work
	crew
	info     family.Info
	items    []item
	waits    [][]wait // nil without arcs
	groups   int      // above the number of any group; 0 if there are none
	finishBy float64  // may be +Inf
	pinned   bool     // some item has a lane or a group
	solitary bool     // one worker who never waits, so the one-worker methods and theorems apply

	lead    []int     // nil if solitary, for the lead is then a prefix of the order
	rank    []int32   // each item's place in it, or none
	resumes []float64 // for each running item, when its worker is available
}

// New validates a team for some work. A nil team is one worker.
func New(ctx context.Context, t *Team, w Work) (*family.Problem, error) {
	if t == nil {
		t = &Team{Size: 1}
	}
	m := &Model{Work: w, info: w.Alone.Info(), items: make([]item, len(w.Durations))}
	var err error
	if m.crew, err = newCrew(ctx, t, len(m.items)); err != nil {
		return nil, err
	}
	at := func(values []float64, i int, otherwise float64) float64 {
		if values == nil {
			return otherwise
		}
		return values[i] + 0 // turns −0 into 0
	}
	total, dated := 0.0, m.available[0] > 0 || slices.ContainsFunc(w.Lags, func(lag float64) bool { return lag > 0 })
	for i, duration := range w.Durations {
		it := item{at(w.Durations, i, 0), at(w.Weights, i, 0), at(w.Releases, i, 0), at(w.Dues, i, math.Inf(1)), at(w.LateWeights, i, 0), none, none}
		if w.Assignees != nil && w.Assignees[i] != nil {
			if it.lane, err = m.lane(*w.Assignees[i], "jobs[%d].worker", i); err != nil {
				return nil, err
			}
		}
		m.items[i], total, dated = it, total+duration, dated || it.release > 0 || !math.IsInf(it.due, 1)
	}
	if err := m.setRunning(); err != nil {
		return nil, err
	}
	if err := m.setLimits(t); err != nil {
		return nil, err
	}
	m.pinned = slices.ContainsFunc(m.items, func(it item) bool { return it.lane != none || it.group != none })
	m.solitary = m.size == 1 && !dated && total*(1+rounding) <= m.finishBy
	m.info.WholeCosts = m.info.WholeCosts && whole(w.Releases, w.Dues, w.Lags, m.available)
	m.info.WholeWeights = m.info.WholeWeights && whole(w.LateWeights)
	if !m.solitary {
		m.setLead()
	}
	if w.Elements != nil {
		for _, weight := range w.Elements.Weights {
			if weight > 0 {
				w.Elements.weighty++
			}
		}
	}
	if arcs := w.Precedence.Arcs; len(arcs) > 0 {
		into := lists.Group(len(m.items), func(add func(list, value int)) {
			for i, arc := range arcs {
				add(int(arc.After), i)
			}
		})
		flat := make([]wait, 0, len(arcs))
		for i := range m.items {
			for _, arc := range into.Of(i) {
				flat = append(flat, wait{int32(arcs[arc].Before), at(w.Lags, int(arc), 0)})
			}
			m.waits = append(m.waits, flat[into.Start(i):])
		}
	}
	return family.Wrap(m), ctx.Err()
}

// rounding is the share by which sums of the same times may differ.
const rounding = 1e-9

func whole(lists ...[]float64) bool {
	return !slices.ContainsFunc(slices.Concat(lists...), func(v float64) bool { return v != math.Floor(v) })
}

// Info implements [family.Model].
func (m *Model) Info() family.Info { return m.info }

// Plan implements [family.Model].
func (m *Model) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	return m.Alone.Plan(ctx, direction)
}

// Trace implements [family.Model].
func (m *Model) Trace(order []int) (family.Trace, error) { return m.Place(order, nil) }

// Complete implements [family.Model].
func (m *Model) Complete(prefix []int) []int { return m.Alone.Complete(m.withLead(prefix)) }

// OneWorker implements [family.Staffed].
func (m *Model) OneWorker() (alone family.Model, same bool) { return m.Alone, m.solitary }

// Hands returns how many items can be under way at once.
func (m *Model) Hands() int { return m.regular }

// Soonest returns the time at which the first worker is free.
func (m *Model) Soonest() float64 { return slices.Min(m.available) }

// Capacity returns the most work that the team can do between two times.
func (m *Model) Capacity(from, to float64) (work float64) {
	for _, available := range m.available[:m.regular] {
		work += max(0, to-max(from, available))
	}
	return work
}

// Improvers implements [family.Model].
func (m *Model) Improvers(cores int) []family.Improver {
	if m.solitary {
		return m.Alone.Improvers(cores)
	}
	return family.ProveAndImprove[family.Improver](cores, m.prove, m.improve)
}

// prove solves a small problem outright. It raises the bound of any other for as
// long as that pays, and then helps to improve the schedule.
func (m *Model) prove(run family.Run) {
	if m.decisions() <= fewDecisions && m.branchAndBound(run) {
		return
	}
	m.improve(&family.Allowance{Run: run, Work: primingWork})
	m.price(run)
	if m.decisions() > someDecisions || !m.branchAndBound(&family.Allowance{Run: run, Work: hopefulWork}) {
		m.improve(run)
	}
}

// primingWork goes to the schedule before any goes to prices, which start from it and
// step by the gap. In trials it closed most of the greedy schedule's excess.
const primingWork = family.FixedWork / 16

// price raises the run's bound by the strongest relaxation that the problem allows.
func (m *Model) price(run family.Run) {
	if m.Bound != nil {
		m.Bound(run, m)
	} else if p := m.newPaths(run); p != nil {
		if r := m.priceTime(run, roughCells, roughPace); r != nil {
			p.solve(r)
		}
	} else {
		m.priceTime(run, mostCells, timePace)
	}
}

func (m *Model) improve(run family.Run) {
	if !run.Spend(m.placingWork()) {
		return
	}
	if m.Dues != nil {
		best := run.Schedule()
		s := m.dispatch(run.Context(), best, m.byUrgency(run.Context(), best.Order, func(it *item) float64 { return it.due }))
		if s.overrun(m) == 0 && run.Spend(3*m.placingWork()) {
			run.OfferSchedule(s.order, s.workers(m))
		}
	}
	if m.waits == nil && m.Elements == nil && m.groups == 0 && m.lead == nil {
		m.annealLanes(run)
	} else {
		m.annealList(run, false)
	}
}

// placingWork is about what it costs to evaluate a schedule.
func (m *Model) placingWork() int {
	work := 150*len(m.items) + 10*len(m.Precedence.Arcs) + 5*len(m.available)
	if m.Elements != nil {
		work += 4*m.Elements.Serves.Total() + 2*len(m.Elements.Weights)
	}
	return work
}
