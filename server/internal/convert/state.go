package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
)

// state returns nil for one that has nothing but outcomes.
func state(ctx context.Context, message *minsumv1.State) *solver.State {
	if len(message.GetDone())+len(message.GetFirst())+len(message.GetRunning()) == 0 {
		return nil
	}
	return &solver.State{
		Done: Order(message.GetDone()), First: Order(message.GetFirst()),
		Running: each(ctx, message.GetRunning(), func(r *minsumv1.State_Running) solver.Running {
			return solver.Running{Item: int(r.GetItem()), Worker: int(r.GetWorker()), Remaining: r.GetRemaining()}
		}),
	}
}
