package store

import (
	"context"
	"io"
	"time"
)

// pieceBytes is the most data in one message. A problem that needs more than one
// goes to the object store, where reading costs a consumer.
const pieceBytes = 256 << 10

// transferTimeout allows for a store that moves 2 MB a second.
func transferTimeout(bytes int) time.Duration {
	return requestTimeout + time.Duration(bytes)*time.Microsecond/2
}

func (s *Store) putProblem(ctx context.Context, id string, problem []byte) error {
	if len(problem) <= pieceBytes {
		return unless(ErrSuperseded, s.write(ctx, problemKeys+id, problem, 0))
	}
	return s.tryFor(ctx, transferTimeout(len(problem)), func(ctx context.Context) error {
		if _, err := s.large.GetInfo(ctx, id); err == nil {
			return nil // from an earlier try, and perhaps being read
		}
		_, err := s.large.PutBytes(ctx, id, problem)
		return err
	})
}

// Problem returns the encoded problem of a job.
func (s *Store) Problem(ctx context.Context, job Job) ([]byte, error) {
	if job.ProblemBytes <= pieceBytes {
		entry, err := s.entry(ctx, problemKeys+job.ID)
		if err != nil {
			return nil, err
		}
		return entry.Value(), nil
	}
	problem := make([]byte, job.ProblemBytes)
	return problem, s.tryFor(ctx, transferTimeout(len(problem)), func(ctx context.Context) error {
		object, err := s.large.Get(ctx, job.ID)
		if err != nil {
			return err
		}
		defer object.Close() //nolint:errcheck // it is only read
		if _, err := io.ReadFull(object, problem); err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, object) // the digest is checked at the end
		return err
	})
}
