// Package features names the parts of a request that an older server would ignore.
// A server lists those that it understood, and a client trusts an answer only if
// the list has all that its request uses.
package features

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// Afresh is the one feature that a released client could ask of a job, by a label.
const Afresh = "afresh"

type (
	request = *minsumv1.SolveRequest
	job     = *minsumv1.ScheduleProblem_Job
)

// all has a row for every field that was added to a request after the first release.
var all = []struct {
	name string
	used func(request) bool
}{
	{Afresh, func(r request) bool { return r.GetOptions().GetAfresh() }},
	{"explain", func(r request) bool { return r.GetOptions().GetExplain() }},
	{"team", func(r request) bool {
		return r.GetProblem().GetTeam() != nil || len(r.GetOptions().GetInitialWorkers()) > 0 || anyJob(r, func(j job) bool { return j.Worker != nil })
	}},
	{"state", func(r request) bool { return api.IsUnderWay(r.GetProblem().GetState()) }},
	{"dates", func(r request) bool {
		return anyJob(r, func(j job) bool { return j.GetRelease() != 0 || j.Due != nil || j.LateWeight != nil })
	}},
	{"lags", func(r request) bool {
		return slices.ContainsFunc(api.Precedence(r.GetProblem()).GetArcs(), func(arc *minsumv1.Dag_Arc) bool { return arc.GetLag() != 0 })
	}},
	{"any_formula", func(r request) bool { return beyondReadOnce(r.GetProblem().GetFormula()) }},
	{"known_value", func(r request) bool {
		formula := r.GetProblem().GetFormula()
		return formula != nil && formula.KnownValue != nil
	}},
	{"outcomes", func(r request) bool { return len(r.GetProblem().GetState().GetOutcomes()) > 0 }},
}

func anyJob(r request, has func(job) bool) bool {
	return slices.ContainsFunc(r.GetProblem().GetSchedule().GetJobs(), func(j job) bool { return j != nil && has(j) })
}

// Of returns the features that a problem and its options use. Either may be nil.
func Of(problem *minsumv1.Problem, options *minsumv1.SolveOptions) (names []string) {
	r := &minsumv1.SolveRequest{Problem: problem, Options: options}
	for _, feature := range all {
		if feature.used(r) {
			names = append(names, feature.name)
		}
	}
	return names
}

// OfOrder is [Of] for a request to evaluate or trace an order.
func OfOrder(r interface {
	GetProblem() *minsumv1.Problem
	GetWorkers() []uint32
}) []string {
	trace, _ := r.(*minsumv1.TraceRequest)
	return Of(r.GetProblem(), &minsumv1.SolveOptions{InitialWorkers: r.GetWorkers(), Explain: trace.GetExplain()})
}

// Known returns every feature of this release.
func Known() (names []string) {
	for _, feature := range all {
		names = append(names, feature.name)
	}
	return names
}

// Missing returns the features that are used and not understood.
func Missing(used, understood []string) []string {
	return slices.DeleteFunc(slices.Clone(used), func(name string) bool { return slices.Contains(understood, name) })
}
