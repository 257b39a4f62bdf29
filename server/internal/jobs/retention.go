package jobs

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/minsum/minsum/server/internal/jobs/store"
)

// Retention says when finished jobs are dropped. With the zero value an engine
// leaves that to others, and must not be asked to create a job.
type Retention struct {
	Age   time.Duration // since a job finished
	Bytes int64         // of the whole store; beyond it, the jobs that finished first go
	Grace time.Duration // for this long a finished job is safe from Bytes, so that its result can be fetched
}

// orphanAge is longer than any job takes to create.
const orphanAge = time.Hour

// A keeper is what an engine needs to apply its retention. Several may work at once.
type keeper struct {
	turn   turnstile
	survey store.Survey

	mu       sync.Mutex
	used     int64 // as last measured, plus what this engine has accepted since
	measured time.Time
}

// plainlyFits takes room for a job if a recent measure leaves half of the store free.
func (k *keeper) plainlyFits(needed, limit int64) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.used += needed
	return k.used <= limit/2 && time.Since(k.measured) < time.Second
}

func (k *keeper) note(used int64) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.used, k.measured = used, time.Now()
}

// keep sweeps the store now and then, until ctx ends.
func (e *Engine) keep(ctx context.Context) {
	var tidied time.Time
	for {
		tidy := time.Since(tidied) > orphanAge
		if err := e.sweep(ctx, tidy); err != nil && ctx.Err() == nil {
			e.Logger.Warn("could not drop old jobs", "error", err)
		} else if tidy {
			tidied = time.Now()
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(min(max(e.Retention.Age/4, 100*time.Millisecond), time.Minute)):
		}
	}
}

func (e *Engine) sweep(ctx context.Context, tidy bool) error {
	return e.surveyed(ctx, func(finished []store.Job, used int64) error {
		for _, job := range finished {
			age := time.Since(job.Finished)
			if age < e.Retention.Age && (used <= e.Retention.Bytes || age < e.Retention.Grace) {
				break
			}
			if err := e.drop(ctx, job); err != nil {
				return err
			}
			used -= job.Bytes()
		}
		if !tidy {
			return nil
		}
		return e.Store.Tidy(ctx, &e.keeper.survey, time.Now().Add(-orphanAge))
	})
}

// makeRoom drops finished jobs until a new one fits. If that cannot be enough, it drops none.
func (e *Engine) makeRoom(ctx context.Context, needed int64) error {
	limit := e.Retention.Bytes
	if e.keeper.plainlyFits(needed, limit) {
		return nil
	}
	used, err := e.Store.Bytes(ctx)
	if err != nil {
		return err
	}
	if e.keeper.note(used + needed); used+needed <= limit {
		return nil
	}
	return e.surveyed(ctx, func(finished []store.Job, used int64) error {
		// A little more than needed goes, so that the next job need not look again.
		n, left := 0, used
		for ; n < len(finished) && left+needed > limit-limit/20 && time.Since(finished[n].Finished) >= e.Retention.Grace; n++ {
			left -= finished[n].Bytes()
		}
		if left+needed > limit {
			return storeFull(fmt.Sprintf("this job needs %d bytes, and unfinished or just finished jobs take %d of the %d allowed; "+
				"wait, delete jobs, or raise --max-store-bytes on the server", needed, max(left, 0), limit))
		}
		for _, job := range finished[:n] {
			if err := e.drop(ctx, job); err != nil {
				return err
			}
		}
		return nil
	})
}

// surveyed calls act with the finished jobs, oldest first, and the size of the store.
func (e *Engine) surveyed(ctx context.Context, act func(finished []store.Job, used int64) error) error {
	leave, err := e.keeper.turn.enter(ctx)
	if err != nil {
		return err
	}
	defer leave()
	if err := e.keeper.survey.Update(ctx, e.Store); err != nil {
		return err
	}
	used, err := e.Store.Bytes(ctx)
	if err != nil {
		return err
	}
	return act(e.keeper.survey.Finished(), used)
}

func (e *Engine) drop(ctx context.Context, job store.Job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	e.Logger.Debug("dropping a finished job", "job", job.ID)
	return e.Store.Delete(ctx, job)
}
