package team_test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// A verdict holds the reasons of a result to the facts that they state.
type verdict struct {
	*instance
	solver.Result
	finish []float64
}

func (v verdict) start(i int) float64 {
	if v.Starts != nil {
		return v.Starts[i]
	} else if i == 0 {
		return 0
	}
	return v.Spent[i-1]
}

func (v verdict) returnOf(job int) float64 {
	if v.weights[job] == 0 {
		return 0
	}
	return v.weights[job] / v.durations[job]
}

// worth is a job's return, and any other item's gain.
func (v verdict) worth(i int) float64 {
	if v.weights != nil {
		return v.returnOf(v.Order[i])
	} else if i == 0 {
		return v.Gained[0]
	}
	return v.Gained[i] - v.Gained[i-1]
}

// leadsTo reports whether arcs, or edges that touch, lead through the order from one position to another.
func (v verdict) leadsTo(from, to int) bool {
	for next := from + 1; next <= to; next++ {
		joined := slices.Contains(v.precedence.Arcs, solver.Arc{Before: uint32(v.Order[from]), After: uint32(v.Order[next])})
		if v.graph != nil {
			a, b := v.graph.Links[v.Order[from]], v.graph.Links[v.Order[next]]
			joined = a.U == b.U || a.U == b.V || a.V == b.U || a.V == b.V
		}
		if joined && (next == to || v.leadsTo(next, to)) {
			return true
		}
	}
	return false
}

// betterLater returns the jobs that start after a position and have a better return.
func (v verdict) betterLater(i int, onlyReady bool) (jobs []int) {
	for k, job := range v.Order {
		if (v.start(k) > v.start(i) || v.start(k) == v.start(i) && k > i) && v.worth(k) > v.worth(i) && (!onlyReady || v.earliest(job, v.finish) <= v.start(i) && !v.leadsTo(i, k)) {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

func (v verdict) holds(i int) bool {
	r, item := v.Reasons[i], v.Order[i]
	switch r.Kind {
	case solver.ReasonBestReturn, solver.ReasonBestReady:
		return r.Value == v.worth(i) && r.Value > 0 && v.betterLater(i, r.Kind == solver.ReasonBestReady) == nil
	case solver.ReasonUnblocks:
		goal := slices.Index(v.Order, r.Items[0])
		return v.leadsTo(i, goal) && v.worth(goal) > v.worth(i)
	case solver.ReasonWaitsFor:
		return slices.Contains(v.precedence.Arcs, solver.Arc{Before: uint32(r.Items[0]), After: uint32(item)}) &&
			v.finish[r.Items[0]]+r.Value == v.start(i) && v.earliest(item, v.finish) == v.start(i)
	case solver.ReasonRelease:
		return r.Value == v.terms[item].Release && r.Value == v.start(i)
	case solver.ReasonDue:
		return r.Value == *v.terms[item].Due && slices.ContainsFunc(v.betterLater(i, false), func(job int) bool { return v.Spent[i]+v.durations[job] > r.Value })
	case solver.ReasonGain:
		return r.Value == v.worth(i) && r.Value > 0
	case solver.ReasonNoGain:
		for k := range v.Order {
			if v.worth(k) > 0 && (k == i || v.leadsTo(i, k) && !v.precedence.Any) {
				return false
			}
		}
		return true
	}
	return r.Kind == solver.ReasonSearch && r.Items == nil
}

func TestReasonsStateFacts(t *testing.T) {
	var seen sync.Map
	t.Run("families", func(t *testing.T) {
		eachFamily(t, 600, func(t *testing.T, rng *rand.Rand, name string) {
			in := random(rng, name, rng.IntN(9), 3, 0.5)
			if in.team.FinishBy = nil; rng.IntN(3) == 0 {
				in.team, in.lags, in.terms, in.alone = solver.Team{Size: 1}, nil, nil, true
			}
			v := verdict{in, solvertest.Solve(t, in.mustBuild(t), solver.Options{Explain: true, GreedyOnly: rng.IntN(2) == 0}).Result, slices.Repeat([]float64{inf}, len(in.durations))}
			for i, item := range v.Order {
				v.finish[item] = v.Spent[i]
			}
			for i := range v.Order {
				if seen.Store(v.Reasons[i].Kind, true); !v.holds(i) {
					t.Fatalf("%+v: the reason for position %d is false: %+v", in, i, v.Result)
				}
			}
		})
	})
	for kind := solver.ReasonBestReturn; kind <= solver.ReasonNoGain; kind++ {
		if _, ok := seen.Load(kind); !ok && !testing.Short() { // the rarest needs all the seeds
			t.Errorf("no reason of the kind %d was given", kind)
		}
	}
}

func TestReasonsSpeakOfTheWholeProblem(t *testing.T) {
	in := &instance{
		durations: []float64{1, 1, 1, 4, 1}, weights: []float64{1, 1, 1, 1, 9}, precedence: solver.Precedence{Arcs: []solver.Arc{{Before: 3, After: 4}}},
		alone: true, state: &solver.State{Done: []int{0}, First: []int{1}, Running: []solver.Running{{Item: 2, Remaining: 1}}},
	}
	got := solvertest.Solve(t, in.mustBuild(t), solver.Options{Explain: true}).Reasons
	want := []solver.Reason{{Kind: solver.ReasonRunning}, {Kind: solver.ReasonFirst}, {Kind: solver.ReasonUnblocks, Items: []int{4}}, {Kind: solver.ReasonWaitsFor, Items: []int{3}}}
	if !slices.EqualFunc(got, want, func(a, b solver.Reason) bool { return a.Kind == b.Kind && slices.Equal(a.Items, b.Items) }) {
		t.Errorf("got %+v", got)
	}
}
