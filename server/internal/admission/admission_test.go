package admission_test

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/server/internal/admission"
)

// hold takes a slot in the background, and keeps it until ctx ends.
func hold(ctx context.Context, acquire func(context.Context) (*admission.Ticket, error)) {
	go func() {
		if ticket, err := acquire(ctx); err == nil {
			<-ctx.Done()
			ticket.Release()
		}
	}()
	synctest.Wait()
}

func call(s *admission.Slots, bytes int) func(context.Context) (*admission.Ticket, error) {
	return func(ctx context.Context) (*admission.Ticket, error) { return s.Acquire(ctx, bytes, 0) }
}

func job(s *admission.Slots, estimate int) func(context.Context) (*admission.Ticket, error) {
	return func(ctx context.Context) (*admission.Ticket, error) { return s.AcquireBackground(ctx, estimate) }
}

func wantLoad(t *testing.T, s *admission.Slots, want admission.Load) {
	t.Helper()
	synctest.Wait()
	if got := s.Load(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCallsAreServedInTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := admission.New(admission.Capacity{Slots: 1, Queue: 5})
		first, finish := context.WithCancel(t.Context())
		hold(first, call(s, 0))
		var order []int
		for i := range 5 {
			go func() {
				ticket, _ := s.Acquire(t.Context(), 0, 0)
				order = append(order, i)
				ticket.Release()
			}()
			synctest.Wait()
		}
		finish()
		wantLoad(t, s, admission.Load{})
		if !slices.Equal(order, []int{0, 1, 2, 3, 4}) {
			t.Errorf("got %v", order)
		}
	})
}

func TestBackgroundWorkCannotStarveCalls(t *testing.T) {
	for slots, want := range map[int]admission.Load{
		1: {Calls: 1, Background: 1, Queued: 2},
		4: {Calls: 2, Background: 2, Queued: 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			s := admission.New(admission.Capacity{Slots: slots, Queue: 5})
			first, finish := context.WithCancel(t.Context())
			hold(first, job(s, 0))
			for range 10 {
				hold(t.Context(), job(s, 0))
			}
			for range 3 {
				hold(t.Context(), call(s, 0))
			}
			wantLoad(t, s, want)

			// The freed slot does not go to the background work, although that came first.
			finish()
			calls := min(slots, 3)
			wantLoad(t, s, admission.Load{Calls: calls, Background: want.Background - 1, Queued: 3 - calls})
		})
	}
}

func TestTheQueueIsBoundedInBytes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := admission.New(admission.Capacity{Slots: 1, Queue: 5, QueueBytes: 100})
		hold(t.Context(), call(s, 100))
		waiting, leave := context.WithCancel(t.Context())
		hold(waiting, call(s, 60))
		if _, err := s.Acquire(t.Context(), 41, 0); status.Code(err) != codes.ResourceExhausted || s.Check(40) != nil {
			t.Errorf("got %v and %v", err, s.Check(40))
		}
		leave()
		synctest.Wait()
		if err := s.Check(100); err != nil {
			t.Error(err)
		}
		s.Close()
		if _, err := s.AcquireBackground(t.Context(), 0); status.Code(err) != codes.Unavailable {
			t.Errorf("got %v", err)
		}
	})
}
