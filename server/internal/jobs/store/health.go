package store

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"time"
)

const (
	// outage is how long NATS may fail before calls stop waiting for it. It outlasts an election.
	outage = 15 * time.Second
	// mendPause is the time between two looks at a store that is in doubt or broken.
	mendPause = 500 * time.Millisecond
)

// health is what a store knows of how NATS is doing.
type health struct {
	spell                     atomic.Pointer[spell]
	doubts                    chan struct{} // holds a wish that the store be checked
	reconnected, denied, full incident
}

// A spell is a time in which the store works, or has one fault.
type spell struct {
	fault   error
	lasting context.Context
	end     func()
}

func (h *health) init() {
	h.doubts = make(chan struct{}, 1)
	h.begin(nil)
}

func (h *health) begin(fault error) {
	lasting, end := context.WithCancel(context.Background())
	if last := h.spell.Swap(&spell{fault, lasting, end}); last != nil {
		last.end()
	}
}

func (h *health) doubt() {
	select {
	case h.doubts <- struct{}{}:
	default:
	}
}

// An incident remembers the last time that something happened. With the zero value it never has.
type incident struct{ last atomic.Pointer[occasion] }

type occasion struct {
	time  time.Time
	cause error
}

func (i *incident) note(cause error) { i.last.Store(&occasion{time.Now(), cause}) }
func (i *incident) cause() error     { return i.last.Load().cause }

func (i *incident) within(age time.Duration) bool { return i.since(time.Now().Add(-age)) }

func (i *incident) since(moment time.Time) bool {
	last := i.last.Load()
	return last != nil && !last.time.Before(moment)
}

// Fault returns the error with which operations now fail at once, or nil.
func (s *Store) Fault() error { return s.health.spell.Load().fault }

// Health returns [Store.Fault], and a channel that closes when that changes.
func (s *Store) Health() (changed <-chan struct{}, fault error) {
	now := s.health.spell.Load()
	return now.lasting.Done(), now.fault
}

func (s *Store) setFault(fault error) {
	switch last := s.Fault(); {
	case fault != nil && last == nil:
		s.options.Logger.Error("the job store has failed", "error", fault)
	case fault == nil && last != nil:
		s.options.Logger.Info("the job store works again")
	default:
		return
	}
	s.health.begin(fault)
}

// mend looks after the store until ctx ends. A store that works costs it nothing.
func (s *Store) mend(ctx context.Context) {
	var broken <-chan string
	if s.embedded != nil {
		broken = s.embedded.broken
	}
	var (
		failing time.Time // since when, if it is
		again   <-chan time.Time
	)
	for doubts := s.health.doubts; ; {
		select {
		case <-ctx.Done():
			return
		case cause := <-broken:
			s.replaceServer(ctx, cause)
		case <-doubts:
		case <-again:
			if failing.IsZero() {
				doubts, again = s.health.doubts, nil
				continue
			}
		}
		begun := time.Now()
		switch passing, err := s.check(ctx); {
		case ctx.Err() != nil:
			return
		case err == nil:
			failing = time.Time{}
			s.setFault(nil)
		case failing.IsZero():
			failing = begun
		case !passing:
			s.setFault(fmt.Errorf("%w: %s", ErrUnavailable, s.withCure(err).Error()))
		case time.Since(failing) > outage:
			s.setFault(unavailable(err))
		}
		doubts, again = nil, time.After(mendPause)
	}
}

// check makes whatever NATS has lost, and so finds out whether it answers.
func (s *Store) check(ctx context.Context) (passing bool, _ error) {
	during := s.health.spell.Load()
	return s.once(ctx, during, requestTimeout, func(ctx context.Context) error {
		_, _, err := s.provide(ctx, false)
		return err
	})
}

// replaceServer stops the embedded server, and starts another once the disk allows.
func (s *Store) replaceServer(ctx context.Context, cause string) {
	// The system's own words come last.
	cause = strings.TrimSpace(cause[strings.LastIndex(cause, ":")+1:])
	s.setFault(fmt.Errorf("%w: the disk that holds %s cannot be written (%s); jobs go on by themselves once it can",
		ErrUnavailable, s.embedded.dir, cause))
	s.embedded.stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(mendPause):
		}
		if s.embedded.start(blockBytes) == nil {
			return
		}
	}
}
