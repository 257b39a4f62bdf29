// Package build makes the messages of a problem from lists of names and numbers.
package build

import (
	"math"
	"strconv"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/hugepage"
)

// Messages returns n empty messages, from two allocations rather than n.
func Messages[M any](n int) []*M {
	block, pointers := hugepage.Make[M](n), make([]*M, n)
	for i := range block {
		pointers[i] = &block[i]
	}
	return pointers
}

// Numbers returns the names "1" to n.
func Numbers(n int) []string {
	ends := make([]int, n+1)
	var digits []byte
	for i := 1; i <= n; i++ {
		digits = strconv.AppendInt(digits, int64(i), 10)
		ends[i] = len(digits)
	}
	all, names := string(digits), make([]string, n)
	for i := range names {
		names[i] = all[ends[i]:ends[i+1]]
	}
	return names
}

// Items returns items with these names. The costs may be nil.
func Items(names []string, costs []float64) []*minsumv1.Item {
	items := Messages[minsumv1.Item](len(names))
	for i, name := range names {
		items[i].Name, items[i].Cost = name, Optional(costs, i)
	}
	return items
}

// Optional returns a value for an optional field, which stays unset if there are
// no values or this one is NaN.
func Optional(values []float64, i int) *float64 {
	if values == nil || math.IsNaN(values[i]) {
		return nil
	}
	return &values[i]
}

// SetCover returns the cover in which each item has one of the sets.
func SetCover(items []*minsumv1.Item, sets [][]uint32, weights []float64) *minsumv1.Problem {
	system := &minsumv1.SetSystem{Sets: Messages[minsumv1.SetSystem_Set](len(sets)), Weights: weights}
	for i, set := range sets {
		system.Sets[i].Elements = set
	}
	return SystemCover(items, system)
}

// SystemCover returns the cover in which the items have the sets of a system.
func SystemCover(items []*minsumv1.Item, system *minsumv1.SetSystem) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: items, Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system},
	}}}
}

// EdgeCover returns the cover in which the items hit the edges.
func EdgeCover(items []*minsumv1.Item, edges []*minsumv1.Hypergraph_Edge) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: items, Coverage: &minsumv1.CoverProblem_Hypergraph{Hypergraph: &minsumv1.Hypergraph{Edges: edges}},
	}}}
}

// Schedule returns the schedule of jobs with these names. All else may be nil.
func Schedule(names []string, durations, weights []float64, precedence *minsumv1.Dag) *minsumv1.Problem {
	jobs := Messages[minsumv1.ScheduleProblem_Job](len(names))
	for i, name := range names {
		jobs[i].Name, jobs[i].Duration, jobs[i].Weight = name, Optional(durations, i), Optional(weights, i)
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: precedence}}}
}
