// Package admission caps how many solves run at once, and queues the rest.
package admission

import (
	"container/list"
	"context"
	"fmt"
	"sync"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// Capacity says how much may run and wait.
type Capacity struct {
	Slots      int // solves that run at once; at least 1
	Queue      int // calls that wait for a slot
	QueueBytes int // the size of their requests in all
}

// Load is how much runs and waits at one moment.
type Load struct {
	Calls, Background int // slots taken by each class
	Queued            int // calls that wait
}

// Slots hands out the right to run a solve, first come first served, to calls and
// to background work. It is safe for concurrent use.
//
// Background work cannot starve calls: it takes at most half of the slots, and
// none while a call waits. Where there is only one slot, a call may run beside it.
type Slots struct {
	capacity Capacity
	closed   chan struct{}

	mu                sync.Mutex
	calls, background class
}

type class struct {
	running int
	waiting list.List // of *waiter
	bytes   int       // held by the waiters
}

type waiter struct {
	bytes    int
	admitted chan struct{}
}

// New returns slots that are all free.
func New(capacity Capacity) *Slots {
	return &Slots{capacity: capacity, closed: make(chan struct{})}
}

// Check returns the error with which a call of the given size would be refused now.
func (s *Slots) Check(bytes int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.refusal(bytes)
}

// Acquire waits for a slot for a call whose request has the given size. The
// caller must call release once. If the queue is full, the error is
// RESOURCE_EXHAUSTED with a RetryInfo; after Close, it is UNAVAILABLE.
func (s *Slots) Acquire(ctx context.Context, bytes int) (release func(), err error) {
	s.mu.Lock()
	if err := s.refusal(bytes); err != nil {
		s.mu.Unlock()
		return nil, err
	}
	return s.wait(ctx, &s.calls, bytes)
}

// AcquireBackground is like Acquire for work that no call waits for. It takes no
// place in the queue, and fails only when ctx ends or the slots are closed.
func (s *Slots) AcquireBackground(ctx context.Context) (release func(), err error) {
	s.mu.Lock()
	return s.wait(ctx, &s.background, 0)
}

// Load returns how much runs and waits.
func (s *Slots) Load() Load {
	s.mu.Lock()
	defer s.mu.Unlock()
	return Load{Calls: s.calls.running, Background: s.background.running, Queued: s.calls.waiting.Len()}
}

// Close turns away all who wait or come later. It must be called at most once.
func (s *Slots) Close() { close(s.closed) }

func (s *Slots) isClosed() bool {
	select {
	case <-s.closed:
		return true
	default:
		return false
	}
}

func (s *Slots) refusal(bytes int) error {
	switch {
	case s.isClosed():
		return rpcerr.ShuttingDown()
	case s.roomForCall():
		return nil
	case s.calls.waiting.Len() >= s.capacity.Queue:
		return rpcerr.Busy(fmt.Sprintf("its %d slots (--max-solves) and %d places in the queue (--max-queue) are taken",
			s.capacity.Slots, s.capacity.Queue))
	case s.calls.bytes+bytes > s.capacity.QueueBytes:
		return rpcerr.Busy("its slots (--max-solves) are taken, and the queue has no room for a request of this size")
	}
	return nil
}

func (s *Slots) free() int         { return s.capacity.Slots - s.calls.running - s.background.running }
func (s *Slots) roomForCall() bool { return s.free() > 0 || s.calls.running == 0 }
func (s *Slots) roomForBackground() bool {
	return s.free() > 0 && s.background.running < max(1, s.capacity.Slots/2)
}

// wait is entered with the lock held, and releases it.
func (s *Slots) wait(ctx context.Context, c *class, bytes int) (func(), error) {
	w := &waiter{bytes: bytes, admitted: make(chan struct{})}
	place := c.waiting.PushBack(w)
	c.bytes += bytes
	s.admit()
	s.mu.Unlock()

	leave := func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		select {
		case <-w.admitted:
			c.running--
			s.admit()
		default:
			c.remove(place)
		}
	}
	select {
	case <-w.admitted:
		return leave, nil
	case <-ctx.Done():
		leave()
		return nil, rpcerr.From(ctx.Err())
	case <-s.closed:
		leave()
		return nil, rpcerr.ShuttingDown()
	}
}

// admit gives the free slots to those who wait, calls first.
func (s *Slots) admit() {
	if !s.isClosed() {
		s.calls.admitWhile(s.roomForCall)
		s.background.admitWhile(s.roomForBackground)
	}
}

func (c *class) admitWhile(room func() bool) {
	for c.waiting.Len() > 0 && room() {
		c.running++
		close(c.remove(c.waiting.Front()).admitted)
	}
}

func (c *class) remove(place *list.Element) *waiter {
	w := c.waiting.Remove(place).(*waiter)
	c.bytes -= w.bytes
	return w
}
