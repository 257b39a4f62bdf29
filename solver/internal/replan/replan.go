// Package replan turns a problem that is under way into a smaller one. A family builds
// the problem of the items that are left, and so picks its method and its theorem anew.
package replan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/team"
)

// State says what has happened and what is wished. An item is in one of its lists at most.
type State struct {
	Done    []int     // finished: their weight is gained, and nothing waits for them
	First   []int     // to be placed before all others, as listed
	Running []Running // under way
}

// Running is an item that keeps a worker from time 0 for its Remaining cost.
type Running = team.Running

// A Builder makes a family's problem of the rest of its items.
type Builder func(*Rest) (*family.Problem, error)

// New conditions a valid problem on a state, which may be nil.
//
// For one worker who never waits, the running and the first items are a prefix of every
// order, so they too leave the problem. Any other team keeps them, as its lead.
func New(whole *family.Problem, s *State, build Builder) (*family.Problem, error) {
	if s == nil || len(s.Done)+len(s.First)+len(s.Running) == 0 {
		return whole, nil
	}
	model := family.Unwrap(whole)
	if err := s.check(model); err != nil {
		return nil, err
	}
	rest := newRest(model, s.Done)
	rest.lead = team.Lead{First: rest.positions(s.First), Running: slices.Clone(s.Running)}
	view := &family.View{Whole: model.Info(), First: s.First}
	for i, r := range s.Running {
		rest.lead.Running[i].Item, view.Running = rest.Position(r.Item), append(view.Running, r.Item)
	}
	left, err := build(rest)
	if err != nil {
		return nil, err
	}
	if model = family.Unwrap(left); len(s.First)+len(s.Running) > 0 {
		alone, same := model, true
		if staffed, ok := model.(family.Staffed); ok {
			alone, same = staffed.OneWorker()
		}
		if _, err = s.traceLead(alone, rest); err == nil && same {
			view.Prefix, _ = s.traceLead(model, rest)
			rest = newRest(family.Unwrap(whole), slices.Concat(s.Done, view.Prefix.Order))
			rest.Prefixed = true
			left, err = build(rest)
		}
		if err != nil {
			return nil, err
		}
	}
	view.Items, view.Positions = rest.Items, rest.position
	return family.Viewed(left, view), nil
}

func (s *State) check(model family.Model) error {
	info, lists := model.Info(), map[int]string{}
	claim := func(item int, list, field string) error {
		if item < 0 || item >= info.Items {
			return family.Invalid(field, "%s", family.NoSuch("item", item, info.Items))
		}
		// Done twice is still done.
		if earlier, known := lists[item]; known && list != "done" {
			return family.Invalid(field, "%s is already listed as %s; list it once", info.Describe(item), earlier)
		}
		lists[item] = list
		return nil
	}
	for i, item := range s.Done {
		if err := claim(item, "done", fmt.Sprintf("state.done[%d]", i)); err != nil {
			return err
		}
	}
	_, staffed := model.(family.Staffed)
	busy := map[int]int{}
	for i, r := range s.Running {
		err := errors.Join(claim(r.Item, "running", fmt.Sprintf("state.running[%d].item", i)), family.CheckQuantity(r.Remaining, "state.running[%d].remaining", i, nil))
		if invalid, ok := errors.AsType[*family.InputError](err); ok {
			return invalid
		}
		field := fmt.Sprintf("state.running[%d].worker", i)
		if other, taken := busy[r.Worker]; taken {
			return family.Invalid(field, "worker %d is running %s already, and does one item at a time", r.Worker, info.Describe(other))
		}
		if busy[r.Worker] = r.Item; !staffed && r.Worker != 0 {
			return family.Invalid(field, "%s", family.NoSuch("worker", r.Worker, 1))
		}
	}
	for i, item := range s.First {
		if err := claim(item, "first", fmt.Sprintf("state.first[%d]", i)); err != nil {
			return err
		}
	}
	return nil
}

// traceLead evaluates the running and the first items for one worker, or says why they
// cannot begin an order. The trace has their positions in the whole problem.
func (s *State) traceLead(model family.Model, rest *Rest) (family.Trace, error) {
	lead := rest.lead.Items()
	t, err := model.Trace(model.Complete(lead))
	if invalid, ok := errors.AsType[*family.InputError](err); ok {
		var i int
		if _, err := fmt.Sscanf(invalid.Field, "order[%d]", &i); err != nil {
			return t, invalid
		} else if i < len(s.Running) {
			return t, family.Invalid(fmt.Sprintf("state.running[%d].item", i), "%s", invalid.Message)
		}
		return t, family.Invalid(fmt.Sprintf("state.first[%d]", i-len(s.Running)), "%s; list what it needs before it, or mark that as done", invalid.Message)
	} else if err != nil {
		return t, err
	}
	// Only a cost that is a sum has taken the remaining cost in already.
	saved := 0.0
	if len(s.Running) == 1 && len(t.Spent) > 0 {
		saved = t.Spent[0] - s.Running[0].Remaining
	}
	prefix, gained := family.Trace{}, 0.0
	for i, item := range t.Order[:min(len(lead), len(t.Order))] { // a search ends with its last gain
		spent := max(0, t.Spent[i]-saved)
		prefix.Order, prefix.Spent, prefix.Gained = append(prefix.Order, rest.Items[item]), append(prefix.Spent, spent), append(prefix.Gained, t.Gained[i])
		if prefix.Objective, gained = prefix.Objective+spent*(t.Gained[i]-gained), t.Gained[i]; t.Starts != nil {
			prefix.Workers, prefix.Starts = t.Workers[:i+1], t.Starts[:i+1]
		}
	}
	return prefix, nil
}
