// Package features names the parts of a request that an older server would ignore.
// A server lists those that it understood, and a client trusts an answer only if
// the list has all that its request uses.
package features

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Afresh is the one feature that changes neither the objective nor what is feasible.
const Afresh = "afresh"

type request = *minsumv1.SolveRequest

// all has a row for every field that was added to a request after the first release.
var all = []struct {
	name string
	used func(request) bool
}{
	{Afresh, func(r request) bool { return r.GetOptions().GetAfresh() }},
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
