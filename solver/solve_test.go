package solver

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/minsum/minsum/solver/internal/family"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// jobs is a family of unit jobs whose oracle takes them in input order.
type jobs struct {
	weights   []float64
	stallAt   int // the oracle waits for its context at this step, from 1
	improvers []family.Improver
}

func (j *jobs) Info() family.Info {
	total := 0.0
	for _, w := range j.weights {
		total += w
	}
	return family.Info{Items: len(j.weights), TotalWeight: total, WholeCosts: true, WholeWeights: true}
}

func (j *jobs) Plan(context.Context, Direction) (family.Plan, error) {
	return family.Plan{Oracle: &inOrder{jobs: j}, Theorem: family.Subadditive, Alpha: 1000}, nil
}

func (j *jobs) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, j.Info()); err != nil {
		return family.Trace{}, err
	}
	return family.Accumulate(order, func(item int) (float64, float64) { return 1, j.weights[item] }), nil
}

func (j *jobs) Complete(prefix []int) []int     { return family.AppendRest(prefix, len(j.weights)) }
func (j *jobs) Improvers(int) []family.Improver { return j.improvers }

type inOrder struct {
	*jobs
	done int
}

func (o *inOrder) Next(ctx context.Context) (family.Block, error) {
	if o.done++; o.done == o.stallAt {
		<-ctx.Done()
		return family.Block{}, ctx.Err()
	}
	return family.Block{Items: []int{o.done - 1}, Cost: 1, Weight: o.weights[o.done-1]}, nil
}

func rising(n int, improvers ...family.Improver) *jobs {
	j := &jobs{improvers: improvers}
	for i := range n {
		j.weights = append(j.weights, float64(i+1))
	}
	return j
}

// swapper builds on whatever the other improvers have found, slowly enough that it
// never finishes the job.
func swapper(run family.Run) {
	for run.Spend(run.Rand().IntN(4_000_000)) {
		best, _ := run.Best()
		order := slices.Clone(best)
		i, j := run.Rand().IntN(len(order)), run.Rand().IntN(len(order))
		order[i], order[j] = order[j], order[i]
		run.Offer(order)
	}
}

func idler(run family.Run) {
	for run.Spend(0) {
		time.Sleep(time.Millisecond)
	}
}

func mustSolve(ctx context.Context, t *testing.T, j *jobs, options Options, events Events) Result {
	t.Helper()
	result, err := Solve(ctx, family.Wrap(j), options, events)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFixedWorkDoesNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	j := rising(200, swapper, swapper, func(family.Run) {}, swapper)
	want := mustSolve(t.Context(), t, j, Options{}, Events{})
	if want.Objective >= want.GreedyObjective || want.StopReason != StopWorkLimit {
		t.Fatalf("got %+v", want)
	}
	for _, cores := range []int{1, 2, 8, 8} {
		runtime.GOMAXPROCS(cores)
		if got := mustSolve(t.Context(), t, j, Options{}, Events{}); !reflect.DeepEqual(got, want) {
			t.Errorf("on %d cores the objective is %v, not %v", cores, got.Objective, want.Objective)
		}
	}
	if other := mustSolve(t.Context(), t, j, Options{Seed: 1}, Events{}); slices.Equal(other.Order, want.Order) {
		t.Error("the seed changes nothing")
	}
}

func TestStopsWithAResult(t *testing.T) {
	closed := make(chan struct{})
	close(closed)
	for reason, options := range map[StopReason]Options{
		StopTimeLimit: {TimeLimit: 20 * time.Millisecond}, StopInterrupted: {Interrupt: closed}, StopDeadline: {},
	} {
		for _, stallAt := range []int{0, 3} {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			j := rising(5, idler)
			j.stallAt = stallAt
			var stepped []int
			got := mustSolve(ctx, t, j, options, Events{Step: func(s Step) error { stepped = append(stepped, s.Items...); return nil }})
			cancel()
			cut := stallAt > 0 || reason == StopInterrupted
			if got.StopReason != reason || got.Optimal || cut && got.Guarantee != 0 || len(stepped) != 5 || got.LowerBound > 35 {
				t.Errorf("reason %d, stall %d: got %+v after the steps %v", reason, stallAt, got, stepped)
			}
		}
	}
}

func TestGapLimitAndProof(t *testing.T) {
	raiser := func(run family.Run) {
		for bound := 1.0; run.Spend(1_000_000); bound++ {
			run.Raise(min(bound, 35))
		}
	}
	got := mustSolve(t.Context(), t, rising(5, raiser), Options{GapLimit: 0.5}, Events{})
	if got.StopReason != StopGapLimit || got.Gap > 0.5 {
		t.Errorf("got %+v", got)
	}
	got = mustSolve(t.Context(), t, rising(5, raiser), Options{InitialOrder: []int{4, 3, 2, 1, 0}}, Events{})
	if !got.Optimal || got.Objective != 35 || got.LowerBound != 35 || got.GreedyObjective != 55 {
		t.Errorf("got %+v", got)
	}
}

func TestCancelGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	events := Events{Progress: func(Progress) error { cancel(); return nil }}
	if _, err := Solve(ctx, family.Wrap(rising(5, idler)), Options{}, events); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDefectsInImproversReachTheCaller(t *testing.T) {
	_, err := Solve(t.Context(), family.Wrap(rising(5, swapper, func(run family.Run) { run.Offer([]int{0}) })), Options{}, Events{})
	if err == nil || isInputError(err) {
		t.Errorf("an infeasible offer gives %v", err)
	}
	defer func() {
		if cause, _ := recover().(string); !strings.Contains(cause, "boom") {
			t.Errorf("recovered %q", cause)
		}
	}()
	_, _ = Solve(t.Context(), family.Wrap(rising(5, idler, func(family.Run) { panic("boom") })), Options{}, Events{})
}

func TestBadOptions(t *testing.T) {
	for field, options := range map[string]Options{
		"options.time_limit": {TimeLimit: -1}, "options.gap_limit": {GapLimit: math.NaN()}, "options.direction": {Direction: 7},
		"options.initial_order": {InitialOrder: []int{0}}, "options.initial_order[1]": {InitialOrder: []int{0, 0}},
	} {
		_, err := Solve(t.Context(), family.Wrap(rising(2)), options, Events{})
		if invalid, ok := errors.AsType[*InputError](err); !ok || invalid.Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
