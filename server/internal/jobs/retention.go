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
	Size  Size          // of the whole store; beyond it, the jobs that finished first go
	Grace time.Duration // for this long a finished job is safe from Size, so that its result can be fetched
}

// A Size is an amount of the store.
type Size struct{ Bytes, Jobs int64 }

func sizeOf(job store.Job) Size { return Size{job.Bytes(), 1} }

func (s Size) plus(t Size) Size   { return Size{s.Bytes + t.Bytes, s.Jobs + t.Jobs} }
func (s Size) minus(t Size) Size  { return Size{s.Bytes - t.Bytes, s.Jobs - t.Jobs} }
func (s Size) within(t Size) bool { return s.Bytes <= t.Bytes && s.Jobs <= t.Jobs }

// orphanAge is longer than any job takes to create.
const orphanAge = time.Hour

// slack says that a twentieth more than needed goes, so that the next job need not look again.
const slack = 20

// usageLag is how long the nodes of a cluster may take to tell each other what an account uses.
const usageLag = 2 * time.Second

// A keeper is what an engine needs to apply its retention. Several may work at once.
type keeper struct {
	turn   turnstile
	survey store.Survey

	mu       sync.Mutex
	used     Size      // as last measured, plus what this engine has been offered since
	measured time.Time // the bytes; jobs are counted only by a survey
}

// keep sweeps the store now and then, and after a fault, until ctx ends.
func (e *Engine) keep(ctx context.Context) {
	var swept, tidied time.Time
	interval := min(max(e.Retention.Age/4, 100*time.Millisecond), time.Minute)
	for {
		changed, fault := e.Store.Health()
		if fault == nil && (time.Since(swept) >= interval || e.Store.Cramped()) {
			tidy := time.Since(tidied) > orphanAge
			if err := e.sweep(ctx, tidy); err != nil && ctx.Err() == nil {
				e.Logger.Warn("could not drop old jobs", "error", err)
			} else if tidy {
				tidied = time.Now()
			}
			swept = time.Now()
		}
		select {
		case <-ctx.Done():
			return
		case <-changed:
			swept = time.Time{} // a job may have been left out of the queue
		case <-time.After(min(interval, time.Second)):
		}
	}
}

func (e *Engine) sweep(ctx context.Context, tidy bool) error {
	return e.surveyed(ctx, func(finished []store.Job, used Size) error {
		goal := e.Retention.Size
		if e.Store.Cramped() {
			goal.Bytes = min(goal.Bytes, used.Bytes-used.Bytes/slack) // unfinished jobs wait for room
		}
		old, left := e.Retention.expendable(finished, used, goal)
		if err := e.drop(ctx, old, left); err != nil || !tidy {
			return err
		}
		return e.Store.Tidy(ctx, &e.keeper.survey, time.Now().Add(-orphanAge))
	})
}

// expendable returns the finished jobs that have expired or should go to bring the
// store within a size, and what is then left.
func (r Retention) expendable(finished []store.Job, used, goal Size) ([]store.Job, Size) {
	for i, job := range finished {
		if age := time.Since(job.Finished); age < r.Age && (used.within(goal) || age < r.Grace) {
			return finished[:i], used
		}
		used = used.minus(sizeOf(job))
	}
	return finished, used
}

// hold finds room for a new job, within the retention and within what NATS has.
// The caller must call release, even after an error.
func (e *Engine) hold(ctx context.Context, job store.Job) (release func(), err error) {
	if err := e.makeRoom(ctx, job); err != nil {
		return func() {}, err
	}
	release, lacking, err := e.Store.Hold(ctx, job)
	if err == nil && lacking > 0 {
		err = e.free(ctx, lacking)
	}
	for freed := time.Now(); err == nil && lacking > 0; {
		if release, lacking, err = e.Store.Hold(ctx, job); lacking > 0 && time.Since(freed) > usageLag {
			err = e.shortage(lacking)
		} else if lacking > 0 {
			time.Sleep(usageLag / 10)
		}
	}
	if err != nil {
		return func() {}, err
	}
	return release, nil
}

// free drops finished jobs of at least some bytes in all, or else none. It drops
// none for the sake of a disk, which another program may have filled for a moment.
func (e *Engine) free(ctx context.Context, bytes int64) error {
	if e.Store.Folder() != "" {
		return e.shortage(bytes)
	}
	return e.surveyed(ctx, func(finished []store.Job, used Size) error {
		old, left := e.Retention.expendable(finished, used, used.minus(Size{Bytes: bytes + used.Bytes/slack}))
		if used.Bytes-left.Bytes < bytes {
			return e.shortage(bytes)
		}
		return e.drop(ctx, old, left)
	})
}

func (e *Engine) shortage(bytes int64) error {
	lacks := store.ErrFull.Error()
	if dir := e.Store.Folder(); dir != "" {
		lacks = "the disk that holds " + dir + " has no room left"
	}
	return storeFull(fmt.Sprintf("%s for this job, which needs %d bytes more beside the room that is kept for unfinished jobs; "+
		"wait, delete jobs, or give it more", lacks, bytes))
}

// makeRoom drops finished jobs until a new one fits. If that cannot be enough, it drops none.
func (e *Engine) makeRoom(ctx context.Context, job store.Job) error {
	limit, needed := e.Retention.Size, sizeOf(job)
	if used, err := e.estimate(ctx, needed); err != nil || used.within(limit) {
		return err
	}
	return e.surveyed(ctx, func(finished []store.Job, used Size) error {
		old, left := e.Retention.expendable(finished, used.plus(needed), limit.minus(Size{limit.Bytes / slack, limit.Jobs / slack}))
		switch {
		case left.Bytes > limit.Bytes:
			return storeFull(fmt.Sprintf("this job needs %d bytes, and unfinished or just finished jobs take %d of the %d allowed; "+
				"wait, delete jobs, or raise --max-store-bytes on the server", needed.Bytes, max(left.Bytes-needed.Bytes, 0), limit.Bytes))
		case left.Jobs > limit.Jobs:
			return storeFull(fmt.Sprintf("it holds %d unfinished or just finished jobs; "+
				"wait, delete jobs, or raise --max-stored-jobs on the server", left.Jobs-1))
		}
		return e.drop(ctx, old, left)
	})
}

// estimate returns about how large the store will be with a new job. It asks the
// store unless a recent measure leaves half of the bytes free.
func (e *Engine) estimate(ctx context.Context, needed Size) (Size, error) {
	k := &e.keeper
	k.mu.Lock()
	k.used = k.used.plus(needed)
	used, recent := k.used, time.Since(k.measured) < time.Second
	k.mu.Unlock()
	if recent && used.Bytes <= e.Retention.Size.Bytes/2 {
		return used, nil
	}
	bytes, err := e.Store.Bytes(ctx)
	k.mu.Lock()
	defer k.mu.Unlock()
	if err == nil {
		k.used.Bytes, k.measured = bytes+needed.Bytes, time.Now()
	}
	return k.used, err
}

// surveyed calls act with the finished jobs, oldest first, and the size of the store.
func (e *Engine) surveyed(ctx context.Context, act func(finished []store.Job, used Size) error) error {
	leave, err := e.keeper.turn.enter(ctx)
	if err != nil {
		return err
	}
	defer leave()
	survey := &e.keeper.survey
	if err := survey.Update(ctx, e.Store); err != nil {
		return err
	}
	bytes, err := e.Store.Bytes(ctx)
	if err != nil {
		return err
	}
	return act(survey.Finished(), Size{bytes, int64(survey.Len())})
}

// drop deletes jobs, and notes the size that this leaves.
func (e *Engine) drop(ctx context.Context, jobs []store.Job, left Size) error {
	for _, job := range jobs {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.Logger.Debug("dropping a finished job", "job", job.ID)
		if err := e.Store.Delete(ctx, job); err != nil {
			return err
		}
	}
	e.keeper.mu.Lock()
	defer e.keeper.mu.Unlock()
	e.keeper.used = left
	return nil
}
