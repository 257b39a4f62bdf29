package jobs

import (
	"context"

	"github.com/minsum/minsum/server/internal/admission"
)

// batchMemory is the memory for reading a batch of events. A batch that finds no room among
// the messages waits for a slot as work does, so that whatever a job could write can be read.
type batchMemory struct {
	ctx    context.Context
	slots  *admission.Slots
	parcel *admission.Parcel
	ticket *admission.Ticket // nil while the parcel will do
}

func (e *Engine) batchMemory(ctx context.Context) *batchMemory {
	return &batchMemory{ctx: ctx, slots: e.Slots, parcel: e.Slots.Parcel()}
}

func (m *batchMemory) Hold(bytes int) (err error) {
	if m.ticket != nil {
		return m.ticket.Revise(bytes)
	}
	if m.parcel.Hold(bytes) == nil {
		return nil
	}
	m.ticket, err = m.slots.Acquire(m.ctx, 0, bytes)
	m.parcel.Release()
	return err
}

func (m *batchMemory) Release() {
	if m.parcel.Release(); m.ticket != nil {
		m.ticket.Release()
		m.ticket = nil
	}
}
