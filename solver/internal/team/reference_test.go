package team_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/internal/solvertest"
	"github.com/minsum/minsum/solver/schedule"
	"github.com/minsum/minsum/solver/search"
)

var inf = math.Inf(1)

// An instance is a problem of one of the three families. Its methods work from the
// definitions, and share no code with the solver.
type instance struct {
	durations, weights, lags []float64
	terms                    []schedule.Terms
	precedence               solver.Precedence
	edges                    []solver.Edge // a cover's
	graph                    *solver.Graph // a search's, with the root 0
	team                     solver.Team
	alone                    bool // the problem is given no team
	state                    *solver.State
}

func (in *instance) problem() (*solver.Problem, error) {
	team := &in.team
	if in.alone {
		team = nil
	}
	switch ctx := context.Background(); {
	case in.graph != nil:
		return search.New(ctx, search.Input{Graph: *in.graph, Team: team, State: in.state})
	case in.edges != nil:
		return cover.New(ctx, cover.Input{Costs: in.durations, Edges: in.edges, Precedence: in.precedence, Team: team, State: in.state})
	default:
		return schedule.New(ctx, schedule.Input{
			Durations: in.durations, Weights: in.weights, Precedence: in.precedence, Lags: in.lags, Terms: in.terms, Team: team, State: in.state,
		})
	}
}

func (in *instance) available() []float64 {
	times := make([]float64, max(in.team.Size, len(in.team.Members)))
	for i, member := range in.team.Members {
		times[i] = member.Available
	}
	return times
}

// reach returns when a vertex is reached, given each item's finish.
func (in *instance) reach(v uint32, finish []float64) float64 {
	time := inf
	for e, link := range in.graph.Links {
		if link.U == v || link.V == v {
			time = min(time, finish[e])
		}
	}
	if v == 0 {
		return 0
	}
	return time
}

// earliest returns the soonest that an item may start.
func (in *instance) earliest(item int, finish []float64) float64 {
	if in.graph != nil {
		return min(in.reach(in.graph.Links[item].U, finish), in.reach(in.graph.Links[item].V, finish))
	}
	first, last, start := inf, -1.0, 0.0
	for a, arc := range in.precedence.Arcs {
		if int(arc.After) == item {
			time := finish[arc.Before]
			if in.lags != nil {
				time += in.lags[a]
			}
			first, last = min(first, time), max(last, time)
		}
	}
	if in.terms != nil {
		start = in.terms[item].Release
	}
	if in.precedence.Any && last >= 0 {
		return max(start, first)
	}
	return max(start, last)
}

// allowed reports whether an item may have a worker, given those of the others, which are −1 if unknown.
func (in *instance) allowed(item, worker int, workers []int) bool {
	if in.terms != nil && in.terms[item].Worker != nil && *in.terms[item].Worker != worker {
		return false
	}
	tied := map[int]bool{item: true}
	for range in.team.Together {
		for _, group := range in.team.Together {
			if slices.ContainsFunc(group, func(i int) bool { return tied[i] }) {
				for _, other := range group {
					if tied[other] = true; workers[other] >= 0 && workers[other] != worker {
						return false
					}
				}
			}
		}
	}
	return true
}

func (in *instance) objective(finish []float64) (sum float64) {
	if in.graph != nil {
		for v, weight := range in.graph.Weights {
			if weight > 0 {
				sum += weight * in.reach(uint32(v), finish)
			}
		}
		return sum
	}
	if slices.Contains(finish, inf) {
		return inf
	}
	for _, edge := range in.edges {
		var times []float64
		for _, item := range edge.Items {
			times = append(times, finish[item])
		}
		slices.Sort(times)
		sum += edge.Weight * times[max(edge.Requirement, 1)-1]
	}
	total := 0.0
	for j, weight := range in.weights {
		sum, total = sum+weight*finish[j], total+weight
	}
	for j, terms := range in.terms {
		late := total
		if terms.LateWeight != nil {
			late = *terms.LateWeight
		} else if total == 0 {
			late = 1
		}
		if terms.Due != nil {
			sum += late * max(0, finish[j]-*terms.Due)
		}
	}
	return sum
}

// optimum tries every order with every choice of workers. It is +Inf if none is feasible.
func (in *instance) optimum() float64 {
	n, free, best := len(in.durations), in.available(), inf
	finish, workers := slices.Repeat([]float64{inf}, n), slices.Repeat([]int{-1}, n)
	var try func()
	try = func() {
		best = min(best, in.objective(finish))
		for item := range n {
			if workers[item] >= 0 {
				continue
			}
			earliest := in.earliest(item, finish)
			for worker, was := range free {
				end := max(was, earliest) + in.durations[item]
				if end < inf && (in.team.FinishBy == nil || end <= *in.team.FinishBy) && in.allowed(item, worker, workers) {
					finish[item], free[worker], workers[item] = end, end, worker
					try()
					finish[item], free[worker], workers[item] = inf, was, -1
				}
			}
		}
	}
	try()
	return best
}

// check returns what is wrong with a result as a schedule, if anything.
func (in *instance) check(r solver.Result) error {
	n, free := len(in.durations), in.available()
	finish, workers := slices.Repeat([]float64{inf}, n), slices.Repeat([]int{-1}, n)
	if !slices.IsSorted(r.Spent) || !slices.IsSorted(r.Gained) || len(r.Starts) != len(r.Order) || len(r.Workers) != len(r.Order) {
		return fmt.Errorf("the lists are malformed: %+v", r)
	}
	for i, item := range r.Order {
		worker, start := r.Workers[i], r.Starts[i]
		if workers[item] >= 0 || !in.allowed(item, worker, workers) || start < free[worker] || start < in.earliest(item, finish) ||
			r.Spent[i] != start+in.durations[item] || in.team.FinishBy != nil && r.Spent[i] > *in.team.FinishBy {
			return fmt.Errorf("position %d breaks a rule: %+v", i, r)
		}
		finish[item], free[worker], workers[item] = r.Spent[i], r.Spent[i], worker
	}
	if want := in.objective(finish); !solvertest.Near(r.Objective, want) {
		return fmt.Errorf("the objective should be %v: %+v", want, r)
	}
	return nil
}

// random returns an instance of n items for up to so many workers. Each feature is
// there with the given chance.
func random(rng *rand.Rand, family string, n, workers int, chance float64) *instance {
	has := func() bool { return rng.Float64() < chance }
	in := &instance{durations: solvertest.Quantities(rng, n), team: solver.Team{Size: 1 + rng.IntN(workers)}}
	span := solvertest.Sum(in.durations)(1<<min(n, 60)-1) / float64(in.team.Size)
	whole := rng.IntN(2) == 0
	time := func(share float64) float64 {
		t := max(0, rng.Float64()*1.2-0.2) * span * share
		if whole {
			return math.Round(t)
		}
		return t
	}
	if has() {
		for range in.team.Size {
			in.team.Members = append(in.team.Members, solver.Member{Available: time(0.5)})
		}
	}
	if has() {
		in.team.FinishBy = new(span + slices.Max(append(in.durations, 0))/2 + time(2))
	}
	for n > 0 && len(in.team.Together) < 2 && has() {
		in.team.Together = append(in.team.Together, []int{rng.IntN(n), rng.IntN(n), rng.IntN(n)}[rng.IntN(2):])
	}
	if family != "search" && has() {
		in.precedence = solver.Precedence{Any: rng.IntN(3) == 0, Arcs: solvertest.RandomArcs(rng, n)}
		if rng.IntN(2) == 0 {
			in.precedence.Arcs = in.precedence.Arcs[:len(in.precedence.Arcs)/3]
		}
	}
	switch family {
	case "search":
		vertices := 1 + rng.IntN(n+1)
		in.graph = &solver.Graph{Weights: solvertest.Quantities(rng, vertices)}
		for e, cost := range in.durations {
			link := solver.Link{U: uint32(rng.IntN(vertices)), V: uint32(rng.IntN(vertices)), Cost: cost}
			if e+1 < vertices {
				link.U, link.V = uint32(e+1), uint32(rng.IntN(e+1))
			}
			in.graph.Links = append(in.graph.Links, link)
		}
	case "cover":
		in.edges = []solver.Edge{}
		several := has()
		for _, weight := range solvertest.Quantities(rng, 2*n) {
			edge := solver.Edge{Weight: weight}
			for _, item := range rng.Perm(n)[:1+rng.IntN(min(n, 3))] {
				edge.Items = append(edge.Items, uint32(item))
			}
			if several {
				edge.Requirement = 1 + rng.IntN(len(edge.Items))
			}
			in.edges = append(in.edges, edge)
		}
	default:
		in.weights, in.terms = solvertest.Quantities(rng, n), make([]schedule.Terms, n)
		releases, dues, assignees := has(), has(), has()
		for j := range in.terms {
			t := &in.terms[j]
			if releases && rng.IntN(2) == 0 {
				t.Release = time(1)
			}
			if dues && rng.IntN(3) > 0 {
				if t.Due = new(time(1.5) - time(0.2)); rng.IntN(2) == 0 {
					t.LateWeight = new(float64(rng.IntN(10)))
				}
			}
			if assignees && rng.IntN(3) == 0 && !slices.Contains(slices.Concat(in.team.Together...), j) {
				t.Worker = new(rng.IntN(in.team.Size))
			}
		}
		if assignees && len(in.team.Together) > 0 && rng.IntN(2) == 0 {
			in.terms[in.team.Together[0][0]].Worker = new(0)
		}
		if has() {
			for range in.precedence.Arcs {
				in.lags = append(in.lags, time(0.3))
			}
		}
	}
	return in
}

// optimumOfIndependentJobs tries every order of every set on every worker, and then
// every split of the jobs among the workers.
func (in *instance) optimumOfIndependentJobs() float64 {
	all := 1<<len(in.durations) - 1
	best := slices.Repeat([]float64{inf}, all+1) // by the set that the workers so far have done
	best[0] = 0
	for _, available := range in.available() {
		alone := slices.Repeat([]float64{inf}, all+1)
		var extend func(set int, time, cost float64)
		extend = func(set int, time, cost float64) {
			alone[set] = min(alone[set], cost)
			for j, terms := range in.terms {
				if finish := max(time, terms.Release) + in.durations[j]; set>>j&1 == 0 {
					extend(set|1<<j, finish, cost+in.weights[j]*finish+*terms.LateWeight*max(0, finish-*terms.Due))
				}
			}
		}
		extend(0, available, 0)
		for set := all; set > 0; set-- {
			for own := set; own > 0; own = (own - 1) & set {
				best[set] = min(best[set], best[set^own]+alone[own])
			}
		}
	}
	return best[all]
}
