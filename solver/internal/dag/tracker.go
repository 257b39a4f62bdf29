package dag

// A Tracker follows a set of items, at first empty, and knows whether it is feasible.
type Tracker struct {
	graph   *Graph
	waiting []int32
	present []bool
	early   int // items that are present and still waiting
}

// NewTracker returns a tracker of the empty set.
func (g *Graph) NewTracker() *Tracker {
	return &Tracker{graph: g, waiting: g.Waiting(), present: make([]bool, g.Len())}
}

// Feasible reports whether no item of the set is still waiting.
func (t *Tracker) Feasible() bool { return t.early == 0 }

// Free reports whether an item has the predecessors it needs.
func (t *Tracker) Free(item int) bool { return t.waiting[item] <= 0 }

// JustFree reports whether an absent item has the predecessors it needs and no more.
func (t *Tracker) JustFree(item int) bool { return t.waiting[item] == 0 && !t.present[item] }

// Has reports whether an item is in the set.
func (t *Tracker) Has(item int) bool { return t.present[item] }

// Add puts in an absent item and returns the work done.
func (t *Tracker) Add(item int) int {
	if t.present[item] = true; !t.Free(item) {
		t.early++
	}
	successors := t.graph.Successors.Of(item)
	for _, next := range successors {
		if t.waiting[next]--; t.waiting[next] == 0 && t.present[next] {
			t.early--
		}
	}
	return 6 + 2*len(successors)
}

// Remove takes out a present item and returns the work done.
func (t *Tracker) Remove(item int) int {
	if t.present[item] = false; !t.Free(item) {
		t.early--
	}
	successors := t.graph.Successors.Of(item)
	for _, next := range successors {
		if t.waiting[next]++; t.waiting[next] == 1 && t.present[next] {
			t.early++
		}
	}
	return 6 + 2*len(successors)
}
