package team_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/internal/team"
	"github.com/minsum/minsum/solver/schedule"
)

// A replay places items one by one, from the definition of a state.
type replay struct {
	*instance
	finish, free []float64
	workers      []int
}

// replay returns an instance as it stands at time 0, with its running items placed, or nil if they cannot be.
func (in *instance) replay() *replay {
	n, s := len(in.durations), in.state
	now := *in
	now.terms, now.lags = slices.Clone(in.terms), slices.Clone(in.lags)
	r := &replay{&now, slices.Repeat([]float64{inf}, n), in.available(), slices.Repeat([]int{-1}, n)}
	for _, item := range s.Done {
		if in.graph == nil {
			r.finish[item] = 0
		}
		for a, arc := range in.precedence.Arcs {
			if int(arc.Before) == item && in.lags != nil {
				now.lags[a] = 0
			}
		}
		if in.terms != nil {
			now.terms[item].Due = nil
		}
	}
	now.team.Together = nil
	for _, group := range in.team.Together {
		now.team.Together = append(now.team.Together, slices.DeleteFunc(slices.Clone(group), func(item int) bool { return slices.Contains(s.Done, item) }))
	}
	atOutset := r.times()
	for _, running := range s.Running {
		if !r.allowed(running.Item, running.Worker, r.workers) || in.graph != nil && in.earliest(running.Item, atOutset) > 0 ||
			in.team.FinishBy != nil && running.Remaining > *in.team.FinishBy {
			return nil
		}
		r.finish[running.Item], r.workers[running.Item] = running.Remaining, running.Worker
		r.free[running.Worker] = max(r.free[running.Worker], running.Remaining)
	}
	return r
}

// times returns each item's finish, which for a done edge is when it is reached.
func (r *replay) times() []float64 {
	finish := slices.Clone(r.finish)
	for range r.state.Done {
		for _, item := range r.state.Done {
			if r.graph != nil {
				finish[item] = r.earliest(item, finish)
			}
		}
	}
	return finish
}

func (r *replay) open(item int) bool {
	return r.workers[item] < 0 && !slices.Contains(r.state.Done, item)
}

// optimum tries every order that goes on with some first items, with every choice of workers.
func (r *replay) optimum(first []int) float64 {
	best, times := inf, r.times()
	if len(first) == 0 {
		best = r.objective(times)
	}
	for item := range r.durations {
		if !r.open(item) || len(first) > 0 && item != first[0] {
			continue
		}
		for worker, was := range r.free {
			end := max(was, r.earliest(item, times)) + r.durations[item]
			if end < inf && (r.team.FinishBy == nil || end <= *r.team.FinishBy) && r.allowed(item, worker, r.workers) {
				r.finish[item], r.free[worker], r.workers[item] = end, end, worker
				best = min(best, r.optimum(first[min(1, len(first)):]))
				r.finish[item], r.free[worker], r.workers[item] = inf, was, -1
			}
		}
	}
	return best
}

// check returns what is wrong with a result, if anything.
func (r *replay) check(result solver.Result) error {
	lastFirst := make([]int, len(r.free)) // by worker
	for i, item := range result.Order {
		worker, start, end := 0, 0.0, result.Spent[i]
		if result.Starts != nil {
			worker, start = result.Workers[i], result.Starts[i]
		} else if i > 0 {
			start = result.Spent[i-1]
		}
		if slices.ContainsFunc(r.state.Running, func(running solver.Running) bool { return running.Item == item }) {
			if start != 0 || !solvertest.Near(end, r.finish[item]) || worker != r.workers[item] {
				return fmt.Errorf("the running item %d has moved", item)
			}
			continue
		}
		rank := slices.Index(r.state.First, item)
		if rank < 0 {
			rank = len(r.durations)
		}
		if !r.open(item) || !r.allowed(item, worker, r.workers) || !solvertest.AtMost(max(r.free[worker], r.earliest(item, r.times())), start) ||
			!solvertest.Near(end, start+r.durations[item]) || r.team.FinishBy != nil && end > *r.team.FinishBy || rank < lastFirst[worker] {
			return fmt.Errorf("position %d breaks a rule", i)
		}
		r.finish[item], r.free[worker], r.workers[item], lastFirst[worker] = end, end, worker, rank
	}
	if want := r.objective(r.times()); !solvertest.Near(result.Objective, want) {
		return fmt.Errorf("the objective should be %v", want)
	}
	return nil
}

// underWay returns a random instance with a state, which is mostly feasible. A third
// have one worker without dates, and half of those no team at all.
func underWay(rng *rand.Rand, name string, n, workers int) *instance {
	in := random(rng, name, n, workers, 0.4)
	if rng.IntN(3) == 0 {
		in.team, in.lags, in.alone = solver.Team{Size: 1}, nil, rng.IntN(2) == 0
		clear(in.terms)
	}
	order := rng.Perm(n)
	if problem, err := in.problem(); err == nil && rng.IntN(8) > 0 {
		order = family.AppendRest(family.Unwrap(problem).Complete(nil), n)
	}
	in.state = &solver.State{}
	idle := rng.Perm(in.team.Size)
	for i, item := range order {
		switch kind := rng.IntN(4); {
		case i > n/2 && rng.IntN(6) > 0:
		case kind == 0 && len(idle) > 0:
			in.state.Running = append(in.state.Running, solver.Running{Item: item, Worker: idle[0], Remaining: in.durations[item] * float64(rng.IntN(4)) / 2})
			idle = idle[1:]
		case kind == 1 && i <= n/2:
			in.state.First = append(in.state.First, item)
		default:
			in.state.Done = append(in.state.Done, item)
		}
	}
	return in
}

func TestReplanningAgreesWithBruteForce(t *testing.T) {
	eachFamily(t, 1500, func(t *testing.T, rng *rand.Rand, name string) {
		in, optimum := underWay(rng, name, rng.IntN(8), 3), inf
		if r := in.replay(); r != nil {
			optimum = r.optimum(in.state.First)
		}
		problem, err := in.problem()
		if err == nil {
			_, err = solver.Solve(t.Context(), problem, solver.Options{GreedyOnly: true}, solver.Events{})
		}
		if _, refused := err.(*solver.InputError); refused != math.IsInf(optimum, 1) { //nolint:errorlint // it is not wrapped
			t.Fatalf("%+v with %+v: the optimum is %v, and the error %v", in, in.state, optimum, err)
		} else if refused {
			return
		}
		for _, options := range []solver.Options{{GreedyOnly: true}, {}} {
			s := solvertest.Solve(t, problem, options)
			if err := in.replay().check(s.Result); err != nil || !options.GreedyOnly && !(s.Optimal && solvertest.Near(s.Objective, optimum)) {
				t.Fatalf("%+v with %+v: the optimum is %v, got %+v: %v", in, in.state, optimum, s.Result, err)
			}
			s.CheckAgainst(t, optimum)
			if again, err := solver.Place(problem, s.Order, s.Workers); err != nil || !slices.Equal(again.Order, s.Order) || !slices.Equal(again.Spent, s.Spent) {
				t.Fatalf("%+v is placed as %+v, %v", s.Result, again, err)
			}
			if warm := solvertest.Solve(t, problem, solver.Options{GreedyOnly: true, InitialOrder: s.Order, InitialWorkers: s.Workers}); warm.Objective > s.Objective {
				t.Fatalf("from %v to %v", s.Objective, warm.Objective)
			}
		}
	})
}

// Branch and bound, which the test above holds to brute force, gives the optimum here.
func TestEachSearchAloneKeepsToTheLead(t *testing.T) {
	eachFamily(t, 200, func(t *testing.T, rng *rand.Rand, name string) {
		in := underWay(rng, name, 4+rng.IntN(7), 4)
		problem, err := in.problem()
		if err != nil {
			return
		}
		best, err := solver.Solve(t.Context(), problem, solver.Options{}, solver.Events{})
		model, staffed := family.Unwrap(problem).(*team.Model)
		if view := family.ViewOf(problem); err != nil || !staffed || best.Objective == view.Fixed() {
			return
		}
		for part, search := range model.Parts() {
			start, _ := model.First(t.Context(), model.Complete(nil), nil)
			run := solvertest.NewRunFrom(t, model, start, 2_000_000)
			search(run)
			view := family.ViewOf(problem)
			shown := view.ShowTrace(run.Trace)
			r := solver.Result{Order: shown.Order, Workers: shown.Workers, Starts: shown.Starts, Spent: shown.Spent, Objective: shown.Objective}
			if err := in.replay().check(r); err != nil || !best.Optimal || !solvertest.AtMost(run.Bound+view.Fixed(), best.Objective) || !solvertest.AtMost(best.Objective, r.Objective) {
				t.Fatalf("%s on %+v with %+v: bound %v and %+v, against %+v: %v", part, in, in.state, run.Bound, r, best, err)
			}
		}
	})
}

func TestAnOptimalOrderStaysOptimalAsItsItemsAreDone(t *testing.T) {
	eachFamily(t, 100, func(t *testing.T, rng *rand.Rand, name string) {
		in := random(rng, name, 1+rng.IntN(9), 1, 0.5)
		in.team, in.lags, in.terms, in.alone = solver.Team{Size: 1}, nil, nil, true
		order := solvertest.Solve(t, in.mustBuild(t), solver.Options{}).Order
		for done := range order {
			in.state = &solver.State{Done: order[:done+1]}
			problem := in.mustBuild(t)
			rest, err := solver.Evaluate(problem, order[done+1:])
			if s := solvertest.Solve(t, problem, solver.Options{}); err != nil || !s.Optimal || !solvertest.Near(rest, s.Objective) {
				t.Fatalf("%+v: the rest of %v costs %v, against %+v: %v", in, order, rest, s.Result, err)
			}
		}
	})
}

func TestBadStates(t *testing.T) {
	build := func(size int, s solver.State) (*solver.Problem, error) {
		in := schedule.Input{Durations: []float64{1, 2, 3, 4}, Precedence: solver.Precedence{Arcs: []solver.Arc{{Before: 2, After: 3}}}, State: &s}
		if size > 0 {
			in.Team = &solver.Team{Size: size}
		}
		return schedule.New(t.Context(), in)
	}
	for size := range 3 {
		for _, c := range []struct {
			field, text string
			state       solver.State
		}{
			{"state.done[1]", "no item 4", solver.State{Done: []int{0, 4}}},
			{"state.first[0]", "listed as done", solver.State{Done: []int{0}, First: []int{0}}},
			{"state.first[1]", "item 3 must come after item 2", solver.State{Done: []int{0}, First: []int{1, 3}}},
			{"state.running[0].item", "no item -1", solver.State{Running: []solver.Running{{Item: -1}}}},
			{"state.running[0].remaining", "-1", solver.State{Running: []solver.Running{{Remaining: -1}}}},
			{"state.running[0].worker", "no worker 2", solver.State{Running: []solver.Running{{Worker: 2}}}},
			{"state.running[1].worker", "one item at a time", solver.State{Running: []solver.Running{{}, {Item: 1}}}},
		} {
			_, err := build(size, c.state)
			solvertest.Refused(t, err, c.field, c.text)
		}
		problem, _ := build(size, solver.State{Done: []int{0}, First: []int{2}})
		for _, c := range []struct {
			field, text string
			order       []int
		}{
			{"order[1]", "item 0 is done", []int{2, 0, 1, 3}},
			{"order", "item 3 is missing", []int{2, 1}},
			{"order[2]", "listed twice", []int{2, 1, 1}},
		} {
			_, err := solver.Evaluate(problem, c.order)
			solvertest.Refused(t, err, c.field, c.text)
		}
		_, err := solver.Place(problem, []int{1, 2, 3}, make([]int, 3*min(size, 1)))
		solvertest.Refused(t, err, fmt.Sprintf("order[%d]", size/2), "among the first")
	}
}
