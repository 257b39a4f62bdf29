package solver

import (
	"context"
	"errors"
	"time"
)

// A wrapUp is the cause with which the working context ends when the caller
// still wants a result.
type wrapUp struct{ reason StopReason }

func (wrapUp) Error() string { return "the solve was asked for its best order so far" }

// finishing is the time for each item that is kept back from a time limit, to complete,
// trace and name the order. It is about the most that a family needs: Overrun.
const finishing = 400 * time.Nanosecond

// workingContext returns the context for oracles and improvers. It ends with ctx,
// and also ahead of the time limit and of ctx's deadline and on an interrupt.
func workingContext(ctx context.Context, options Options, items int) (context.Context, context.CancelFunc) {
	limit, reason := options.TimeLimit-min(options.TimeLimit/2, time.Duration(items)*finishing), StopTimeLimit
	if deadline, ok := ctx.Deadline(); ok {
		left := time.Until(deadline)
		if left = max(left-reserve(left, items), 1); limit == 0 || left < limit {
			limit, reason = left, StopDeadline
		}
	}
	working, cancel := context.WithCancelCause(ctx)
	select {
	case <-options.Interrupt:
		cancel(wrapUp{StopInterrupted})
	default:
		if options.Interrupt != nil {
			go func() {
				select {
				case <-options.Interrupt:
					cancel(wrapUp{StopInterrupted})
				case <-working.Done():
				}
			}()
		}
	}
	if limit == 0 {
		return working, func() { cancel(nil) }
	}
	limited, release := context.WithTimeoutCause(working, limit, wrapUp{reason})
	return limited, func() { release(); cancel(nil) }
}

// reserve is the time to keep before a deadline, for finishing the order and
// carrying it to the client.
func reserve(left time.Duration, items int) time.Duration {
	const perItem = 2 * time.Microsecond
	return min(left/2, 100*time.Millisecond+min(left/20, time.Second)+time.Duration(items)*perItem)
}

// stopReason returns why the working context ended, or 0 if it has not or if no
// result is wanted.
func stopReason(working context.Context) StopReason {
	cause, _ := errors.AsType[wrapUp](context.Cause(working))
	return cause.reason
}
