package team

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/anneal"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// These come from trials on random graphs of 40 to 400 jobs, coverage matrices, and
// Averbakh and Pereira's networks.
const (
	firstListMoves, mostListMoves = 20, 4000 // in a cycle, for each step of the schedule
	listColdest, listHottest      = 1.0 / 64, 1.0 / 2
)

// A listWalk improves any schedule, by moving the tasks of a list that a decoder schedules.
type listWalk struct {
	decoder
	anneal.Driver
	tasks, before []int32 // the list, and the part of it that a move has changed
	steps, trial  []step
	carried       []bool
	parents       []int32     // in a network, the vertex from which each is reached
	holders       lists.Lists // in a cover, each element's items
	price         float64     // of a unit of overrun, which is as bad as delaying everything
	saved         []step
}

// annealList improves the run's schedule or, if seeking, looks for one that ends in time.
func (m *Model) annealList(run family.Run, seeking bool) {
	tasks := len(m.items)
	w := &listWalk{decoder: decoder{clock: m.newClock(), seeking: seeking, free: slices.Clone(m.available), hosts: make([]int32, m.groups)}}
	if m.Network != nil {
		tasks = len(m.Elements.Weights)
		w.parents = make([]int32, tasks)
	} else if m.Elements != nil {
		w.holders = m.Elements.Serves.Transpose(len(m.Elements.Weights))
	}
	w.choice, w.carried, w.price = make([]int32, tasks), make([]bool, tasks), m.delayPrice()
	w.Driver = anneal.Driver{Run: run, Work: &w.work}
	if _, ok := w.Restart(0); ok {
		n := len(w.steps)
		w.Cycles(w, anneal.Schedule{First: firstListMoves * n, Longest: mostListMoves * n, Growth: 1.5, Coldest: listColdest, Hottest: listHottest})
	}
}

// Restart lists the best schedule by start. Where some items are tied to workers, the
// others keep theirs in every other cycle, since the decoder might choose worse. In the
// cycles between, one of the lead tries another worker.
func (w *listWalk) Restart(cycle int) (scale float64, ok bool) {
	best, duration := w.byStart(w.Run.Schedule()), 0.0
	listed, leadLanes := make([]bool, len(w.choice)), make([]int32, len(w.lead))
	if w.tasks = w.tasks[:0]; w.Network != nil {
		listed[w.Network.Root] = true
	}
	add := func(task, lane int32) {
		if !listed[task] {
			listed[task], w.choice[task], w.tasks = true, lane, append(w.tasks, task)
		}
	}
	for i, item := range best.order {
		lane := best.lanes[i]
		if duration += w.items[item].duration; w.items[item].group != none {
			w.hosts[w.items[item].group] = lane
		}
		if w.leads(item) {
			if leadLanes[w.rank[item]] = lane; w.Network == nil {
				listed[item] = true
			}
		}
		if cycle%2 == 1 {
			lane = none
		}
		if w.Network == nil {
			add(int32(item), lane)
		} else {
			add(int32(w.Network.Links[item].U), lane)
			add(int32(w.Network.Links[item].V), lane)
		}
	}
	for task := range int32(len(listed)) {
		add(task, none)
	}
	if w.lead != nil && cycle%2 == 1 {
		i := w.Run.Rand().IntN(len(w.lead))
		if it := &w.items[w.lead[i]]; it.lane == none && it.group == none {
			leadLanes[i] = int32(w.Run.Rand().IntN(len(w.free)))
		}
	}
	w.open(leadLanes)
	w.trial, ok = w.decode(w.tasks, nil, w.trial)
	if w.keep(); len(w.steps) == 0 {
		return 0, false
	}
	w.work += w.placingWork()
	duration /= float64(len(best.order))
	switch {
	case w.seeking:
		scale = duration
	case w.Elements == nil:
		scale = w.typicalChange()
	case w.Network != nil:
		scale = duration * w.info.TotalWeight / float64(len(w.steps))
	default:
		scale = w.value(w.steps) / float64(len(w.steps)*len(w.steps)) / 8
	}
	return scale, ok && w.Pay()
}

// keep makes the trial the present schedule.
func (w *listWalk) keep() {
	if w.steps, w.trial = w.trial, w.steps; w.Network != nil {
		for i, s := range w.steps {
			if w.parents[w.tasks[i]] = w.Network.Root; s.item != none {
				w.parents[w.tasks[i]] = w.Network.other(s.item, w.tasks[i])
			}
		}
	}
}

func (w *listWalk) value(steps []step) float64 {
	last := steps[len(steps)-1]
	if w.seeking {
		return last.overrun
	}
	return last.cost + w.price*last.overrun
}

func (w *listWalk) Move(rule anneal.Rule) (length int) {
	rng, n := w.Run.Rand(), len(w.steps)
	w.work += 80
	from := rng.IntN(n)
	to := min(max(from+int(rng.NormFloat64()*float64(int(2)<<rng.IntN(4))), 0), n-1)
	if rng.IntN(8) == 0 {
		to = rng.IntN(n)
	}
	if n < len(w.tasks) && rng.IntN(2) == 0 { // bring in a task that the schedule does without
		w.promote()
		from = n
	}
	task, low, high := w.tasks[from], min(from, to), max(from, to)
	w.before = append(w.before[:0], w.tasks[low:high+1]...)
	if rng.IntN(3) == 0 {
		w.tasks[from], w.tasks[to] = w.tasks[to], task
	} else {
		w.shift(from, to, w.Precedence.Any && rng.IntN(2) == 0 || w.Network != nil && rng.IntN(2) == 0)
	}
	known, lane, was := w.steps[:low], &w.choice[task], w.choice[task]
	if w.pinned && rng.IntN(2) == 0 {
		*lane = none
		if from < n && w.steps[from].item != none && w.movable(w.items[w.steps[from].item].group) {
			*lane, lane, known = was, &w.hosts[w.items[w.steps[from].item].group], nil
			was = *lane
		}
		if known == nil || rng.IntN(2) == 0 {
			*lane = int32(rng.IntN(len(w.free)))
		}
	}
	if w.Elements != nil && w.Network == nil {
		known = nil // a cover's gains are counted from the start
	}
	var feasible bool
	if w.trial, feasible = w.decode(w.tasks, known, w.trial); feasible && w.value(w.trial) <= w.value(w.steps)+rule.Tolerance() {
		w.keep()
	} else {
		copy(w.tasks[low:], w.before)
		*lane = was
	}
	return 1
}

// movable reports whether there is such a group, and the lead does not fix its worker.
func (w *listWalk) movable(group int32) bool {
	return group != none && !slices.ContainsFunc(w.lead, func(item int) bool { return w.items[item].group == group })
}

// promote brings one of the tasks that the schedule does without to the head of them.
// In a cover it is a holder of a random element.
func (w *listWalk) promote() {
	rng, idle := w.Run.Rand(), w.tasks[len(w.steps):]
	i := rng.IntN(len(idle))
	if w.Network == nil {
		if holders := w.holders.Of(rng.IntN(w.holders.Len())); len(holders) > 0 {
			i = max(0, slices.Index(idle, holders[rng.IntN(len(holders))]))
			w.work += len(idle) / 4
		}
	}
	idle[0], idle[i] = idle[i], idle[0]
}

// shift moves a task to another position. Unless it goes alone, it takes along the
// tasks in between that it waits for, or that wait for it.
func (w *listWalk) shift(from, to int, alone bool) {
	low := min(from, to)
	w.carried[w.tasks[from]] = true
	for i := from; i > to && !alone; i-- {
		if task := w.tasks[i]; w.carried[task] {
			w.eachBefore(task, func(before int32) { w.carried[before] = w.carried[before] || slices.Contains(w.tasks[to:i], before) })
		}
	}
	for i := from + 1; i <= to && !alone; i++ {
		task := w.tasks[i]
		w.eachBefore(task, func(before int32) { w.carried[task] = w.carried[task] || w.carried[before] })
	}
	for _, carried := range [2]bool{to < from, to >= from} {
		for _, task := range w.before {
			if w.carried[task] == carried {
				w.tasks[low], low = task, low+1
			}
		}
	}
	for _, task := range w.before {
		w.carried[task] = false
	}
	w.work += 8 * len(w.before)
}

func (w *listWalk) eachBefore(task int32, visit func(before int32)) {
	if w.Network != nil {
		visit(w.parents[task])
	} else if w.waits != nil {
		for _, wait := range w.waits[task] {
			visit(wait.before)
		}
	}
}

func (w *listWalk) Objective() float64 {
	if last := w.steps[len(w.steps)-1]; last.overrun == 0 {
		return last.cost
	}
	return never
}

func (w *listWalk) Save() { w.saved = append(w.saved[:0], w.steps...) }

func (w *listWalk) Offer() {
	s := schedule{order: slices.Clone(w.opening.order), lanes: slices.Clone(w.opening.lanes)}
	for _, step := range w.saved {
		if step.item != none {
			s.add(int(step.item), step.lane, 0)
		}
	}
	w.Run.OfferSchedule(w.Complete(s.order), s.workers(w.Model))
	w.work += w.placingWork()
}
