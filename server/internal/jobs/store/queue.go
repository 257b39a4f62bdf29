package store

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// lease is how long the queue waits for a sign of life before it hands a job to another runner.
	lease = 5 * time.Second
	// pullTimeout bounds the wait on a request for work that a dead leader took with it.
	pullTimeout = 2 * time.Second
	// answerTimeout is how long a runner that is connected may take to say that it is alive.
	answerTimeout = 2 * time.Second
)

// enqueue puts a job in the queue unless it is there.
func (s *Store) enqueue(ctx context.Context, id string) error {
	return unless(ErrSuperseded, s.try(ctx, func(ctx context.Context) error {
		_, err := s.js.Publish(ctx, queueSubjects+id, nil, jetstream.WithExpectLastSequencePerSubject(0))
		return err
	}))
}

// Dequeue takes a finished job out of the queue, which frees its reserve. If that
// fails, the next runner to get the job does it.
func (s *Store) Dequeue(ctx context.Context, id string) { _ = s.purge(ctx, s.work, queueSubjects+id) }

// Unfinished returns about how many jobs wait or run.
func (s *Store) Unfinished(ctx context.Context) (int64, error) {
	state, err := s.stateOf(ctx, s.work)
	return int64(state.Msgs), err
}

// UnfinishedIDs returns the ids in the queue, oldest first. A few may have just finished.
func (s *Store) UnfinishedIDs(ctx context.Context) ([]string, error) {
	return s.names(ctx, s.work, queueSubjects)
}

// A Delivery is a job that the queue has handed to this runner, which need not be
// the only one. Its lease is renewed until the first call of any of its methods.
type Delivery struct {
	ID      string
	message jetstream.Msg
	stop    func()
}

// Take waits for a job, until ctx ends.
func (s *Store) Take(ctx context.Context) (*Delivery, error) {
	for ctx.Err() == nil {
		if s.Fault() != nil {
			time.Sleep(pause)
			continue
		}
		pull, release := context.WithTimeout(ctx, pullTimeout)
		message, err := s.queue.Next(jetstream.FetchContext(pull))
		release()
		if err == nil {
			return hold(message), nil
		}
		if ctx.Err() == nil && !isAny(err, nats.ErrTimeout, context.DeadlineExceeded) {
			s.health.doubt()
			time.Sleep(pause)
		}
	}
	return nil, ctx.Err()
}

func hold(message jetstream.Msg) *Delivery {
	held, stop := context.WithCancel(context.Background())
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for {
			select {
			case <-held.Done():
				return
			case <-time.After(lease / 5):
				_ = message.InProgress()
			}
		}
	})
	return &Delivery{ID: strings.TrimPrefix(message.Subject(), queueSubjects), message: message, stop: func() { stop(); renewing.Wait() }}
}

// Finish takes the job out of the queue. If that is lost, the job is delivered again.
func (d *Delivery) Finish() { d.stop(); _ = d.message.Ack() }

// Return offers the job to other runners at once.
func (d *Delivery) Return() { d.stop(); _ = d.message.Nak() }

// Leave lets the lease run out, unless another runner renews it.
func (d *Delivery) Leave() { d.stop() }

// Attend answers [Store.Call] for a job until stop is called. It calls cancel,
// on another goroutine, for each call that asks for that.
func (s *Store) Attend(id string, cancel func()) (stop func(), err error) {
	return s.listen(runnerSubjects+id, func(m *nats.Msg) {
		if len(m.Data) > 0 {
			cancel()
		}
		var word []byte
		if s.Cramped() {
			word = []byte("full")
		}
		_ = m.Respond(word)
	})
}

// Call reports whether a live runner attends to a job, and may ask it to cancel the
// job. The error is [ErrFull] if that runner waits for room.
func (s *Store) Call(ctx context.Context, id string, cancel bool) (attended bool, _ error) {
	var word []byte
	if cancel {
		word = []byte("cancel")
	}
	var answer *nats.Msg
	err := s.tryFor(ctx, answerTimeout, func(ctx context.Context) (err error) {
		reconnects := s.conn.Stats().Reconnects
		answer, err = s.conn.RequestWithContext(ctx, runnerSubjects+id, word)
		// Silence means nothing if it may be this connection's, or if the runner may be reconnecting too.
		steady := s.conn.IsConnected() && s.conn.Stats().Reconnects == reconnects && !s.health.reconnected.within(lease)
		if steady && isAny(err, nats.ErrNoResponders, context.DeadlineExceeded) {
			return nil
		}
		return err
	})
	if answer != nil && len(answer.Data) > 0 {
		err = ErrFull
	}
	return answer != nil, err
}

func (s *Store) listen(subject string, hear nats.MsgHandler) (stop func(), err error) {
	subscription, err := s.conn.Subscribe(subject, hear)
	if err != nil {
		return nil, errors.Join(ErrUnavailable, err)
	}
	return func() { _ = subscription.Unsubscribe() }, nil
}
