package solver

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/explain"
	"github.com/minsum/minsum/solver/internal/family"
)

// A Reason is a true statement of why an item stands where it does. It has a Kind,
// the other Items that it speaks of, and a Value.
type Reason = family.Reason

// A ReasonKind says what a [Reason] states. A job's return is its weight per duration.
type ReasonKind = family.ReasonKind

// The kinds of reason.
const (
	ReasonSearch     = family.BySearch   // no one fact puts it here; the search did
	ReasonRunning    = family.IsRunning  // it is under way
	ReasonFirst      = family.IsFirst    // the state puts it first
	ReasonBestReturn = family.BestReturn // no job that starts later has a better return than its Value
	ReasonBestReady  = family.BestReady  // none has that could have started as soon
	ReasonUnblocks   = family.Unblocks   // Items[0] is worth more and waits for it, perhaps through others
	ReasonWaitsFor   = family.WaitsFor   // it starts as soon as Items[0] allows, which has the lag Value
	ReasonRelease    = family.Released   // it starts at its release, the Value
	ReasonDue        = family.Due        // it is due at Value, and would be late behind a job of better return
	ReasonGain       = family.Gains      // it gains the weight Value
	ReasonNoGain     = family.NoGain     // it gains nothing, and leads to nothing that does
	ReasonConflict   = family.Conflicts  // its neighbour Items[0] has the colour before its own
	ReasonNoConflict = family.NoConflict // it has the first colour
)

// Explain returns what [Options.Explain] would for a result with this order and these workers.
func Explain(problem *Problem, order, workers []int) ([]Reason, error) {
	model, view := family.Unwrap(problem), family.ViewOf(problem)
	trace, err := narrow(view, order, workers, false, func(order, workers []int) (family.Trace, error) { return family.Place(model, order, workers) })
	if err != nil {
		return nil, err
	}
	return reasons(model, view, trace), nil
}

// reasons explains each position of a trace, as the view shows it.
func reasons(model family.Model, view *family.View, trace family.Trace) []Reason {
	var all []Reason
	if own := model.Info().Explain; own != nil {
		all = own(trace)
	} else {
		all = explain.Gains(trace, nil)
	}
	if view == nil {
		return all
	}
	wished := map[int]ReasonKind{}
	for kind, items := range map[ReasonKind][]int{ReasonRunning: view.Running, ReasonFirst: view.First} {
		for _, item := range items {
			wished[item] = kind
		}
	}
	all = slices.Concat(make([]Reason, len(view.Prefix.Order)), all)
	for i, item := range slices.Concat(view.Prefix.Order, view.Show(trace.Order)) {
		if kind, ok := wished[item]; ok {
			all[i] = Reason{Kind: kind}
		} else if all[i].Items != nil {
			all[i].Items = view.Show(all[i].Items)
		}
	}
	return all
}
