package team

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// First implements [family.Staffed]. It takes the better of listing the chain and
// dispatching by it, and works harder only where both pass the time to finish by.
func (m *Model) First(ctx context.Context, chain []int, warm *family.Trace) (family.Trace, error) {
	var best *family.Trace
	try := func(s schedule) family.Trace {
		t, overdue := m.trace(s, &m.crew)
		if overdue == none && (best == nil || t.Objective < best.Objective) {
			best = &t
		}
		return t
	}
	quick := context.WithoutCancel(ctx) // a result is still wanted when the time is up
	chain, _ = m.hoist(m.withLead(chain), nil)
	listed := try(m.list(chain, nil, m.available))
	if !m.solitary && (m.waits != nil || m.Releases != nil || m.Network != nil) {
		try(m.dispatch(ctx, listed, chain))
	}
	if best == nil && m.Network == nil {
		try(m.pack(quick, chain))
	}
	if best == nil {
		listed = try(m.dispatch(quick, listed, m.byUrgency(quick, chain, func(*item) float64 { return m.finishBy })))
	}
	switch {
	case best != nil:
		return m.Settle(*best), nil
	case warm != nil:
		return *warm, nil
	}
	return m.seek(ctx, listed)
}

// seekingWork is what each of the two searches for a schedule that ends in time may
// spend: about two seconds.
const seekingWork = 5 * family.FixedWork

// seek searches for any schedule that ends in time, from one that does not.
func (m *Model) seek(ctx context.Context, from family.Trace) (family.Trace, error) {
	q := &quest{ctx: ctx, model: m, from: from, rand: rand.New(rand.NewPCG(0, 0))}
	impossible := m.newBranch(q).bound(0) == never
	if !impossible && m.decisions() <= someDecisions {
		q.left = seekingWork
		impossible = m.branchAndBound(q)
	}
	if !impossible && q.found == nil {
		q.left = seekingWork
		m.annealList(q, true)
	}
	switch {
	case q.found != nil:
		return m.Settle(*q.found), nil
	case impossible:
		return from, family.Invalid("team.finish_by", "no schedule finishes by %v; the best try ends at %v. Allow more time or add workers",
			m.finishBy, slices.Max(from.Spent))
	}
	return from, family.Invalid("team.finish_by", "no schedule was found that finishes by %v; the best try ends at %v. Allow more time or add workers",
		m.finishBy, slices.Max(from.Spent))
}

// A quest is a run that ends with the first schedule that it is offered. It has
// those methods of a run which the searches for a schedule call.
type quest struct {
	family.Run
	ctx   context.Context
	model *Model
	from  family.Trace
	found *family.Trace
	rand  *rand.Rand
	left  int
}

func (q *quest) Spend(work int) bool {
	q.left -= work
	return q.left > 0 && q.found == nil && q.ctx.Err() == nil
}

func (q *quest) OfferSchedule(order, workers []int) {
	if t, err := q.model.Place(order, workers); err == nil {
		q.found = &t
	}
}

func (q *quest) Schedule() family.Trace { return q.from }
func (q *quest) Cutoff() float64        { return math.MaxFloat64 }
func (q *quest) Rand() *rand.Rand       { return q.rand }
func (q *quest) ProveOptimal()          {}
