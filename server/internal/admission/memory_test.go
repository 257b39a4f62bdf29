package admission_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

const mb = 1 << 20

// roomy has 800 MB for work, of which 100 are kept for small work, and 160 MB for parcels.
func roomy() *admission.Slots {
	return admission.New(admission.Capacity{Slots: 100, Queue: 100, Memory: 1280 * mb})
}

func work(s *admission.Slots, estimate int) func(context.Context) (*admission.Ticket, error) {
	return func(ctx context.Context) (*admission.Ticket, error) { return s.Acquire(ctx, 0, estimate) }
}

func begin(t *testing.T, s *admission.Slots, estimate int) *admission.Ticket {
	t.Helper()
	ticket, err := s.Acquire(t.Context(), 0, estimate)
	if err != nil {
		t.Fatal(err)
	}
	return ticket
}

func wantReason(t *testing.T, err error, reason string) {
	t.Helper()
	if rpcerr.Reason(err) != reason || !strings.Contains(err.Error(), "--max-memory") {
		t.Errorf("got %v, want %s", err, reason)
	}
}

func TestOnlySmallWorkPassesWorkThatWaitsForMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := roomy()
		first := begin(t, s, 400*mb)
		hold(t.Context(), work(s, 700*mb))
		hold(t.Context(), work(s, 100*mb)) // which would fit
		for range 6 {
			hold(t.Context(), work(s, 20*mb))
		}
		wantLoad(t, s, admission.Load{Calls: 6, Queued: 3, Memory: 500 * mb})
		first.Release()
		wantLoad(t, s, admission.Load{Calls: 6, Queued: 2, Memory: 800 * mb})
	})
}

func TestARefusalNamesAValueThatIsEnough(t *testing.T) {
	_, err := admission.New(admission.Capacity{Slots: 1, Memory: 200 * mb, Overhead: 50 * mb}).Acquire(t.Context(), 0, 701*mb)
	wantReason(t, err, "LIMIT_EXCEEDED")
	var enough int
	_, _ = fmt.Sscanf(err.Error()[strings.LastIndex(err.Error(), " "):], "%dMiB", &enough)
	if most := admission.New(admission.Capacity{Memory: enough * mb, Overhead: 50 * mb}).Most(); most < 701*mb || most > 703*mb {
		t.Errorf("%v, which admits %d", err, most)
	}
}

func TestJobsLeaveHalfOfTheMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := roomy()
		for range 3 {
			hold(t.Context(), job(s, 150*mb))
		}
		hold(t.Context(), work(s, 400*mb))
		wantLoad(t, s, admission.Load{Calls: 1, Background: 2, Memory: 700 * mb})
	})
}

func TestClaims(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := roomy()
		a, b := begin(t, s, 300*mb), begin(t, s, 300*mb)
		optional, release := memory.Scope(a.Context(), true)
		if search := memory.For(optional, "search"); !search.Hold(40*mb) || search.Hold(90*mb) || a.Shortage() != nil {
			t.Error("an optional claim should get half of what is free, and end nothing")
		}
		release()
		wantLoad(t, s, admission.Load{Calls: 2, Memory: 600 * mb})

		granted := make(chan bool)
		go func() { granted <- memory.For(a.Context(), "search").Hold(200 * mb) }()
		synctest.Wait()
		if memory.For(b.Context(), "search").Hold(200 * mb) {
			t.Error("of two that wait for each other, the later should give way")
		}
		wantReason(t, b.Shortage(), "SERVER_BUSY")
		if b.Release(); !<-granted {
			t.Error("the earlier did not get its memory")
		}

		c, begun := begin(t, s, 100*mb), time.Now()
		if wantReason(t, c.Revise(300*mb), "SERVER_BUSY"); time.Since(begun) != 30*time.Second {
			t.Errorf("gave up after %v", time.Since(begun))
		}
		wantReason(t, a.Revise(600*mb), "LIMIT_EXCEEDED")
		a.Release()
		c.Release()
		wantLoad(t, s, admission.Load{})
	})
}

func TestParcels(t *testing.T) {
	s := roomy()
	large, small := s.Parcel(), s.Parcel()
	wantReason(t, large.Hold(141*mb), "LIMIT_EXCEEDED")
	if large.Hold(140*mb) != nil || small.Hold(mb) != nil {
		t.Error("a small parcel has no room beside the largest")
	}
	wantReason(t, small.Hold(15*mb), "SERVER_BUSY")
	if large.Release(); small.Hold(15*mb) != nil {
		t.Error("no room came free")
	}
}

func TestSheddingEndsTheLatestWork(t *testing.T) {
	s := roomy()
	first, second := begin(t, s, mb), begin(t, s, mb)
	if s.Shed(); first.Shortage() != nil {
		t.Error(first.Shortage())
	}
	wantReason(t, second.Shortage(), "SERVER_BUSY")
	second.Release()
	s.Shed()
	wantReason(t, first.Shortage(), "LIMIT_EXCEEDED")
}

func TestRandomWorkEndsWithinTheMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := roomy()
		var all sync.WaitGroup
		for seed := range uint64(90) {
			all.Go(func() {
				rng := rand.New(rand.NewPCG(seed, 0))
				size := func() int { return mb << rng.IntN(10) }
				for range 10 {
					ticket, err := []func(context.Context) (*admission.Ticket, error){work(s, size()), job(s, size())}[seed%2](t.Context())
					if err != nil {
						t.Error(err)
						return
					}
					ctx, release := memory.Scope(ticket.Context(), rng.IntN(2) == 0)
					memory.For(ctx, "search").Hold(size())
					if time.Sleep(time.Duration(rng.IntN(1000)) * time.Millisecond); s.Load().Memory > 800*mb {
						t.Errorf("%+v", s.Load())
					}
					release()
					ticket.Release()
				}
			})
		}
		all.Wait()
		wantLoad(t, s, admission.Load{})
	})
}
