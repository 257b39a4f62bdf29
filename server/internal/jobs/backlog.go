package jobs

import (
	"time"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const (
	// batchBytes is the size at which a batch is written without waiting for more.
	batchBytes = 200 << 10
	// batchOverhead is about what the store adds to a batch.
	batchOverhead = 500
	// An attempt stores orders of this many bytes at once, and so many more each second.
	// Ten large orders a second would soon fill any disk.
	orderBurst, orderRate = 8 << 20, 64 << 10
)

// A backlog holds the events of a solve that are not yet in the log.
type backlog struct {
	events     []*minsumv1.SolveResponse
	bytes      int
	held       *minsumv1.SolveResponse // progress whose order must wait; later progress joins it
	orderBytes int
	afford     func(bytes int) bool    // whether the store has room for progress; nil means always
	result     *minsumv1.SolveResponse // goes only into the batch that finishes the job
}

// add takes an event of an attempt of the given age.
func (b *backlog) add(event *minsumv1.SolveResponse, age time.Duration) {
	switch progress := event.GetProgress(); {
	case event.GetResult() != nil:
		b.held, b.result = nil, event
	case progress != nil:
		if len(progress.GetOrder()) == 0 {
			progress.Order, progress.Workers = b.held.GetProgress().GetOrder(), b.held.GetProgress().GetWorkers()
		}
		b.held = event
		b.release(age)
	default:
		b.events, b.bytes = append(b.events, event), b.bytes+proto.Size(event)
	}
}

// release lets the progress that is held pass, if the orders so far have been paid for
// and the store has room.
func (b *backlog) release(age time.Duration) {
	hasOrder := len(b.held.GetProgress().GetOrder()) > 0
	if b.held == nil || hasOrder && float64(b.orderBytes) > orderBurst+orderRate*age.Seconds() {
		return
	}
	size := proto.Size(b.held)
	if b.afford != nil && !b.afford(size+batchOverhead) {
		return
	}
	if hasOrder {
		b.orderBytes += size
	}
	b.events, b.bytes, b.held = append(b.events, b.held), b.bytes+size, nil
}

func (b *backlog) full() bool { return b.bytes >= batchBytes }

// take removes the events that are due.
func (b *backlog) take(age time.Duration) []*minsumv1.SolveResponse {
	b.release(age)
	events := b.events
	b.events, b.bytes = nil, 0
	return events
}

// takeAll removes every event.
func (b *backlog) takeAll() []*minsumv1.SolveResponse {
	events := b.events
	for _, last := range []*minsumv1.SolveResponse{b.held, b.result} {
		if last != nil {
			events = append(events, last)
		}
	}
	*b = backlog{}
	return events
}
