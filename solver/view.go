package solver

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A narrator tells the course of a smaller problem's solve in the terms of the whole one.
type narrator struct {
	*family.View
	to       Events
	backward bool
	steps    int
	running  float64
}

// narrate returns the events to give a solve, and what to call when its chain has ended.
func narrate(view *family.View, to Events) (events Events, chainEnded func() error) {
	if view == nil {
		return to, func() error { return nil }
	}
	n := &narrator{View: view, to: to}
	if events.Started = n.started; to.Step != nil {
		events.Step = n.step
	}
	if to.Progress != nil {
		events.Progress = n.progress
	}
	return events, func() error { return n.prefix(true) }
}

func (n *narrator) started(e Started) error {
	_, weight := n.Head()
	n.backward, e.TotalWeight, e.Warnings = e.Direction == Backward, e.TotalWeight+weight, n.Whole.Warnings
	if n.to.Started != nil {
		if err := n.to.Started(e); err != nil {
			return err
		}
	}
	return n.prefix(false)
}

// prefix makes a step of each of its items, if the chain has that direction.
func (n *narrator) prefix(backward bool) error {
	if backward != n.backward || n.to.Step == nil {
		return nil
	}
	var steps []Step
	last := Step{}
	for i := range n.Prefix.Order {
		s := Step{Items: n.Prefix.Order[i : i+1 : i+1], Spent: n.Prefix.Spent[i], Gained: n.Prefix.Gained[i]}
		s.AddedCost, s.AddedWeight = s.Spent-last.Spent, s.Gained-last.Gained
		s.Density = family.Density(s.AddedWeight, s.AddedCost)
		steps, last = append(steps, s), s
	}
	if backward {
		slices.Reverse(steps)
	}
	for _, s := range steps {
		if err := n.emit(s); err != nil {
			return err
		}
	}
	return nil
}

func (n *narrator) step(s Step) error {
	cost, weight := n.Head()
	s.Items, s.Spent, s.Gained = n.Show(s.Items), s.Spent+cost, s.Gained+weight
	return n.emit(s)
}

func (n *narrator) emit(s Step) error {
	n.steps, n.running = n.steps+1, n.running+s.Spent*s.AddedWeight
	s.Number, s.RunningCost = n.steps, n.running
	return n.to.Step(s)
}

func (n *narrator) progress(e Progress) error {
	if e.Objective, e.LowerBound = e.Objective+n.Fixed(), e.LowerBound+n.Fixed(); e.Order != nil {
		e.Order, e.Workers = slices.Concat(n.Prefix.Order, n.Show(e.Order)), slices.Concat(n.Prefix.Workers, e.Workers)
	}
	return n.to.Progress(e)
}
