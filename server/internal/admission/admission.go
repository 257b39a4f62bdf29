// Package admission caps how many solves run at once and the memory that they take, and queues the rest.
package admission

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// Capacity says how much may run and wait.
type Capacity struct {
	Slots      int // solves that run at once; at least 1
	Queue      int // calls that wait for a slot
	QueueBytes int // the size of their requests in all

	Memory   int // of the whole process; 0 for no limit
	Overhead int // the part of it that is taken with nothing to do
}

// claimable is the share of the memory that may be in use. The rest lets garbage gather between collections.
const claimable = 0.75

// Load is how much runs and waits at one moment.
type Load struct {
	Calls, Background int // slots taken by each class
	Queued            int // calls that wait
	Memory            int // bytes that work and messages hold
}

// Slots hands out the right to run a solve, first come first served, to calls and
// to background work. It is safe for concurrent use.
//
// Small work may pass work that waits for memory, and has a reserve of its own.
//
// Background work cannot starve calls: it takes at most half of the slots, none while a call
// waits for one, and half of the memory unless it is one piece. Where there is only one slot,
// a call may run beside it.
type Slots struct {
	capacity Capacity
	closed   chan struct{}

	mu                sync.Mutex
	calls, background class
	running           []*Ticket // in the order of admission
	work, inbox       pool
	short             bool          // whether one who has not begun waits for memory
	growing           int           // claims that wait for memory
	changed           chan struct{} // nil unless one of those listens
}

type class struct {
	running int
	memory  int // of those that run
	waiting []*Ticket
	bytes   int // of their requests
}

// New returns slots that are all free.
func New(capacity Capacity) *Slots {
	size := math.MaxInt / 4
	if capacity.Memory > 0 {
		size = int(claimable * float64(capacity.Memory-capacity.Overhead))
	}
	inbox := size / inboxShare
	return &Slots{capacity: capacity, closed: make(chan struct{}), work: pool{size: size - inbox}, inbox: pool{size: inbox}}
}

// Most returns the largest estimate that can be admitted.
func (s *Slots) Most() int { return s.work.most() }

// Check returns the error with which a call of the given size would be refused now.
func (s *Slots) Check(bytes int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.refusal(bytes)
}

// Acquire waits for a slot and an estimate of memory, for a call whose request has the given
// size. The caller must release the ticket. If the queue is full, the error is RESOURCE_EXHAUSTED
// with a RetryInfo, and if the estimate can never fit, without one. After Close, it is UNAVAILABLE.
func (s *Slots) Acquire(ctx context.Context, bytes, estimate int) (*Ticket, error) {
	s.mu.Lock()
	return s.wait(ctx, &s.calls, bytes, estimate)
}

// AcquireBackground is like Acquire for work that no call waits for. It takes no place in the queue.
func (s *Slots) AcquireBackground(ctx context.Context, estimate int) (*Ticket, error) {
	s.mu.Lock()
	return s.wait(ctx, &s.background, 0, estimate)
}

// Load returns how much runs and waits.
func (s *Slots) Load() Load {
	s.mu.Lock()
	defer s.mu.Unlock()
	return Load{Calls: s.calls.running, Background: s.background.running, Queued: len(s.calls.waiting), Memory: s.work.used + s.inbox.used}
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
	}
	return s.overflow(len(s.calls.waiting)+1, s.calls.bytes+bytes)
}

// overflow returns an error if the queue cannot hold so many calls and bytes.
func (s *Slots) overflow(calls, bytes int) error {
	switch {
	case calls > s.capacity.Queue && s.roomForCall():
		return rpcerr.Busy(fmt.Sprintf("its memory (--max-memory) and %d places in the queue (--max-queue) are taken", s.capacity.Queue))
	case calls > s.capacity.Queue:
		return rpcerr.Busy(fmt.Sprintf("its %d slots (--max-solves) and %d places in the queue (--max-queue) are taken",
			s.capacity.Slots, s.capacity.Queue))
	case bytes > s.capacity.QueueBytes:
		return rpcerr.Busy("its slots (--max-solves) or its memory (--max-memory) are taken, and the queue has no room for a request of this size")
	}
	return nil
}

func (s *Slots) free() int         { return s.capacity.Slots - s.calls.running - s.background.running }
func (s *Slots) roomForCall() bool { return s.free() > 0 || s.calls.running == 0 }
func (s *Slots) roomForBackground() bool {
	return s.free() > 0 && s.background.running < max(1, s.capacity.Slots/2)
}

// wait is entered with the lock held, and releases it.
func (s *Slots) wait(ctx context.Context, c *class, bytes, estimate int) (*Ticket, error) {
	if estimate > s.work.most() {
		s.mu.Unlock()
		return nil, s.neverFits(estimate, &s.work)
	}
	t := &Ticket{slots: s, class: c, bytes: bytes, base: estimate, admitted: make(chan struct{})}
	t.ctx, t.end = context.WithCancelCause(memory.With(ctx, t))
	c.waiting, c.bytes = append(c.waiting, t), c.bytes+bytes
	s.admit()
	var err error
	if c == &s.calls && slices.Contains(c.waiting, t) {
		err = s.overflow(len(c.waiting), c.bytes)
	}
	s.mu.Unlock()

	if err == nil {
		select {
		case <-t.admitted:
			return t, nil
		case <-ctx.Done():
			err = rpcerr.From(ctx.Err())
		case <-s.closed:
			err = rpcerr.ShuttingDown()
		}
	}
	t.Release()
	return nil, err
}

// admit gives the free slots and memory to those who wait, calls first.
func (s *Slots) admit() {
	if s.changed != nil {
		close(s.changed)
		s.changed = nil
	}
	if s.short = false; !s.isClosed() {
		s.admitWhile(&s.calls, s.roomForCall)
		s.admitWhile(&s.background, s.roomForBackground)
	}
}

func (s *Slots) admitWhile(c *class, room func() bool) {
	for i := 0; i < len(c.waiting) && room(); {
		switch t := c.waiting[i]; {
		case c == &s.background && c.running > 0 && c.memory+t.base > s.work.size/2:
			i++
		case !s.work.fits(0, t.base, s.short || s.growing > 0):
			s.short, i = true, i+1
		default:
			c.remove(t)
			s.running, c.running = append(s.running, t), c.running+1
			t.add(t.base)
			close(t.admitted)
		}
	}
}

// nextChange returns a channel that closes when memory may have come free.
func (s *Slots) nextChange() <-chan struct{} {
	if s.changed == nil {
		s.changed = make(chan struct{})
	}
	return s.changed
}

func (c *class) remove(t *Ticket) {
	i := slices.Index(c.waiting, t)
	c.waiting, c.bytes = slices.Delete(c.waiting, i, i+1), c.bytes-t.bytes
}
