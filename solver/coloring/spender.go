package coloring

import "context"

// A spender records work and reports whether to go on, as [family.Run.Spend] does.
type spender func(work int) bool

// until returns a spender that stops when ctx ends.
func until(ctx context.Context) spender { return func(int) bool { return ctx.Err() == nil } }

// from returns a spender that also draws on a budget, and stops when that is gone.
func (spend spender) from(budget *int) spender {
	return func(work int) bool {
		*budget -= work
		return spend(work) && *budget > 0
	}
}

// upTo returns a spender that also stops after the given work.
func (spend spender) upTo(budget int) spender { return spend.from(&budget) }
