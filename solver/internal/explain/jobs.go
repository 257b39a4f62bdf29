package explain

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// Waits holds what the items of a trace have waited for, by position.
type Waits struct {
	ready []float64 // the soonest start that the predecessors allow
	last  []int32   // the predecessor that allows it, or none
	lag   []float64
	graph *dag.Graph
	trace family.Trace
	at    []int32 // each item's position
}

// NewWaits takes valid precedence and its graph. The lags may be nil.
func NewWaits(t family.Trace, p dag.Precedence, lags []float64, graph *dag.Graph) *Waits {
	n := len(t.Order)
	w := &Waits{make([]float64, n), slices.Repeat([]int32{none}, n), make([]float64, n), graph, t, make([]int32, n)}
	for i, item := range t.Order {
		w.at[item] = int32(i)
	}
	for a, arc := range p.Arcs {
		before, after, lag := w.at[arc.Before], w.at[arc.After], 0.0
		if len(lags) > 0 {
			lag = lags[a]
		}
		if time := t.Spent[before] + lag; before < after && (w.last[after] == none || time != w.ready[after] && time < w.ready[after] == p.Any) {
			w.ready[after], w.last[after], w.lag[after] = time, before, lag
		}
	}
	return w
}

// Needs is the predecessors or, where one is enough, the first to finish.
func (w *Waits) Needs(i int, needed func(int)) {
	if w.graph.Any && w.last[i] != none {
		needed(int(w.last[i]))
	} else if !w.graph.Any {
		for _, before := range w.graph.Predecessors.Of(w.trace.Order[i]) {
			needed(int(w.at[before]))
		}
	}
}

// A Job is what its reason may speak of. Due is +Inf if being late costs nothing.
type Job struct{ Duration, Weight, Release, Due float64 }

// Jobs explains a schedule, by the first of these that holds: the job starts the moment
// it can, it has the best return, it is due, it leads to a better return, or nothing
// better was ready.
func Jobs(w *Waits, jobOf func(item int) Job) []family.Reason {
	t, n := w.trace, len(w.at)
	starts, returns, ready := t.Starts, make([]float64, n), make([]float64, n)
	if starts == nil && n > 0 {
		starts = slices.Concat([]float64{0}, t.Spent[:n-1])
	}
	dated := false // a job without weight may then lead to one that is due
	for i, item := range t.Order {
		job := jobOf(item)
		dated = dated || !math.IsInf(job.Due, 1)
		returns[i], ready[i] = family.Density(job.Weight, job.Duration), max(w.ready[i], job.Release)
	}
	byStart := family.AppendRest(nil, n)
	if t.Starts != nil {
		byStart = queue.Ranked(context.Background(), n, func(i int) float64 { return -starts[i] })
	}
	reasons, goals := make([]family.Reason, n), goals(n, w.Needs, func(i int) float64 { return returns[i] })

	// Going back in time, the rivals are the later jobs that were ready. One that no
	// longer was is dropped once it would be the best.
	var rivals queue.Heap
	best, always := 0.0, none // the best return of all later jobs, and the best job that was always ready
	for _, i := range slices.Backward(byStart) {
		for len(rivals) > 0 && ready[rivals[0].Index] > starts[i] {
			rivals.Pop()
		}
		job, rival, r := jobOf(t.Order[i]), always, &reasons[i]
		if len(rivals) > 0 && (rival == none || rivals[0].Key > returns[rival]) {
			rival = int(rivals[0].Index)
		}
		outdone, last := rival != none && returns[rival] > returns[i], w.last[i]
		leadsOn := goals[i] != none && returns[goals[i]] > returns[i]
		switch {
		case last != none && w.ready[i] == starts[i] && (w.lag[i] > 0 || returns[i] > returns[last] && !leadsOn):
			*r = family.Reason{Kind: family.WaitsFor, Items: about(t, last), Value: w.lag[i]}
		case job.Release > 0 && job.Release == starts[i]:
			*r = family.Reason{Kind: family.Released, Value: job.Release}
		case returns[i] > 0 && returns[i] >= best:
			*r = family.Reason{Kind: family.BestReturn, Value: returns[i]}
		case outdone && t.Spent[i]+jobOf(t.Order[rival]).Duration > job.Due:
			*r = family.Reason{Kind: family.Due, Value: job.Due}
		case leadsOn:
			*r = family.Reason{Kind: family.Unblocks, Items: about(t, goals[i])}
		case returns[i] > 0 && !outdone:
			*r = family.Reason{Kind: family.BestReady, Value: returns[i]}
		case returns[i] == 0 && goals[i] == none && !dated:
			r.Kind = family.NoGain
		default:
			r.Kind = family.BySearch
		}
		if best = max(best, returns[i]); always == none || returns[i] > returns[always] {
			if ready[i] == 0 {
				always = i
			} else {
				rivals.Push(queue.Entry{Key: returns[i], Index: int32(i)})
			}
		}
	}
	return reasons
}
