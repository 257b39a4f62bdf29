package gate

import (
	"container/list"
	"sync"
	"time"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

const (
	lobbySize = 32          // calls
	patience  = time.Second // a call that has been arriving for less is never ended
)

// A lobby holds the calls whose requests are still arriving, and bounds their
// number. It turns no newcomer away, since silent clients could then shut out
// all others. When crowded it ends the calls that have been arriving longest.
type lobby struct {
	mu       sync.Mutex
	arrivals list.List // of arrival, oldest first
}

type arrival struct {
	call  *call
	since time.Time
}

func (l *lobby) enter(c *call) *list.Element {
	l.mu.Lock()
	defer l.mu.Unlock()
	for l.arrivals.Len() >= lobbySize && time.Since(l.arrivals.Front().Value.(arrival).since) > patience {
		oldest := l.arrivals.Remove(l.arrivals.Front()).(arrival)
		oldest.call.cutOff(rpcerr.Busy("too many requests are arriving slowly"))
	}
	return l.arrivals.PushBack(arrival{c, time.Now()})
}

// leave does nothing for a call that was already put out.
func (l *lobby) leave(place *list.Element) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.arrivals.Remove(place)
}
