package family

import "context"

// A Staffed model has a team, or dates. Its traces have Workers and Starts, and are
// sorted by finish, which is their Spent.
type Staffed interface {
	Model

	// OneWorker returns the problem for one worker without dates, whose greedy chain
	// the solve streams. If the two are not the same problem, the chain proves nothing
	// but what Floor makes of it.
	OneWorker() (alone Model, same bool)

	// Floor returns a lower bound, given one for the problem of one worker.
	Floor(alone float64) float64

	// Place is Trace with the workers of the order's first items given. It blames
	// a wrong one on "workers[i]".
	Place(order, workers []int) (Trace, error)

	// Settle returns a trace that is no worse, and whose order and workers give it back.
	Settle(Trace) Trace

	// First builds a settled trace from the order of the chain. If it finds none that
	// is feasible it returns the warm start, or without one an [*InputError].
	First(ctx context.Context, chain []int, warm *Trace) (Trace, error)
}

// Place evaluates an order of any model, with the workers of its first items if it has a team.
func Place(m Model, order, workers []int) (Trace, error) {
	staffed, ok := m.(Staffed)
	switch {
	case len(workers) == 0:
		return m.Trace(order)
	case !ok:
		return Trace{}, Invalid("workers", "the problem has no team; give it one, or leave the workers out")
	}
	return staffed.Place(order, workers)
}

// Settled is Place for the orders that may become a result.
func Settled(m Model, order, workers []int) (Trace, error) {
	trace, err := Place(m, order, workers)
	if staffed, ok := m.(Staffed); ok && err == nil {
		trace = staffed.Settle(trace)
	}
	return trace, err
}
