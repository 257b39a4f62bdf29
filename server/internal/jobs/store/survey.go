package store

import (
	"context"
	"maps"
	"slices"
)

// A Survey knows the finished jobs of a store. They never change, so it reads each
// only once. The zero value knows none.
type Survey struct {
	ids      []string
	finished map[string]Job
}

// Update brings a survey up to date. On the way it queues any unfinished job that
// is not in the queue, as when its server died while accepting it.
func (v *Survey) Update(ctx context.Context, s *Store) error {
	ids, err := s.IDs(ctx)
	if err != nil {
		return err
	}
	queued, err := s.UnfinishedIDs(ctx)
	if err != nil {
		return err
	}
	finished := make(map[string]Job, len(v.finished))
	for _, id := range ids {
		job, known := v.finished[id]
		if !known {
			job, err = s.Job(ctx, id)
			if _, waits := slices.BinarySearch(queued, id); !waits {
				job, err = s.queued(ctx, job, err)
			}
			if isAny(err, ErrNotFound, ErrFormat) {
				continue
			}
			if err != nil {
				return err
			}
		}
		if job.Done() {
			job.Title, job.Labels, job.Error = "", nil, ""
			finished[id] = job
		}
	}
	v.ids, v.finished = ids, finished
	return nil
}

// Len returns the number of jobs, finished or not.
func (v *Survey) Len() int { return len(v.ids) }

// Finished returns the finished jobs in the order in which they finished, without
// their titles, labels and errors.
func (v *Survey) Finished() []Job {
	return slices.SortedFunc(maps.Values(v.finished), func(a, b Job) int { return a.Finished.Compare(b.Finished) })
}

func (v *Survey) claims() map[string]bool {
	claims := make(map[string]bool, len(v.finished))
	for _, job := range v.finished {
		claims[job.Claim] = true
	}
	return claims
}

// Bytes returns about how much of the store the job takes.
func (j Job) Bytes() int64 {
	const record = 700 // in JSON, with its subject and headers
	return int64(j.ProblemBytes + j.EventBytes + record)
}
