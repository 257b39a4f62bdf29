package server

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	// idleMemory is what the process takes with nothing to do: the program itself, and the embedded NATS.
	idleMemory, leastMemory = 48 << 20, 128 << 20
	// advisorShare says that a sixteenth of the memory may keep diagrams for NextTest.
	advisorShare = 16
	// Of the memory beyond idleMemory, the collector keeps the heap within softShare. Work is
	// shed if more than shedShare outlives a collection. Admission hands out less than either.
	softShare, shedShare = 0.95, 0.9
	// Once largeHeap is live, garbage may add largePercent to it. Go's default would double it.
	largeHeap, largePercent = 512 << 20, 25
	heapPoll                = 25 * time.Millisecond
)

// defaultMemory leaves a quarter to the system and to other programs.
var defaultMemory = sync.OnceValue(func() int {
	const unknown = 4 << 30
	total, err := memlimit.FromSystem()
	if err != nil {
		total = unknown
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		total = min(total, limit)
	}
	return max(leastMemory, int(min(total/4*3, math.MaxInt))>>20<<20)
})

// governMemory keeps the heap within the server's memory, until stop is called.
// GOGC and a lower GOMEMLIMIT in the environment stay in force.
func (s *instance) governMemory() (stop func()) {
	room := float64(s.config.MaxMemory - idleMemory)
	limit := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(limit, int64(softShare*room)))
	ctx, cancel := context.WithCancel(context.Background())
	var watching sync.WaitGroup
	watching.Go(func() { s.watchHeap(ctx, uint64(shedShare*room)) })
	return func() {
		cancel()
		watching.Wait()
		debug.SetMemoryLimit(limit)
	}
}

func (s *instance) watchHeap(ctx context.Context, most uint64) {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	live := func() uint64 {
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	usual := 0 // the percentage to go back to, while it is lowered
	for ticks := time.Tick(heapPoll); ctx.Err() == nil; <-ticks {
		if large := live() > largeHeap; large && usual == 0 && os.Getenv("GOGC") == "" {
			usual = debug.SetGCPercent(largePercent)
		} else if !large && usual != 0 {
			debug.SetGCPercent(usual)
			usual = 0
		}
		if load := s.slots.Load(); live() <= most || load.Calls+load.Background == 0 {
			continue
		}
		// The figure is that of the last collection, and counts all that was allocated during it.
		if runtime.GC(); live() > most {
			s.config.Logger.Warn("work takes more memory than was estimated, so some is ended", "live_bytes", live(), "claimed_bytes", s.slots.Load().Memory)
			s.slots.Shed()
		}
	}
	if usual != 0 {
		debug.SetGCPercent(usual)
	}
}
