package team_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/internal/team"
	"github.com/minsum/minsum/solver/schedule"
)

func eachFamily(t *testing.T, seeds int, check func(t *testing.T, rng *rand.Rand, family string)) {
	for _, name := range []string{"schedule", "cover", "search"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solvertest.Seeds(t, seeds, func(rng *rand.Rand) { check(t, rng, name) })
		})
	}
}

func (in *instance) mustBuild(t *testing.T) *solver.Problem {
	t.Helper()
	problem, err := in.problem()
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// solve checks the result as a schedule, and that its order and workers give it back.
func (in *instance) solve(t *testing.T, problem *solver.Problem, options solver.Options) solvertest.Solved {
	t.Helper()
	s := solvertest.Solve(t, problem, options)
	if err := in.check(s.Result); err != nil {
		t.Fatalf("%+v: %v", in, err)
	}
	again, err := solver.Place(problem, s.Order, s.Workers)
	if err != nil || !slices.Equal(again.Order, s.Order) || !slices.Equal(again.Starts, s.Starts) || !slices.Equal(again.Workers, s.Workers) {
		t.Fatalf("%+v is placed as %+v, %v", s.Result, again, err)
	}
	return s
}

func TestSmallProblemsAgreeWithBruteForce(t *testing.T) {
	eachFamily(t, 400, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, rng.IntN(6), 3, 0.6)
		problem, optimum := in.mustBuild(t), in.optimum()
		if math.IsInf(optimum, 1) {
			_, err := solver.Solve(t.Context(), problem, solver.Options{}, solver.Events{})
			solvertest.Refused(t, err, "team.finish_by", "no schedule finishes by")
			return
		}
		greedy := in.solve(t, problem, solver.Options{GreedyOnly: true})
		greedy.CheckAgainst(t, optimum)
		if s := in.solve(t, problem, solver.Options{}); !s.Optimal || !solvertest.Near(s.Objective, optimum) {
			t.Fatalf("%+v: the optimum is %v, got %+v", in, optimum, s.Result)
		}
	})
}

// Branch and bound, which the test above holds to brute force, gives the optimum here.
func TestEachSearchAloneKeepsToTheOptimum(t *testing.T) {
	eachFamily(t, 150, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, 2+rng.IntN(7), 4, 0.5)
		problem := in.mustBuild(t)
		first, err := solver.Solve(t.Context(), problem, solver.Options{GreedyOnly: true}, solver.Events{})
		if err != nil || first.Objective == 0 {
			return
		}
		best := in.solve(t, problem, solver.Options{})
		model := family.Unwrap(problem).(*team.Model)
		for part, search := range model.Parts() {
			start, _ := model.Place(first.Order, first.Workers)
			run := solvertest.NewRunFrom(t, model, start, 3_000_000)
			search(run)
			r := solver.Result{Order: run.Order, Workers: run.Workers, Starts: run.Starts, Spent: run.Spent, Objective: run.Objective}
			if err := in.check(r); err != nil || !best.Optimal || !solvertest.AtMost(run.Bound, best.Objective) || !solvertest.AtMost(best.Objective, run.Objective) {
				t.Fatalf("%s on %+v: bound %v and objective %v, against %+v: %v", part, in, run.Bound, run.Objective, best.Result, err)
			}
		}
	})
}

func TestTenItemsWithEveryFeatureAreProven(t *testing.T) {
	eachFamily(t, 20, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, 10, 4, 1)
		problem := in.mustBuild(t)
		if _, err := solver.Solve(t.Context(), problem, solver.Options{GreedyOnly: true}, solver.Events{}); err != nil {
			solvertest.Refused(t, err, "team.finish_by", "no schedule finishes by")
		} else if s := in.solve(t, problem, solver.Options{}); !s.Optimal {
			t.Fatalf("%+v is not proven: %+v", in, s.Result)
		}
	})
}

func TestLargerProblemsRepeatAndTakeWarmStarts(t *testing.T) {
	if testing.Short() {
		t.Skip("each solve does its fixed work")
	}
	eachFamily(t, 2, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, 40, 5, 0.7)
		in.team.FinishBy = nil
		problem := in.mustBuild(t)
		s := in.solve(t, problem, solver.Options{})
		if again := in.solve(t, problem, solver.Options{}); !reflect.DeepEqual(s.Result, again.Result) {
			t.Fatalf("%+v, and then %+v", s.Result, again.Result)
		}
		if warm := in.solve(t, problem, solver.Options{GreedyOnly: true, InitialOrder: s.Order, InitialWorkers: s.Workers}); warm.Objective > s.Objective {
			t.Fatalf("from %v to %v", s.Objective, warm.Objective)
		}
	})
}

func TestAnOrderAloneGoesToTheLowestWorkerThatStartsSoonest(t *testing.T) {
	eachFamily(t, 200, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, rng.IntN(12), 5, 0.5)
		in.team.FinishBy, in.team.Together = nil, nil
		problem := in.mustBuild(t)
		order, free := family.Unwrap(problem).Complete(nil), in.available()
		finish, workers := slices.Repeat([]float64{inf}, len(in.durations)), slices.Repeat([]int{-1}, len(in.durations))
		for _, item := range order {
			soonest := inf
			for worker := range free {
				if start := max(free[worker], in.earliest(item, finish)); start < soonest && in.allowed(item, worker, workers) {
					soonest, workers[item] = start, worker
				}
			}
			finish[item] = soonest + in.durations[item]
			free[workers[item]] = finish[item]
		}
		r, err := solver.Place(problem, order, nil)
		if err != nil || !solvertest.Near(r.Objective, in.objective(finish)) {
			t.Fatalf("%+v: %+v, %v", in, r, err)
		}
		for i, item := range r.Order {
			if r.Workers[i] != workers[item] || r.Spent[i] != finish[item] {
				t.Fatalf("%+v: got %+v, want workers %v and finishes %v", in, r, workers, finish)
			}
		}
	})
}

func TestOnlyOneWorkerWithoutDatesKeepsTheGuarantee(t *testing.T) {
	in := &instance{durations: []float64{3, 1, 2}, weights: []float64{1, 1, 1}, team: solver.Team{Size: 1}}
	if s := in.solve(t, in.mustBuild(t), solver.Options{GreedyOnly: true}); s.Guarantee != 1 || s.Started.Guarantee != 1 || !s.Optimal {
		t.Errorf("one worker: %+v", s)
	}
	in.team.Size = 2
	if s := in.solve(t, in.mustBuild(t), solver.Options{GreedyOnly: true}); s.Guarantee != 0 || s.Started.Guarantee != 0 || s.Objective != 7 || s.Steps[2].RunningCost != 10 {
		t.Errorf("two workers: %+v", s)
	}
}

func TestATeamOfAnySize(t *testing.T) {
	const last = math.MaxInt32 - 1
	problem, err := schedule.New(t.Context(), schedule.Input{
		Durations: []float64{2, 3, 4}, Team: &solver.Team{Size: last + 1}, Terms: []schedule.Terms{{Worker: new(last)}, {}, {}},
	})
	if err != nil {
		t.Fatal(err)
	}
	s := solvertest.Solve(t, problem, solver.Options{InitialOrder: []int{0, 1, 2}, InitialWorkers: []int{last, 77, 77}})
	if s.Objective != 9 || !s.Optimal || s.Workers[0] != last {
		t.Errorf("got %+v", s.Result)
	}
}

func TestTimesOfEverySize(t *testing.T) {
	sizes := []float64{0, 1e-100, 0.1, 1, 1 << 31, 1<<53 + 2, 1e100}
	eachFamily(t, 100, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, 5, 2, 0.5)
		in.team.FinishBy = nil
		for i := range in.durations {
			if in.durations[i] = sizes[rng.IntN(len(sizes))]; in.graph != nil {
				in.graph.Links[i].Cost = in.durations[i]
			} else if in.weights != nil {
				in.weights[i] = sizes[rng.IntN(len(sizes))]
			}
		}
		problem, optimum := in.mustBuild(t), in.optimum()
		in.solve(t, problem, solver.Options{}).CheckAgainst(t, optimum)
		if model := family.Unwrap(problem).(*team.Model); optimum > 0 {
			run := solvertest.NewRun(t, model, 2_000_000)
			if model.Parts()["bound"](run); run.Bound > optimum*(1+1e-9) {
				t.Fatalf("%+v: the bound %v exceeds %v", in, run.Bound, optimum)
			}
		}
	})
}

// Shards must end about when longest-first balancing would, whatever the order prefers.
func TestManyItemsArePackedToEndInTime(t *testing.T) {
	solvertest.Seeds(t, 10, func(rng *rand.Rand) {
		const n, shards = 300, 8
		in := random(rng, "cover", n, 1, 0)
		in.team.Size = shards
		var parcels []float64
		for first := 0; first < n; first += 3 {
			in.team.Together = append(in.team.Together, []int{first, first + 1})
			for i := range 3 {
				in.durations[first+i] = math.Exp(6 * rng.Float64())
			}
			parcels = append(parcels, in.durations[first]+in.durations[first+1], in.durations[first+2])
		}
		loads := make([]float64, shards)
		for _, size := range slices.Backward(slices.Sorted(slices.Values(parcels))) {
			loads[slices.Index(loads, slices.Min(loads))] += size
		}
		in.team.FinishBy = new(1.001 * slices.Max(loads))
		s := solvertest.Solve(t, in.mustBuild(t), solver.Options{GreedyOnly: true, Afresh: rng.IntN(2) == 0})
		for _, group := range in.team.Together {
			if s.Workers[slices.Index(s.Order, group[0])] != s.Workers[slices.Index(s.Order, group[1])] {
				t.Fatalf("%v are apart", group)
			}
		}
		if in.team.Together = nil; in.check(s.Result) != nil {
			t.Fatal(in.check(s.Result))
		}
	})
}

func TestBadInput(t *testing.T) {
	pair := func() schedule.Input {
		return schedule.Input{
			Durations: []float64{1, 2}, Names: []string{"a", "b"}, Terms: make([]schedule.Terms, 2), Team: &solver.Team{Size: 2},
			Precedence: solver.Precedence{Arcs: []solver.Arc{{After: 1}}},
		}
	}
	for _, c := range []struct {
		field, text string
		spoil       func(*schedule.Input)
	}{
		{"team.size", "needs a worker", func(in *schedule.Input) { in.Team.Size = 0 }},
		{"team.size", "1 members", func(in *schedule.Input) { in.Team.Members = []solver.Member{{}} }},
		{"team.members[1].name", "also the name", func(in *schedule.Input) { in.Team.Members = []solver.Member{{Name: "x"}, {Name: "x"}} }},
		{"team.members[0].available", "-1", func(in *schedule.Input) { in.Team.Members = []solver.Member{{Available: -1}, {}} }},
		{"team.finish_by", "NaN", func(in *schedule.Input) { in.Team.FinishBy = new(math.NaN()) }},
		{"team.together[0].items[1]", "no item 2", func(in *schedule.Input) { in.Team.Together = [][]int{{0, 2}} }},
		{"team.together[0]", `"a" and "b"`, func(in *schedule.Input) {
			in.Team.Together, in.Terms[0].Worker, in.Terms[1].Worker = [][]int{{0, 1}}, new(0), new(1)
		}},
		{"jobs[1].worker", "no worker 2", func(in *schedule.Input) { in.Terms[1].Worker = new(2) }},
		{"jobs[1].worker", "no worker 1", func(in *schedule.Input) { in.Team, in.Terms[1].Worker = nil, new(1) }},
		{"jobs[0].release", `for "a"`, func(in *schedule.Input) { in.Terms[0].Release = -1 }},
		{"jobs[0].due", "+Inf", func(in *schedule.Input) { in.Terms[0].Due = new(inf) }},
		{"jobs[0].late_weight", "-2", func(in *schedule.Input) { in.Terms[0].LateWeight = new(-2.0) }},
		{"precedence.arcs[0].lag", "-1", func(in *schedule.Input) { in.Lags = []float64{-1} }},
		{"precedence.arcs", "2 lags", func(in *schedule.Input) { in.Lags = []float64{1, 1} }},
	} {
		in := pair()
		c.spoil(&in)
		_, err := schedule.New(t.Context(), in)
		solvertest.Refused(t, err, c.field, c.text)
	}

	in := pair()
	in.Terms[0].Worker, in.Team.Together, in.Team.FinishBy = new(1), nil, new(2.5)
	problem, _ := schedule.New(t.Context(), in)
	for _, c := range []struct {
		field, text    string
		order, workers []int
	}{
		{"workers", "1 workers are given", []int{0, 1}, []int{1}},
		{"workers[1]", "no worker 2", []int{0, 1}, []int{1, 2}},
		{"workers[0]", "assigned to another", []int{0, 1}, []int{0, 0}},
		{"order[0]", "must come after", []int{1, 0}, nil},
		{"order[1]", "would finish at 3", []int{0, 1}, nil},
	} {
		_, err := solver.Place(problem, c.order, c.workers)
		solvertest.Refused(t, err, c.field, c.text)
		_, err = solver.Solve(t.Context(), problem, solver.Options{InitialOrder: c.order, InitialWorkers: c.workers}, solver.Events{})
		solvertest.Refused(t, err, "options.initial_"+c.field, c.text)
	}
	alone, _ := schedule.New(t.Context(), schedule.Input{Durations: []float64{1}})
	_, err := solver.Place(alone, []int{0}, []int{0})
	solvertest.Refused(t, err, "workers", "no team")
}

// Independent jobs with whole times are what the paths and the beam take. Their bound
// and their proofs are held to a dynamic programme over sets of jobs.
func TestIndependentJobsAgreeWithADynamicProgramme(t *testing.T) {
	proofs, problems := 0, 0
	solvertest.Seeds(t, 150, func(rng *rand.Rand) {
		n, dated := 4+rng.IntN(4), rng.IntN(2) == 0
		in := &instance{team: solver.Team{Members: make([]solver.Member, 1+rng.IntN(3))}, terms: make([]schedule.Terms, n)}
		for i := range in.team.Members {
			in.team.Members[i].Available = float64(rng.IntN(3) * rng.IntN(4))
		}
		for j := range n {
			in.durations, in.weights = append(in.durations, float64(1+rng.IntN(6))), append(in.weights, float64(rng.IntN(4))/2)
			in.terms[j] = schedule.Terms{Due: new(float64(rng.IntN(3 * n))), LateWeight: new(float64(rng.IntN(5)))}
			if dated {
				in.terms[j].Release = float64(rng.IntN(2 * n))
			}
		}
		optimum, model := in.optimumOfIndependentJobs(), family.Unwrap(in.mustBuild(t)).(*team.Model)
		run := solvertest.NewRun(t, model, 20_000_000)
		if model.Parts()["bound"](run); !solvertest.AtMost(run.Bound, optimum) || !solvertest.AtMost(optimum, run.Objective) {
			t.Fatalf("%+v: bound %v and objective %v, against %v", in, run.Bound, run.Objective, optimum)
		}
		if problems++; run.Bound >= run.Cutoff() {
			proofs++
		}
	})
	if 3*proofs < 2*problems {
		t.Errorf("only %d of %d are proven", proofs, problems)
	}
}
