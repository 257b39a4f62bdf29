package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"google.golang.org/protobuf/encoding/protodelim"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// pollInterval is how soon a follower finds a batch of which the news was lost.
const pollInterval = time.Second

// A reader goes through a log by asking the stream's leader for one message after
// another. It has no consumer, and so nothing that a failing node could take with it.
type reader struct {
	store    *Store
	id       string
	position uint64
	batch    bytes.Buffer
	memory   Memory // may be nil
}

// Memory is what a reader holds for a batch, until it has been passed on.
type Memory interface {
	Hold(bytes int) error
	Release()
}

// BatchGrowth is the memory for each byte of a batch, encoded and decoded.
const BatchGrowth = 4

// next returns the next whole batch and the tally after it, or ErrNotFound if there is none yet.
func (r *reader) next(ctx context.Context) ([]*minsumv1.WatchJobResponse, Tally, error) {
	for {
		message, err := r.store.after(ctx, r.id, r.position)
		if err != nil {
			return nil, Tally{}, err
		}
		p, err := pieceOf(message)
		if err != nil {
			return nil, Tally{}, err
		}
		if r.position = message.Sequence; p.First {
			r.batch.Reset()
		}
		if r.memory != nil {
			if err := r.memory.Hold(BatchGrowth * (r.batch.Len() + len(message.Data))); err != nil {
				return nil, Tally{}, err
			}
		}
		if r.batch.Write(message.Data); p.Last {
			events, err := r.events()
			r.batch = bytes.Buffer{}
			return events, p.Tally, err
		}
	}
}

func (r *reader) events() (events []*minsumv1.WatchJobResponse, err error) {
	for r.batch.Len() > 0 {
		event := &minsumv1.WatchJobResponse{}
		if err := (protodelim.UnmarshalOptions{MaxSize: int64(r.batch.Len())}).UnmarshalFrom(&r.batch, event); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrFormat, err)
		}
		events = append(events, event)
	}
	return events, nil
}

// Event returns the event of a solve at a mark, which must be set.
func (s *Store) Event(ctx context.Context, id string, mark Mark) (*minsumv1.SolveResponse, error) {
	events, _, err := (&reader{store: s, id: id, position: mark.After}).next(ctx)
	if err != nil {
		return nil, err
	}
	for _, event := range events {
		if event.GetSequence() == mark.Sequence {
			return event.GetSolve(), nil
		}
	}
	return nil, fmt.Errorf("%w: event %d is missing", ErrFormat, mark.Sequence)
}

// Follow sends the events of a job that come after a sequence number, and returns
// when the job has finished. By the time it sends a change of state, the job's
// record shows it.
func (s *Store) Follow(ctx context.Context, job Job, after uint64, memory Memory, send func(*minsumv1.WatchJobResponse) error) error {
	if job.Done() && after >= job.Sequence {
		return nil
	}
	news := make(chan struct{}, 1)
	stop, err := s.listen(newsSubjects+job.ID, func(*nats.Msg) {
		select {
		case news <- struct{}{}:
		default:
		}
	})
	if err != nil {
		return err
	}
	defer stop()

	r := &reader{store: s, id: job.ID, memory: memory}
	for _, mark := range []Mark{job.Order, job.Result} {
		if mark.Set() && mark.Sequence-1 <= after {
			r.position = mark.After
		}
	}
	for {
		events, tally, err := r.next(ctx)
		switch {
		case errors.Is(err, ErrNotFound):
			err = s.await(ctx, job.ID, news)
		case err == nil && tally.Sequence > job.Sequence && (tally.State != job.State || tally.Attempt != job.Attempt):
			job, err = s.Settle(ctx, job.ID, tally)
		}
		if err != nil {
			return err
		}
		for _, event := range events {
			if event.GetSequence() > after {
				if err := send(event); err != nil {
					return err
				}
			}
		}
		if memory != nil && r.batch.Len() == 0 {
			memory.Release()
		}
		if len(events) > 0 && tally.Done() {
			return nil
		}
	}
}

// await returns when a log may have grown, or fails if its job is gone.
func (s *Store) await(ctx context.Context, id string, news <-chan struct{}) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-news:
		return nil
	case <-time.After(pollInterval):
		_, err := s.Job(ctx, id)
		return err
	}
}
