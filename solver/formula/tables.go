package formula

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// tables is the dynamic programme of the density oracle: a hull for each node and
// side, before the node's filter. Hulls are rebuilt only above new tests.
type tables struct {
	residual
	costs    []float64
	cheapest float64 // the least positive cost
	faint    []bool  // whether a node matters too little to have any choices
	outdated []bool  // whether a node's outcome is
	limit    int     // the most choices in a hull
	wanted   extent  // of the root
	sides    [2]*table

	stack []request
	parts []part
}

// A table holds the hulls of the gates for one side. The two can be built at the same time.
type table struct {
	*tables
	side    value
	hulls   []hull
	extents []extent
	thinned bool // whether any hull has had too many choices

	merger  merger
	scratch []choice
	pending []request
}

// An extent says how much of a hull is up to date.
type extent uint8

const (
	stale   extent = iota
	densest        // the empty choice and the next
	entire
)

type request struct {
	id     int32
	extent extent
	ready  bool // the inputs have been served
}

// newTables looks at the context after each of its large allocations.
func newTables(ctx context.Context, m *model, limit int) (*tables, error) {
	size := len(m.tree.nodes)
	t := &tables{residual: residual{tree: *m.tree, tested: m.tested}, costs: m.costs, limit: limit, wanted: densest, cheapest: math.Inf(1)}
	for _, v := range m.used {
		if m.costs[v] > 0 {
			t.cheapest = min(t.cheapest, m.costs[v])
		}
	}
	newTable := func(side value) {
		gates := size - int(t.variables)
		t.sides[side] = &table{tables: t, side: side, hulls: make([]hull, gates), extents: make([]extent, gates)}
	}
	for _, step := range []func(){
		func() { t.outcomes, t.faint = m.survey(ctx, negligible*tie) },
		func() {
			for id := range t.outcomes {
				t.outcomes[id] = untested
			}
		},
		func() { t.nodes, t.outdated = slices.Clone(t.nodes), make([]bool, size) },
		func() { t.filters = slices.Repeat([]filter{{pass: 1}}, size) },
		func() { newTable(no) },
		func() { newTable(yes) },
	} {
		if ctx.Err() != nil {
			break
		}
		step()
	}
	return t, ctx.Err()
}

func (t *tables) thinned() bool { return t.sides[no].thinned || t.sides[yes].thinned }

// test removes a variable from the formula.
func (t *tables) test(v int) {
	gate, heir := t.nodes[v].parent, t.remove(int32(v))
	if heir == none {
		return
	}
	t.sides[no].hulls[gate-t.variables], t.sides[yes].hulls[gate-t.variables] = hull{}, hull{}
	t.update(heir)
	for id := t.nodes[heir].parent; id != none && !t.outdated[id] && !t.faint[id]; id = t.nodes[id].parent {
		t.outdated[id], t.sides[no].extents[id-t.variables], t.sides[yes].extents[id-t.variables] = true, stale, stale
	}
}

// widen makes room for twice as many choices in a hull, and has all hulls built again.
func (t *tables) widen() {
	t.limit *= 2
	for _, side := range t.sides {
		clear(side.extents)
		clear(side.hulls)
	}
}

// refresh brings the outcomes up to date, and the root's hull for both sides.
func (t *tables) refresh(ctx context.Context) error {
	changed := 0
	for t.stack = append(t.stack[:0], request{id: t.root}); len(t.stack) > 0; {
		switch r := pop(&t.stack); {
		case !t.outdated[r.id]:
		case r.ready:
			t.update(r.id)
			t.outdated[r.id], changed = false, changed+1
		default:
			t.stack = append(t.stack, request{id: r.id, ready: true}, request{id: t.nodes[r.id].left}, request{id: t.nodes[r.id].right})
		}
	}
	if changed < worthSharing && (changed > 0 || len(t.nodes) < worthSharing) {
		t.sides[no].refresh(ctx)
		t.sides[yes].refresh(ctx)
	} else {
		family.Parallel(len(t.sides), func(side int) { t.sides[side].refresh(ctx) })
	}
	return ctx.Err()
}

// refresh returns early if the context ends.
func (t *table) refresh(ctx context.Context) {
	work := 0
	for t.pending = append(t.pending[:0], request{id: t.root, extent: t.wanted}); len(t.pending) > 0; {
		r := pop(&t.pending)
		gate := &t.nodes[r.id]
		switch {
		case t.isLeaf(r.id) || t.faint[r.id] || t.extents[r.id-t.variables] >= r.extent:
		case r.ready:
			work += t.build(r.id, r.extent)
		default:
			// Where one input is enough, gains are subadditive and the densest choice lies in one input.
			needed := r.extent
			if t.side != gate.decisive {
				needed = entire
			}
			t.pending = append(t.pending, request{r.id, r.extent, true},
				request{id: gate.left, extent: needed}, request{id: gate.right, extent: needed})
		}
		if work++; work > checkEvery {
			if work = 0; ctx.Err() != nil {
				return
			}
		}
	}
}

// hull returns that of a node. A variable's is not stored, and is made in the given room.
func (t *table) hull(id int32, room *[2]choice) hull {
	if !t.isLeaf(id) && !t.faint[id] {
		return t.hulls[id-t.variables]
	}
	if t.faint[id] || t.tested[id].is(t.side) == 0 {
		return hull{choices: room[:1], loss: 1}
	}
	room[1] = choice{cost: t.costs[id], gain: t.tested[id].is(t.side)}
	return hull{choices: room[:], loss: 1}
}

// build makes the hull of a gate, and returns how many choices it looked at.
func (t *table) build(id int32, wanted extent) int {
	var leftRoom, rightRoom [2]choice
	gate, c := &t.nodes[id], t.coupling(id, t.side)
	left, right := t.hull(gate.left, &leftRoom), t.hull(gate.right, &rightRoom)
	leftPass, rightPass := t.filters[gate.left].pass, t.filters[gate.right].pass
	stored := &t.hulls[id-t.variables]
	h, most, work := hull{choices: t.scratch[:0], tolerance: stored.tolerance, loss: max(left.loss, right.loss)}, c, 2
	if t.side != gate.decisive {
		h.loss = left.loss * right.loss
		most.left, most.right = c.left+rightPass*right.mostGain(), c.right+leftPass*left.mostGain()
	}
	h.excess = most.left*leftPass*left.excess + most.right*rightPass*right.excess
	if t.side == gate.decisive && wanted == densest {
		a, b := left.densest(leftPass*c.left), right.densest(rightPass*c.right)
		a.left, b.right = 1, 1
		if prevails(family.Density(b.gain, b.cost), family.Density(a.gain, a.cost), t.nodes[gate.right].lowest < t.nodes[gate.left].lowest) {
			a = b
		}
		if h.choices = append(h.choices, choice{}); a.gain > 0 {
			h.choices = append(h.choices, a)
		}
	} else {
		h.choices = t.merger.merge(h.choices, left.choices, right.choices, leftPass, rightPass, c)
		work = len(t.merger.pairs)
	}
	if t.scratch = h.choices; wanted == densest {
		h.choices = h.choices[:min(2, len(h.choices))]
	} else if len(h.choices) > t.limit && id != t.root {
		h.thin(t.limit*2/3, &t.merger.spare)
		t.thinned = true
	}
	h.choices = append(stored.choices[:0], h.choices...)
	*stored, t.extents[id-t.variables] = h, wanted
	return work
}

// top returns the root's hull.
func (t *tables) top(side value) hull { return t.sides[side].hull(t.root, new([2]choice)) }

func (h *hull) mostGain() float64 { return h.choices[len(h.choices)-1].gain + h.excess }

// density returns the density for one side of the root's densest choice, and two
// ceilings on that of any set, from the hull's loss and from its excess.
func (t *tables) density(side value) (found, byLoss, byExcess float64) {
	h, pass := t.top(side), t.filters[t.root].pass
	c := h.densest(pass)
	found = family.Density(c.gain, c.cost)
	return found, found * h.loss, found + pass*h.excess/t.cheapest
}

// densest returns the cost and the scaled gain of the first choice that is not empty, if there is one.
func (h *hull) densest(scale float64) choice {
	if len(h.choices) < 2 {
		return choice{}
	}
	return choice{cost: h.choices[1].cost, gain: scale * h.choices[1].gain}
}
