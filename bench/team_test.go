package bench

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func staffed(problem *minsumv1.Problem, workers int) *minsumv1.Problem {
	problem.Team = &minsumv1.Team{Size: uint32(workers)}
	return problem
}

func checkBound(b *testing.B, v published.TeamValue, result *minsumv1.Result) {
	if result.GetLowerBound() > v.Value {
		b.Errorf("%s: the bound %v is above the published %v", v.Name, result.GetLowerBound(), v.Value)
	}
}

// Each published problem for 2 s, or until it has reached its published value.
func BenchmarkTeamPublished(b *testing.B) {
	groups := map[string][]published.TeamValue{}
	for _, v := range published.TeamValues(b) {
		name := "releases"
		if v.Tardiness && v.Problem.GetTeam().GetSize() == 1 {
			name = "tardiness-alone"
		} else if v.Tardiness {
			name = "tardiness"
		}
		groups[name] = append(groups[name], v)
	}
	for _, name := range []string{"tardiness-alone", "tardiness", "releases"} {
		b.Run(name, func(b *testing.B) {
			reached := 0.0
			for _, v := range groups[name] {
				result, _ := solveUntil(b, v.Problem, 2*time.Second, v.Value)
				if checkBound(b, v, result); result.GetObjective() <= v.Value {
					reached++
				}
				if result.GetObjective() != v.Value {
					b.Logf("%s: %v, against the published %v", v.Name, result.GetObjective(), v.Value)
				}
			}
			report(b, float64(len(groups[name])), "problems")
			report(b, reached, "reached")
		})
	}
}

// The proven gap after 2 s, on every third of those problems.
func BenchmarkTeamPublishedGap(b *testing.B) {
	var gaps []float64
	for sample := range slices.Chunk(published.TeamValues(b), 3) {
		result, _ := solve(b, sample[0].Problem, within(2*time.Second))
		checkBound(b, sample[0], result)
		gaps = append(gaps, 100*result.GetGap())
	}
	slices.Sort(gaps)
	report(b, median(gaps), "median-gap-%")
	report(b, gaps[len(gaps)*9/10], "ninth-decile-gap-%")
}

// giveDueDates makes a third of the jobs due, between a fifth and the whole of the time that the team needs.
func giveDueDates(rng *rand.Rand, problem *minsumv1.Problem) {
	jobs, span := problem.GetSchedule().GetJobs(), 0.0
	for _, job := range jobs {
		span += job.GetDuration() / float64(problem.GetTeam().GetSize())
	}
	for _, job := range jobs {
		if rng.IntN(3) == 0 {
			job.Due = new(math.Floor(span * (0.2 + 0.8*rng.Float64())))
		}
	}
}

// listByWeightPerTime returns the objective of plain list scheduling: of the jobs whose
// predecessors are listed, the one with the most weight per time comes next.
func listByWeightPerTime(b *testing.B, problem *minsumv1.Problem) float64 {
	jobs, arcs := problem.GetSchedule().GetJobs(), problem.GetSchedule().GetPrecedence().GetArcs()
	var waiting, order []uint32
	for job := range uint32(len(jobs)) {
		waiting = append(waiting, job)
	}
	slices.SortStableFunc(waiting, func(x, y uint32) int {
		return cmp.Compare(jobs[y].GetWeight()/jobs[y].GetDuration(), jobs[x].GetWeight()/jobs[x].GetDuration())
	})
	for listed := make([]bool, len(jobs)); len(waiting) > 0; {
		i := slices.IndexFunc(waiting, func(job uint32) bool {
			return !slices.ContainsFunc(arcs, func(arc *minsumv1.Dag_Arc) bool { return arc.GetAfter() == job && !listed[arc.GetBefore()] })
		})
		listed[waiting[i]], order = true, append(order, waiting[i])
		waiting = slices.Delete(waiting, i, i+1)
	}
	response, err := server.Local{}.Evaluate(b.Context(), &minsumv1.EvaluateRequest{Problem: problem, Order: order})
	if err != nil {
		b.Fatal(err)
	}
	return response.GetObjective()
}

// The proven gap after 10 s on random DAGs, and how far list scheduling is behind.
func BenchmarkTeamDAG(b *testing.B) {
	for _, name := range []string{"plain", "due-dates"} {
		b.Run(name, func(b *testing.B) {
			var gaps, behind []float64
			for _, jobs := range []int{40, 120, 400} {
				for workers, arcs := range map[int]shape{4: randomDAG(1), 6: narrowDAG, 8: randomDAG(2)} {
					problem := staffed(randomSchedule(jobs, minsumv1.Mode_MODE_ALL, arcs), workers)
					if name == "due-dates" {
						giveDueDates(seeded(), problem)
					}
					result, _ := solve(b, problem, within(10*time.Second))
					gaps, behind = append(gaps, result.GetGap()), append(behind, listByWeightPerTime(b, problem)/result.GetObjective()-1)
				}
			}
			report(b, 100*mean(gaps), "mean-gap-%")
			report(b, 100*slices.Max(gaps), "largest-gap-%")
			report(b, 100*median(behind), "median-list-behind-%")
		})
	}
}

// The mean proven gap after 10 s: the matrices of branch coverage on 4 workers, and
// every tenth of Averbakh and Pereira's networks with 3 crews.
func BenchmarkTeamGap(b *testing.B) {
	measure := func(name string, workers int, files []string) {
		b.Run(name, func(b *testing.B) {
			var gaps []float64
			for _, file := range files {
				result, _ := solve(b, staffed(published.Problem(b, file), workers), within(10*time.Second))
				gaps = append(gaps, 100*result.GetGap())
			}
			report(b, mean(gaps), "mean-gap-%")
			report(b, slices.Max(gaps), "largest-gap-%")
		})
	}
	measure("covers", 4, branchMatrices(b))
	var networks []string
	for sample := range slices.Chunk(published.Files(b, "data/search/averbakh-pereira/euclidean", "data/search/averbakh-pereira/random"), 10) {
		networks = append(networks, sample[0])
	}
	measure("searches", 3, networks)
}

// everything returns ten jobs with releases, due dates, lags, assignees, workers who
// come late, and a pair that stays together.
func everything(rng *rand.Rand) *minsumv1.Problem {
	const jobs = 10
	upTo := func(most float64) float64 { return math.Floor(100*most*rng.Float64()) / 100 }
	schedule := &minsumv1.ScheduleProblem{Precedence: &minsumv1.Dag{}}
	team := &minsumv1.Team{FinishBy: new(200.0), Together: []*minsumv1.Team_Group{{Items: []uint32{0, 1}}}}
	for range 2 + rng.IntN(3) {
		team.Members = append(team.Members, &minsumv1.Team_Member{Available: upTo(5)})
	}
	for j := range uint32(jobs) {
		job := &minsumv1.ScheduleProblem_Job{Duration: new(upTo(10)), Weight: new(upTo(10)), Release: upTo(8), Due: new(upTo(30)), LateWeight: new(upTo(20))}
		if j > 1 && rng.IntN(4) == 0 {
			job.Worker = new(rng.Uint32N(uint32(len(team.Members))))
		}
		if schedule.Jobs = append(schedule.Jobs, job); j > 0 && rng.IntN(3) == 0 {
			schedule.Precedence.Arcs = append(schedule.Precedence.Arcs, &minsumv1.Dag_Arc{Before: rng.Uint32N(j), After: j, Lag: upTo(4)})
		}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}, Team: team}
}

// The longest that it takes to prove one of 200 such problems optimal.
func BenchmarkTeamExact(b *testing.B) {
	rng, slowest := seeded(), 0.0
	for range 200 {
		start := time.Now()
		if result := servertest.Solve(b, everything(rng), nil).Result; !result.GetOptimal() {
			b.Errorf("not proven: %v", result)
		}
		slowest = max(slowest, time.Since(start).Seconds())
	}
	report(b, slowest, "slowest-s")
}

// A first schedule for 100,000 jobs with 300,000 arcs on 50 workers, and the peak memory of a process that makes it.
func BenchmarkTeamGreedy(b *testing.B) {
	const jobs = 100_000
	for name, arcs := range map[string]shape{"dag": randomDAG(3), "narrow-dag": narrowDAG} {
		b.Run(name, func(b *testing.B) {
			generate := func(n int) *minsumv1.Problem { return staffed(randomSchedule(n, minsumv1.Mode_MODE_ALL, arcs), 50) }
			growth(b, jobs, generate)
			file := filepath.Join(b.TempDir(), "plan.json")
			text, err := protojson.Marshal(generate(jobs))
			if err = cmp.Or(err, os.WriteFile(file, text, 0o600)); err != nil {
				b.Fatal(err)
			}
			seconds, megabytes := process(b, buildMinsum(b), "solve", file, "--greedy-only", "--output", "csv")
			report(b, seconds, "process-s")
			report(b, megabytes, "process-MB")
		})
	}
}
