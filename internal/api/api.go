// Package api reads from the API's messages what their contract leaves implicit.
package api

import (
	"cmp"
	"math"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Names returns that of each entry of a list.
func Names[T interface{ GetName() string }](list []T) []string {
	names := make([]string, len(list))
	for i, entry := range list {
		names[i] = entry.GetName()
	}
	return names
}

// OrOne returns an optional cost, duration or weight.
func OrOne(value *float64) float64 {
	if value == nil {
		return 1
	}
	return *value
}

// Precedence returns that of a problem of any family, or nil.
func Precedence(p *minsumv1.Problem) *minsumv1.Dag {
	return cmp.Or(p.GetSchedule().GetPrecedence(), p.GetCover().GetPrecedence(), p.GetGeneral().GetPrecedence())
}

// IsUnderWay reports whether a state has items that are done, running or to come first.
func IsUnderWay(s *minsumv1.State) bool {
	return len(s.GetDone())+len(s.GetFirst())+len(s.GetRunning()) > 0
}

// IsTimed reports whether a result, which may come from anyone, has sound times for each position.
func IsTimed(r *minsumv1.Result) bool {
	n, starts := len(r.GetOrder()), r.GetStarts()
	isOdd := func(value float64) bool { return !(value >= 0) || math.IsInf(value, 1) }
	return len(r.GetSpent()) == n && len(starts) == len(r.GetWorkers()) && (len(starts) == 0 || len(starts) == n) &&
		!slices.ContainsFunc(slices.Concat(r.GetSpent(), r.GetGained(), starts), isOdd)
}

// Slot returns who does the item at a position of a result, and when it starts.
func Slot(r *minsumv1.Result, i int) (worker uint32, start float64) {
	if len(r.GetStarts()) > 0 {
		return r.GetWorkers()[i], r.GetStarts()[i]
	} else if i > 0 {
		return 0, r.GetSpent()[i-1]
	}
	return 0, 0
}
