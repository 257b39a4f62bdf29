package solver

import (
	"context"
	"runtime"
	"time"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/family"
)

const (
	progressInterval = 100 * time.Millisecond
	// Sending an order costs time, so long ones are sent less often.
	intervalPerItem = time.Microsecond
	// fixedCores stands in for the machine's cores where a run must not depend on them.
	fixedCores = 2
)

// improve runs the family's improvers from the given standing and reports their
// progress, until they are done or the working context ends.
func improve(working context.Context, model family.Model, start standing, options Options, report func(Progress) error) (standing, error) {
	cores := fixedCores
	if options.TimeLimit > 0 {
		var release func()
		working, release = memory.Scope(working, true)
		defer release()
		cores = min(runtime.GOMAXPROCS(0), fixedCores+memory.Copies(working, max(0, runtime.GOMAXPROCS(0)-fixedCores)))
	}
	improvers := model.Improvers(cores)
	ctx, stop := context.WithCancel(working)
	defer stop()
	b := newBoard(ctx, stop, model, start, options, len(improvers))

	var err error
	family.Together(1+len(improvers), func(i int) {
		if i > 0 {
			b.work(b.runs[i-1], improvers[i-1])
			return
		}
		if report != nil && len(improvers) > 0 {
			defer stop()
			err = watch(ctx, b, start, report)
		}
	})
	if err == nil {
		err = b.fault
	}
	return b.standing, err
}

// proveAlone runs one improver from an order, and returns its bound.
func proveAlone(working context.Context, model family.Model, trace family.Trace, improver family.Improver) float64 {
	ctx, stop := context.WithCancel(working)
	defer stop()
	b := newBoard(ctx, stop, model, standing{best: trace}, Options{}, 1)
	b.work(b.runs[0], improver)
	return b.standing.bound
}

// watch reports the start, and then changes on the board at a bounded rate.
func watch(ctx context.Context, b *board, last standing, report func(Progress) error) error {
	progress := func(s standing, changed family.Trace) error {
		return report(Progress{Objective: s.best.Objective, LowerBound: s.lowerBound(), Gap: s.gap(), Order: changed.Order, Workers: changed.Workers})
	}
	if err := progress(last, last.best); err != nil {
		return err
	}
	interval := max(progressInterval, time.Duration(len(last.best.Order))*intervalPerItem)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(interval):
		}
		now := b.snapshot()
		var changed family.Trace
		if now.best.Objective < last.best.Objective {
			changed = now.best
		} else if now.bound == last.bound {
			continue
		}
		if err := progress(now, changed); err != nil {
			return err
		}
		last = now
	}
}
