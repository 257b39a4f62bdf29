package jobs

import (
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

func progress(objective float64, order []uint32) *minsumv1.SolveResponse {
	return &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Progress{Progress: &minsumv1.Progress{Objective: objective, Order: order}}}
}

func TestLargeOrdersAreStoredAtABoundedRate(t *testing.T) {
	const items, reports = 1 << 20, 600
	var b backlog
	stored, order := 0, make([]uint32, items)
	for i := range reports {
		age := time.Duration(i) * 100 * time.Millisecond
		b.add(progress(float64(-i), order), age)
		stored += len(b.take(age))
	}
	if allowed := (orderBurst + orderRate*reports/10) / items; stored < allowed || stored > allowed+1 {
		t.Errorf("%d orders were stored in a minute, want about %d", stored, allowed)
	}

	// A better bound joins the order that waits, and handing back stores both.
	b.add(progress(-reports, nil), time.Minute)
	if last := b.takeAll(); len(last) != 1 || last[0].GetProgress().GetObjective() != -reports || len(last[0].GetProgress().GetOrder()) != items {
		t.Errorf("the last events are %.100v", last)
	}
}

func TestAResultWaitsForTheLastBatch(t *testing.T) {
	var b backlog
	b.add(progress(2, []uint32{0}), 0)
	b.add(&minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: &minsumv1.Result{}}}, 0)
	if early, last := b.take(0), b.takeAll(); len(early) != 1 || len(last) != 1 || last[0].GetResult() == nil {
		t.Errorf("got %v and then %v", early, last)
	}
}
