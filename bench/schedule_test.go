package bench

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
)

// A shape calls arc for each arc among n jobs.
type shape func(rng *rand.Rand, n int, arc func(before, after int))

func chain(_ *rand.Rand, n int, arc func(int, int)) {
	for job := 1; job < n; job++ {
		arc(job-1, job)
	}
}

func outForest(rng *rand.Rand, n int, arc func(int, int)) {
	for job := 1; job < n; job++ {
		arc(rng.IntN(job), job)
	}
}

func inForest(rng *rand.Rand, n int, arc func(int, int)) {
	outForest(rng, n, func(before, after int) { arc(after, before) })
}

// caterpillar is an in-tree whose stems are all long.
func caterpillar(rng *rand.Rand, n int, arc func(int, int)) {
	chain(rng, n/2, arc)
	for job := n / 2; job < n; job++ {
		arc(job, rng.IntN(n/2))
	}
}

// randomDAG has so many arcs for each job, between any two jobs.
func randomDAG(arcsPerJob int) shape {
	return func(rng *rand.Rand, n int, arc func(int, int)) {
		for range arcsPerJob * n {
			if a, b := rng.IntN(n), rng.IntN(n); a != b {
				arc(min(a, b), max(a, b))
			}
		}
	}
}

// narrowDAG is deep: its arcs span at most 50 jobs.
func narrowDAG(rng *rand.Rand, n int, arc func(int, int)) {
	for range 3 * n {
		if a, span := rng.IntN(n), 1+rng.IntN(50); a+span < n {
			arc(a, a+span)
		}
	}
}

func randomSchedule(n int, mode minsumv1.Mode, arcs shape) *minsumv1.Problem {
	rng, schedule := seeded(), &minsumv1.ScheduleProblem{Precedence: &minsumv1.Dag{Mode: mode}}
	for range n {
		schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{
			Duration: new(float64(1 + rng.IntN(100))), Weight: new(float64(1 + rng.IntN(10))),
		})
	}
	arcs(rng, n, func(before, after int) {
		schedule.Precedence.Arcs = append(schedule.Precedence.Arcs, &minsumv1.Dag_Arc{Before: uint32(before), After: uint32(after)})
	})
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}}
}

// Greedy only, at the stated size and at a tenth of it.
func BenchmarkScheduleGreedy(b *testing.B) {
	for _, c := range []struct {
		name string
		jobs int
		mode minsumv1.Mode
		arcs shape
	}{
		{"chain", 1_000_000, minsumv1.Mode_MODE_ALL, chain},
		{"out-forest", 1_000_000, minsumv1.Mode_MODE_ALL, outForest},
		{"in-forest", 1_000_000, minsumv1.Mode_MODE_ALL, inForest},
		{"dag", 100_000, minsumv1.Mode_MODE_ALL, randomDAG(3)},
		{"narrow-dag", 100_000, minsumv1.Mode_MODE_ALL, narrowDAG},
		{"any-in-forest", 200_000, minsumv1.Mode_MODE_ANY, inForest},
		{"any-caterpillar", 200_000, minsumv1.Mode_MODE_ANY, caterpillar},
		{"any-dag", 100_000, minsumv1.Mode_MODE_ANY, randomDAG(3)},
	} {
		b.Run(c.name, func(b *testing.B) {
			growth(b, c.jobs, func(n int) *minsumv1.Problem { return randomSchedule(n, c.mode, c.arcs) })
		})
	}
}

// The proven gap after 5 s on random DAGs of 1,000 jobs.
func BenchmarkScheduleGap(b *testing.B) {
	measure := func(name string, mode minsumv1.Mode, arcs shape) {
		b.Run(name, func(b *testing.B) {
			result, seconds := solve(b, randomSchedule(1000, mode, arcs), within(5*time.Second))
			report(b, 100*result.GetGap(), "gap-%")
			report(b, seconds, "s")
		})
	}
	for _, arcs := range []int{1, 3, 10, 30} {
		measure(fmt.Sprintf("%d-arcs-a-job", arcs), minsumv1.Mode_MODE_ALL, randomDAG(arcs))
	}
	measure("any-3-arcs-a-job", minsumv1.Mode_MODE_ANY, randomDAG(3))
}

func BenchmarkSchedulePublished(b *testing.B) {
	var matched, beaten, proven, slowest float64
	for _, v := range published.Values(b, "data/schedule") {
		result, seconds := solve(b, published.UnitSchedule(b, v.File), within(time.Second))
		if result.GetObjective() < v.Value {
			b.Logf("%s: %v, below the published %v", v.File, recountSchedule(b, published.UnitSchedule(b, v.File), result), v.Value)
			beaten++
		} else if result.GetObjective() == v.Value {
			matched++
		}
		if slowest = max(slowest, seconds); result.GetOptimal() {
			proven++
		}
	}
	report(b, matched, "matched")
	report(b, beaten, "beaten")
	report(b, proven, "proven")
	report(b, slowest, "slowest-s")
}

// recountSchedule returns the sum of completion times by the definition, without the solver.
func recountSchedule(b *testing.B, problem *minsumv1.Problem, result *minsumv1.Result) float64 {
	schedule := problem.GetSchedule()
	place, time, sum := map[uint32]int{}, 0.0, 0.0
	for i, job := range result.GetOrder() {
		place[job], time = i, time+schedule.GetJobs()[job].GetDuration()
		sum += time
	}
	for _, arc := range schedule.GetPrecedence().GetArcs() {
		if place[arc.GetBefore()] >= place[arc.GetAfter()] {
			b.Fatalf("the order breaks the arc %v", arc)
		}
	}
	if sum != result.GetObjective() || len(place) != len(schedule.GetJobs()) {
		b.Fatalf("the order has %d jobs at %v, not all at %v", len(place), sum, result.GetObjective())
	}
	return sum
}
