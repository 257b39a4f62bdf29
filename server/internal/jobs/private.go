package jobs

import (
	"context"

	"github.com/minsum/minsum/server/internal/access"
	"github.com/minsum/minsum/server/internal/jobs/store"
)

// owner returns whom the jobs of a call belong to, or "" if jobs are not private.
func (e *Engine) owner(ctx context.Context) string {
	if !e.Private {
		return ""
	}
	return access.Caller(ctx)
}

// visible returns the record of a job. To a caller, another's job does not exist.
func (e *Engine) visible(ctx context.Context, id string) (store.Job, error) {
	job, err := e.Store.Job(ctx, id)
	if e.Private && job.Owner != "" && job.Owner != e.owner(ctx) {
		return store.Job{}, store.ErrNotFound
	}
	return job, err
}
