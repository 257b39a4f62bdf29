package search

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// An ascent bounds a prize-collecting Steiner tree from below: the cost of a tree
// from the reached vertices, plus the prizes of the vertices that it leaves out.
//
// Directed away from the root, a tree must enter every set of vertices or forgo
// all their prizes. So a vertex may spend its prize on lowering the costs of all
// the arcs into the set that reaches it for free, and all that is spent is a bound.
// Spending on small sets first comes close to the bidirected cut relaxation.
//
// See Wong (1984), "A dual ascent approach for Steiner tree problems on a directed graph".
type ascent struct {
	*guide
	tails   []int32   // of the arcs into each vertex, laid out as nearest is
	costs   []float64 // of those arcs
	reduced []float64
	spend   family.Meter
	watch   func(spent float64) // if set, is told of each turn, and may read its set
	unspent bool                // some vertex was joined to the reached ones before its prize was gone

	funds   []float64 // the prize that each vertex has not spent
	active  []bool
	waiters [][]int32 // the vertices that rest while each one is active
	restsOn []int32   // the inverse of waiters, or none
	turns   queue.Heap

	joined   []float64 // how much had been spent in this turn when each vertex joined the set
	seen     []int     // 2·turn for a vertex at the edge of the set, 2·turn+1 for one in it
	turn     int
	set      []int32
	frontier queue.Heap
}

func newAscent(net *guide, spend family.Meter) *ascent {
	n, arcs := len(net.weights), net.nearest.Total()
	a := &ascent{
		guide: net, spend: spend, tails: make([]int32, 0, arcs), costs: make([]float64, 0, arcs), reduced: make([]float64, arcs),
		funds: make([]float64, n), active: make([]bool, n), waiters: make([][]int32, n), restsOn: make([]int32, n),
		joined: make([]float64, n), seen: make([]int, n),
	}
	for v := range int32(n) {
		for _, edge := range net.nearest.Of(int(v)) {
			a.tails, a.costs = append(a.tails, net.other(edge, v)), append(a.costs, net.links[edge].Cost)
		}
	}
	return a
}

func (a *ascent) arcs(v int32) (tails []int32, reduced []float64) {
	from, to := a.nearest.Start(int(v)), a.nearest.Start(int(v)+1)
	return a.tails[from:to], a.reduced[from:to]
}

// bound returns the lower bound for the given prizes, which may be infinite. It
// holds even if going is false, as it is once the run has ended.
func (a *ascent) bound(prize func(v int32) float64) (total float64, going bool) {
	copy(a.reduced, a.costs)
	a.turns, a.unspent = a.turns[:0], false
	for _, v := range a.left {
		a.funds[v], a.waiters[v], a.restsOn[v] = prize(v), a.waiters[v][:0], none
		if a.active[v] = a.funds[v] > 0; a.active[v] {
			a.turns.Push(queue.Entry{Key: -1, Index: v})
		}
	}
	for going = a.spend(len(a.costs)/4 + 20*len(a.vertices)); going && len(a.turns) > 0; {
		next := a.turns.Pop()
		spent, work := a.takeTurn(next.Index, int(-next.Key))
		total, going = total+spent, a.spend(work)
	}
	return total, going
}

// takeTurn lets a vertex spend until its set has grown by a share, holds the root
// or another active vertex, or its prize is gone. The set grows as in Dijkstra's method.
func (a *ascent) takeTurn(owner int32, size int) (spent float64, work int) {
	a.turn++
	near, inside := 2*a.turn, 2*a.turn+1
	a.set, a.frontier = a.set[:0], append(a.frontier[:0], queue.Entry{Index: owner})
	a.active[owner] = false
	horizon := math.Inf(1) // nothing farther can matter in this turn
	for {
		if len(a.frontier) == 0 || -a.frontier[0].Key >= a.funds[owner] {
			spent = a.funds[owner]
			for _, waiter := range a.waiters[owner] {
				if a.restsOn[waiter] == owner {
					a.active[waiter], a.restsOn[waiter] = true, none
					a.turns.Push(queue.Entry{Key: -float64(len(a.set)), Index: waiter})
				}
			}
			break
		}
		next := a.frontier.Pop()
		v := next.Index
		if a.seen[v] == inside {
			continue
		}
		grown := -next.Key > spent && len(a.set) > size+size/4
		if spent = -next.Key; a.reached[v] {
			a.unspent = true
			break
		}
		if a.active[v] {
			a.waiters[v], a.restsOn[owner] = append(a.waiters[v], owner), v
			break
		}
		if grown {
			a.active[owner] = true
			a.turns.Push(queue.Entry{Key: -float64(len(a.set)), Index: owner})
			break
		}
		a.seen[v], a.joined[v], a.set = inside, spent, append(a.set, v)
		if a.restsOn[v] == owner {
			work += a.pool(owner, v)
		}
		tails, reduced := a.arcs(v)
		for i, u := range tails {
			if distance := spent + reduced[i]; distance <= horizon && (a.seen[u] < near || a.seen[u] == near && distance < a.joined[u]) {
				if a.seen[u], a.joined[u] = near, distance; a.reached[u] || a.active[u] {
					horizon = distance
				}
				a.frontier.Push(queue.Entry{Key: -distance, Index: u})
				work += 20
			}
		}
		work += 30 + 4*len(tails)
	}

	if spent > 0 {
		if a.watch != nil {
			a.watch(spent)
		}
		for _, v := range a.set {
			tails, reduced := a.arcs(v)
			for i, u := range tails {
				until := spent
				if a.seen[u] == inside {
					until = a.joined[u]
				}
				if paid := until - a.joined[v]; paid >= reduced[i]*(1-1e-12) {
					reduced[i] = 0
				} else if paid > 0 {
					reduced[i] -= paid
				}
			}
		}
	}
	if !math.IsInf(a.funds[owner], 1) {
		a.funds[owner] -= spent
	}
	return spent, work + 40
}

// pool hands the prize and the waiters of a vertex to the owner of a turn. Each
// reaches the other for free, so they have the same set.
func (a *ascent) pool(owner, v int32) (work int) {
	a.funds[owner], a.funds[v], a.restsOn[v] = a.funds[owner]+a.funds[v], 0, none
	for _, waiter := range a.waiters[v] {
		if a.restsOn[waiter] == v {
			a.waiters[owner], a.restsOn[waiter] = append(a.waiters[owner], waiter), owner
		}
	}
	return 10 + 3*len(a.waiters[v])
}

// markFree sets which vertices the root now reaches by arcs that cost nothing.
func (a *ascent) markFree(free []bool) {
	clear(free)
	free[a.root] = true
	for _, v := range a.vertices {
		a.waiters[v] = a.waiters[v][:0]
	}
	pending := a.set[:0]
	for _, v := range a.vertices {
		tails, reduced := a.arcs(v)
		for i, u := range tails {
			if reduced[i] == 0 && u != a.root {
				a.waiters[u] = append(a.waiters[u], v)
			} else if reduced[i] == 0 {
				free[v], pending = true, append(pending, v)
			}
		}
	}
	for i := 0; i < len(pending); i++ {
		for _, v := range a.waiters[pending[i]] {
			if !free[v] {
				free[v], pending = true, append(pending, v)
			}
		}
	}
	a.set = pending
	a.spend(len(a.costs))
}
