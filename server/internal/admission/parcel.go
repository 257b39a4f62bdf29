package admission

import "github.com/minsum/minsum/server/internal/rpcerr"

// freeBytes are not counted, so that a health check or a cancel is never refused.
const freeBytes = 16 << 10

// A Parcel is memory for a message on its way in or out, which needs no slot. It comes
// from a pool of its own, so that those who wait never keep those ahead from starting.
type Parcel struct {
	slots *Slots
	held  int
}

// Parcel returns one that is empty. The caller must Release it.
func (s *Slots) Parcel() *Parcel { return &Parcel{slots: s} }

// Hold makes the parcel at least so large, or returns SERVER_BUSY or LIMIT_EXCEEDED.
func (p *Parcel) Hold(bytes int) error {
	s := p.slots
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case bytes <= max(p.held, freeBytes):
		return nil
	case bytes > s.inbox.most():
		return s.neverFits(bytes, &s.inbox)
	case !s.inbox.fits(p.held, bytes, false):
		return rpcerr.Busy("the part of its memory (--max-memory) for messages that arrive, wait or leave is taken")
	}
	s.inbox.move(p.held, bytes)
	p.held = bytes
	return nil
}

// Release empties the parcel, which may be used again.
func (p *Parcel) Release() {
	p.slots.mu.Lock()
	defer p.slots.mu.Unlock()
	p.slots.inbox.move(p.held, 0)
	p.held = 0
}
