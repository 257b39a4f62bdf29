package store

import (
	"context"
	"errors"
	"time"
)

const (
	// requestTimeout is how long to wait for one answer, which a dead leader never gives.
	requestTimeout = 3 * time.Second
	// patience is how long an operation is repeated. An election takes under ten seconds.
	patience = 30 * time.Second
	pause    = 100 * time.Millisecond
	// roomPause is how often a patient write looks whether room has been made.
	roomPause = 500 * time.Millisecond
)

type patientKey struct{}

// Patient returns a context whose operations outwait any outage, and a full store.
func Patient(ctx context.Context) context.Context { return context.WithValue(ctx, patientKey{}, true) }

// try repeats an operation until it has an answer, good or bad.
func (s *Store) try(ctx context.Context, operation func(context.Context) error) error {
	return s.tryFor(ctx, requestTimeout, operation)
}

func (s *Store) tryFor(ctx context.Context, timeout time.Duration, operation func(context.Context) error) error {
	patient := ctx.Value(patientKey{}) != nil
	for begun, tries := time.Now(), 1; ; tries++ {
		wait := pause
		if spell := s.health.spell.Load(); spell.fault == nil {
			passing, err := s.once(ctx, spell, timeout, operation)
			switch {
			case errors.Is(err, ErrFull):
				if s.health.full.note(err); !patient {
					return err
				}
				wait = roomPause
			case !passing:
				return err
			case ctx.Err() != nil:
				return ctx.Err()
			// A process that was paused has used up its time without trying.
			case !patient && time.Since(begun) > patience && tries > 2:
				return unavailable(err)
			default:
				s.health.doubt()
			}
		} else if !patient {
			return spell.fault
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}

// once makes one try, which ends early if the spell does.
func (s *Store) once(ctx context.Context, during *spell, timeout time.Duration, operation func(context.Context) error) (passing bool, _ error) {
	ctx, release := context.WithTimeout(ctx, timeout)
	defer release()
	defer context.AfterFunc(during.lasting, release)()
	begun := time.Now()
	err := operation(ctx)
	// NATS does not answer a request that the user may not make, but complains apart.
	if errors.Is(err, context.DeadlineExceeded) && s.health.denied.since(begun) {
		err = s.health.denied.cause()
	}
	return verdict(err)
}

// fetch is try for an operation with a value.
func fetch[T any](ctx context.Context, s *Store, operation func(context.Context) (T, error)) (value T, err error) {
	err = s.try(ctx, func(ctx context.Context) (err error) {
		value, err = operation(ctx)
		return err
	})
	return value, err
}
