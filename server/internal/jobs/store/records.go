package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The keys of the bucket are one of these and an id or, for a claim, a hash.
const (
	jobKeys     = "job."
	problemKeys = "problem."
	claimKeys   = "request."
)

// ErrClaimed says that a request id belongs to a different request.
var ErrClaimed = errors.New("the request id was used for another request")

// A claim ties a request id to a job.
type claim struct {
	ID     string `json:"id"`
	Digest string `json:"digest"`
}

// Create stores a job with its encoded problem, and queues it. It fills in the
// id, the state and the like. With a request id, it returns the job that the same
// request made earlier, and completes whatever that call left undone. A refusal, if
// not nil, is returned in place of storing a new job.
func (s *Store) Create(ctx context.Context, job Job, problem []byte, requestID string, refusal error) (Job, error) {
	job.ID, job.Created, job.ProblemBytes, job.Tally = newID(), time.Now(), len(problem), Tally{State: Queued}
	if requestID != "" {
		key, mine := claimKeys+digest([]byte(requestID)), claim{job.ID, digest(problem[:len(problem)-job.ReadingBytes]) + digest([]byte(job.Title))}
		if job.Owner != "" {
			// The same request may have made a job that has no owner.
			if first, err := s.claim(ctx, key, mine, ErrNotFound); err == nil {
				if earlier, err := s.Job(ctx, first); !errors.Is(err, ErrNotFound) {
					return s.queued(ctx, earlier, err)
				}
			}
		}
		job.Claim = key + job.Owner
		first, err := s.claim(ctx, job.Claim, mine, refusal)
		if err != nil {
			return Job{}, err
		}
		if first != job.ID {
			if earlier, err := s.Job(ctx, first); !errors.Is(err, ErrNotFound) {
				return s.queued(ctx, earlier, err)
			}
			job.ID = first
		}
	}
	if refusal != nil {
		return Job{}, refusal
	}
	if err := s.putProblem(ctx, job.ID, problem); err != nil {
		return Job{}, err
	}
	ctx = context.WithoutCancel(ctx) // a job that has a record should be in the queue
	job, err := create(ctx, s, jobKeys+job.ID, job)
	return s.queued(ctx, job, err)
}

// claim returns the id in the first claim on a key, which is mine if there was
// none and there is no refusal.
func (s *Store) claim(ctx context.Context, key string, mine claim, refusal error) (id string, err error) {
	var first claim
	if refusal == nil {
		first, err = create(ctx, s, key, mine)
	} else if first, _, err = read[claim](ctx, s, key); errors.Is(err, ErrNotFound) {
		err = refusal
	}
	if err == nil && first.Digest != mine.Digest {
		err = ErrClaimed
	}
	return first.ID, err
}

func (s *Store) queued(ctx context.Context, job Job, err error) (Job, error) {
	if err == nil && !job.Done() {
		err = unless(ErrFull, s.enqueue(ctx, job.ID)) // a survey queues it once there is room
	}
	return job, err
}

// Job returns the record of a job. The id may be any text.
func (s *Store) Job(ctx context.Context, id string) (Job, error) {
	if !IsID(id) {
		return Job{}, ErrNotFound
	}
	job, _, err := read[Job](ctx, s, jobKeys+id)
	return job, err
}

// IDs returns the id of every job, oldest first.
func (s *Store) IDs(ctx context.Context) ([]string, error) {
	return s.names(ctx, s.records, recordSubjects+jobKeys)
}

// RequestCancel notes that a job should end, unless it has.
func (s *Store) RequestCancel(ctx context.Context, id string) (Job, error) {
	return s.update(ctx, id, func(job *Job) bool {
		news := !job.Cancel
		job.Cancel = true
		return news
	})
}

// Excuse notes that an attempt which ended without a word did not kill its runner.
func (s *Store) Excuse(ctx context.Context, id string, attempt uint32) error {
	_, err := s.update(ctx, id, func(job *Job) bool {
		news := !slices.Contains(job.Excused, attempt)
		job.Excused = append(job.Excused, attempt)
		return news
	})
	return err
}

// Settle brings a job's record up to a tally of its log, and returns the record,
// which may be ahead. Anyone who has read the log may call it.
func (s *Store) Settle(ctx context.Context, id string, tally Tally) (Job, error) {
	return s.update(ctx, id, func(job *Job) bool {
		if tally.Sequence < job.Sequence || tally.Sequence == job.Sequence && tally.RunTime <= job.RunTime {
			return false
		}
		job.Tally = tally
		return true
	})
}

// update changes the record of an unfinished job, if change says so.
func (s *Store) update(ctx context.Context, id string, change func(*Job) bool) (Job, error) {
	if !IsID(id) {
		return Job{}, ErrNotFound
	}
	for {
		job, revision, err := read[Job](ctx, s, jobKeys+id)
		if err != nil || job.Done() || !change(&job) {
			return job, err
		}
		data, err := encode(job)
		if err == nil {
			err = s.write(ctx, jobKeys+id, data, revision)
		}
		if !errors.Is(err, ErrSuperseded) {
			return job, err
		}
	}
}

// write sets a key that is at the given revision, 0 being that of a key that is not set.
func (s *Store) write(ctx context.Context, key string, data []byte, revision uint64) error {
	return s.try(ctx, func(ctx context.Context) error {
		// The bucket's own Update would report a write that must wait as one that has lost.
		_, err := s.js.Publish(ctx, recordSubjects+key, data, jetstream.WithExpectLastSequencePerSubject(revision))
		return err
	})
}

// create sets a key unless it is set, and returns the value that it then has.
func create[T any](ctx context.Context, s *Store, key string, value T) (T, error) {
	data, err := encode(value)
	if err == nil {
		err = s.write(ctx, key, data, 0)
	}
	if errors.Is(err, ErrSuperseded) {
		value, _, err = read[T](ctx, s, key)
	}
	return value, err
}

func read[T any](ctx context.Context, s *Store, key string) (value T, revision uint64, err error) {
	entry, err := s.entry(ctx, key)
	if err != nil {
		return value, 0, err
	}
	value, err = decode[T](entry.Value())
	return value, entry.Revision(), err
}

func (s *Store) entry(ctx context.Context, key string) (jetstream.KeyValueEntry, error) {
	return fetch(ctx, s, func(ctx context.Context) (jetstream.KeyValueEntry, error) { return s.kv.Get(ctx, key) })
}

// names returns what follows a prefix in the subjects that hold messages, sorted.
func (s *Store) names(ctx context.Context, stream jetstream.Stream, prefix string) ([]string, error) {
	var info *jetstream.StreamInfo
	err := s.tryFor(ctx, 3*requestTimeout, func(ctx context.Context) (err error) {
		info, err = stream.Info(ctx, jetstream.WithSubjectFilter(prefix+"*"))
		return err
	})
	if err != nil {
		return nil, err
	}
	found := make([]string, 0, len(info.State.Subjects))
	for subject := range info.State.Subjects {
		found = append(found, strings.TrimPrefix(subject, prefix))
	}
	slices.Sort(found)
	return found, nil
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}
