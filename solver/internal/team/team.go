// Package team solves schedules, covers and searches for several workers, and
// schedules with release dates, due dates, lags and assignees.
//
// An order is still the encoding: a list scheduler gives each item a worker and a
// start. The greedy chain is that of the same problem for one worker without dates,
// but none of its theorems carry over, so every bound here is proven for the team.
// All objectives are regular, which is to say that no item gains by waiting. So the
// list schedules, over all orders and choices of workers, hold an optimal schedule.
package team

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
)

// A Team is the workers of a problem. They are equally fast, and each does one item
// at a time, without a break.
type Team struct {
	Size     int      // may be 0 if there are Members
	Members  []Member // one per worker, or none
	FinishBy *float64 // if set, no item finishes later
	Together [][]int  // groups of items that each have one worker
}

// A Member is a worker.
type Member struct {
	Name      string
	Available float64 // the time from which the worker is free
}

// none stands for no item, worker or group.
const none = -1

// A crew is the workers that a schedule may need, in lanes numbered from 0. A team
// without members may be of any size, so only its first few workers have a lane,
// and those that are asked for by number.
type crew struct {
	size      int
	available []float64 // by lane
	regular   int       // this many lanes have their worker's own number
	extra     []int     // the workers of the others
	extraLane map[int]int32
}

// newCrew validates the workers of a team with so many items.
func newCrew(ctx context.Context, t *Team, items int) (c crew, err error) {
	if c.size = t.Size; len(t.Members) == 0 {
		if t.Size < 1 {
			return c, family.Invalid("team.size", "a team needs a worker; give its size or its members")
		}
		c.regular = min(t.Size, max(items, 1))
		c.available = make([]float64, c.regular)
		return c, nil
	}
	if t.Size != 0 && t.Size != len(t.Members) {
		return c, family.Invalid("team.size", "the size is %d but %d members are listed; make them agree, or leave one out", t.Size, len(t.Members))
	}
	var names family.Names
	for _, member := range t.Members {
		names, c.available = append(names, member.Name), append(c.available, member.Available+0)
	}
	if err := names.Check(ctx, len(names), "team.members"); err != nil {
		return c, err
	}
	c.size, c.regular = len(names), len(names)
	_, err = family.CheckQuantities(c.available, "team.members[%d].available", names)
	return c, err
}

// lane returns a worker's lane, which it adds if need be. The field is a pattern for the index.
func (c *crew) lane(worker int, field string, index int) (int32, error) {
	if worker < 0 || worker >= c.size {
		return none, family.Invalid(fmt.Sprintf(field, index), "%s", family.NoSuch("worker", worker, c.size))
	}
	if worker < c.regular {
		return int32(worker), nil
	}
	if _, known := c.extraLane[worker]; !known {
		if c.extraLane == nil {
			c.extraLane = map[int]int32{}
		}
		c.extraLane[worker] = int32(len(c.available))
		c.extra, c.available = append(slices.Clip(c.extra), worker), append(slices.Clip(c.available), 0)
	}
	return c.extraLane[worker], nil
}

// worker is the inverse of lane.
func (c *crew) worker(lane int32) int {
	if int(lane) < c.regular {
		return int(lane)
	}
	return c.extra[int(lane)-c.regular]
}

// setLimits validates when a team must finish and which items stay together. Groups
// that share an item become one, and a group with an assigned item is all assigned.
func (m *Model) setLimits(t *Team) error {
	if m.finishBy = math.Inf(1); t.FinishBy != nil {
		if m.finishBy = *t.FinishBy; !(m.finishBy >= 0) {
			return family.Invalid("team.finish_by", "%v is not a time; use 0 or more", m.finishBy)
		}
	}
	groups := graph.NewPartition(len(t.Together))
	for g, items := range t.Together {
		for i, item := range items {
			if item < 0 || item >= len(m.items) {
				return family.Invalid(fmt.Sprintf("team.together[%d].items[%d]", g, i), "%s", family.NoSuch("item", item, len(m.items)))
			}
			if earlier := m.items[item].group; earlier != none {
				groups.Join(earlier, int32(g))
			}
			m.items[item].group = int32(g)
		}
	}
	assigned := slices.Repeat([]int{none}, len(groups)) // an item of each group that has a worker
	for i := range m.items {
		it := &m.items[i]
		if it.group == none {
			continue
		}
		field := fmt.Sprintf("team.together[%d]", it.group)
		if it.group = groups.Find(it.group); it.lane == none {
			continue
		}
		if other := assigned[it.group]; other != none && m.items[other].lane != it.lane {
			return family.Invalid(field, "%s and %s must stay together but have different workers; drop one of these wishes",
				m.info.Describe(other), m.info.Describe(i))
		}
		assigned[it.group] = i
	}
	for i := range m.items {
		if it := &m.items[i]; it.group != none && assigned[it.group] != none {
			it.lane, it.group = m.items[assigned[it.group]].lane, none
		} else if it.group != none {
			m.groups = len(groups)
		}
	}
	return nil
}
