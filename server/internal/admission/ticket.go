package admission

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// growthPatience is how long work that has begun waits for more memory, while it keeps others from what it has.
const growthPatience = 30 * time.Second

// A Ticket is the right of one piece of work to a slot and to memory. It implements [memory.Account].
type Ticket struct {
	slots *Slots
	class *class
	ctx   context.Context
	end   context.CancelCauseFunc

	// These are guarded by the lock of the slots.
	bytes      int // of its request, while it waits
	base, held int // its estimate, and that with its claims
	needs      int // claims that wait
	admitted   chan struct{}
}

// A shortage is the cause with which work is ended for lack of memory.
type shortage struct{ error }

// Context returns the context for the work. It takes claims, and ends if memory runs short.
func (t *Ticket) Context() context.Context { return t.ctx }

// Shortage returns SERVER_BUSY or LIMIT_EXCEEDED if the work was ended for lack of memory, and else nil.
func (t *Ticket) Shortage() error {
	cause, _ := errors.AsType[shortage](context.Cause(t.ctx))
	return cause.error
}

// Release gives back the slot and the memory, or the place in the queue. It must be called once.
func (t *Ticket) Release() {
	s := t.slots
	s.mu.Lock()
	defer s.mu.Unlock()
	t.end(nil)
	if i := slices.Index(s.running, t); i >= 0 {
		s.running = slices.Delete(s.running, i, i+1)
		t.class.running--
		t.add(-t.held)
	} else {
		t.class.remove(t)
	}
	s.admit()
}

// Revise replaces the estimate with which the work was admitted.
func (t *Ticket) Revise(bytes int) error {
	if bytes <= t.base {
		t.Return(t.base - bytes)
	} else if !t.Need(t.ctx, bytes-t.base) {
		return cmp.Or(t.Shortage(), rpcerr.From(t.ctx.Err()))
	}
	t.base = bytes
	return nil
}

func (t *Ticket) add(bytes int) {
	t.slots.work.move(t.held, t.held+bytes)
	t.held += bytes
	t.class.memory += bytes
}

// Held implements [memory.Account].
func (t *Ticket) Held() int {
	t.slots.mu.Lock()
	defer t.slots.mu.Unlock()
	return t.held
}

// Return implements [memory.Account].
func (t *Ticket) Return(bytes int) {
	t.slots.mu.Lock()
	defer t.slots.mu.Unlock()
	t.add(-min(bytes, t.held))
	t.slots.admit()
}

// Want implements [memory.Account]. It leaves as much again for work that cannot do without.
func (t *Ticket) Want(bytes int) bool {
	s := t.slots
	s.mu.Lock()
	defer s.mu.Unlock()
	fits := s.work.fits(t.held, t.held+bytes+max(bytes, t.held-t.base), s.short || s.growing > 0)
	if fits {
		t.add(bytes)
	}
	return fits
}

// Need implements [memory.Account]. It goes ahead of all who have not begun.
func (t *Ticket) Need(ctx context.Context, bytes int) bool {
	s := t.slots
	s.mu.Lock()
	defer s.mu.Unlock()
	s.growing, t.needs = s.growing+1, t.needs+1
	defer func() {
		s.growing, t.needs = s.growing-1, t.needs-1
		s.admit()
	}()
	for patience := time.After(growthPatience); ctx.Err() == nil; {
		switch {
		case t.held+bytes > s.work.most():
			t.end(shortage{s.neverFits(t.held+bytes, &s.work)})
		case s.work.fits(t.held, t.held+bytes, false):
			t.add(bytes)
			return true
		case !slices.ContainsFunc(s.running, func(other *Ticket) bool { return other.needs == 0 || other.ctx.Err() != nil }):
			t.end(shortage{outgrown()}) // all wait for each other
		default:
			changed := s.nextChange()
			s.mu.Unlock()
			select {
			case <-changed:
			case <-ctx.Done():
			case <-patience:
				t.end(shortage{outgrown()})
			}
			s.mu.Lock()
		}
	}
	return false
}

func outgrown() error {
	return rpcerr.Busy("other work holds the memory (--max-memory) that this has come to need")
}

// neverFits names the flag's value at which a pool would have the room.
func (s *Slots) neverFits(bytes int, p *pool) error {
	const mebibyte = 1 << 20
	c := s.capacity
	enough := float64(c.Overhead) + float64(c.Memory-c.Overhead)*float64(bytes)/float64(p.most())
	return rpcerr.TooLarge(fmt.Sprintf("this needs more memory than the server can give to one request; "+
		"ask for less, or raise --max-memory on the server to at least %.0fMiB", enough/mebibyte+1))
}

// Shed ends the later half of the work, for when it takes more memory than it has claimed.
// Which piece is at fault cannot be told, unless it is alone.
func (s *Slots) Shed() {
	s.mu.Lock()
	defer s.mu.Unlock()
	going := slices.DeleteFunc(slices.Clone(s.running), func(t *Ticket) bool { return t.ctx.Err() != nil })
	cause := rpcerr.Busy("its memory (--max-memory) has run short")
	if len(s.running) == 1 {
		cause = rpcerr.TooLarge("this takes more memory than the server has; ask for less, or raise --max-memory on the server")
	}
	for _, t := range going[len(going)/2:] {
		t.end(shortage{cause})
	}
}

var _ memory.Account = (*Ticket)(nil)
