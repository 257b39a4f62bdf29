package family

import (
	"errors"
	"fmt"
	"slices"
)

// Gone is the position of an item that a smaller problem does without.
const Gone = -1

// A View shows a smaller problem, that of the items which are left, in the terms of the
// whole one. A nil *View shows a problem as it is.
type View struct {
	Whole     Info
	Items     []int   // of the smaller problem, as positions in the whole
	Positions []int32 // the inverse, or Gone

	// Prefix is the items that one worker does before those of the smaller problem.
	Prefix         Trace
	Running, First []int

	fixed float64
}

// Viewed returns a smaller problem as its view shows it.
func Viewed(smaller *Problem, v *View) *Problem {
	cost, _ := v.Head()
	v.fixed = v.Prefix.Objective + cost*smaller.model.Info().TotalWeight
	return &Problem{smaller.model, v}
}

// ViewOf returns the view of a problem, which may be nil.
func ViewOf(p *Problem) *View { return p.view }

// Head returns the cost and the weight of the prefix.
func (v *View) Head() (cost, weight float64) {
	if v == nil || len(v.Prefix.Order) == 0 {
		return 0, 0
	}
	last := len(v.Prefix.Order) - 1
	return v.Prefix.Spent[last], v.Prefix.Gained[last]
}

// Fixed returns what the prefix adds to every objective.
func (v *View) Fixed() float64 {
	if v == nil {
		return 0
	}
	return v.fixed
}

// Show returns the positions in the whole problem of some items.
func (v *View) Show(items []int) []int {
	if v == nil {
		return items
	}
	shown := make([]int, len(items))
	for i, item := range items {
		shown[i] = v.Items[item]
	}
	return shown
}

// ShowTrace returns a trace of the smaller problem as one of the whole.
func (v *View) ShowTrace(t Trace) Trace {
	if v == nil {
		return t
	}
	cost, weight := v.Head()
	after := func(prefix, values []float64, shift float64) []float64 {
		all := slices.Concat(prefix, values)
		for i := len(prefix); i < len(all); i++ {
			all[i] += shift
		}
		return all
	}
	shown := Trace{
		Order: slices.Concat(v.Prefix.Order, v.Show(t.Order)), Objective: t.Objective + v.fixed,
		Spent: after(v.Prefix.Spent, t.Spent, cost), Gained: after(v.Prefix.Gained, t.Gained, weight),
	}
	if t.Starts != nil {
		shown.Workers, shown.Starts = append(append([]int{}, v.Prefix.Workers...), t.Workers...), append([]float64{}, after(v.Prefix.Starts, t.Starts, cost)...)
	}
	return shown
}

// Narrow calls place with a user's order, and its workers if any, in the terms of the
// smaller problem. An order that is partial need not have all of the prefix.
func (v *View) Narrow(order, workers []int, partial bool, place func(order, workers []int) (Trace, error)) (Trace, error) {
	if v == nil {
		return place(order, workers)
	}
	if _, err := CheckDistinct(order, v.Whole); err != nil {
		return Trace{}, err
	}
	prefix, narrow := v.Prefix.Order, []int{}
	for i, item := range order {
		switch {
		case v.Positions[item] == Gone && !slices.Contains(prefix[min(i, len(prefix)):], item):
			return Trace{}, Invalid(fmt.Sprintf("order[%d]", i), "%s is done; leave it out", v.Whole.Describe(item))
		case i >= len(prefix):
			narrow = append(narrow, int(v.Positions[item]))
		case item != prefix[i]:
			return Trace{}, Invalid(fmt.Sprintf("order[%d]", i), "%s stands where %s must, which is running or among the first",
				v.Whole.Describe(item), v.Whole.Describe(prefix[i]))
		case len(workers) > 0 && workers[i] != 0:
			return Trace{}, Invalid(fmt.Sprintf("workers[%d]", i), "%s", NoSuch("worker", workers[i], 1))
		}
	}
	if len(order) < len(prefix) && !partial {
		return Trace{}, Invalid("order", "%s is missing", v.Whole.Describe(prefix[len(order)]))
	}
	t, err := place(narrow, workers[min(len(prefix), len(workers)):])
	if invalid, ok := errors.AsType[*InputError](err); ok {
		for _, field := range []string{"order[%d]", "workers[%d]"} {
			var i int
			if _, err := fmt.Sscanf(invalid.Field, field, &i); err == nil {
				return t, Invalid(fmt.Sprintf(field, i+len(prefix)), "%s", invalid.Message)
			}
		}
	}
	return t, err
}
