package formula

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// tables is the dynamic programme of the density oracle: a hull for each node and
// side, before the node's filter. Hulls are rebuilt only above new tests.
type tables struct {
	residual
	costs    []float64
	cheapest float64 // the least positive cost
	faint    []bool  // whether a node matters too little to have any choices
	hulls    [2][]hull
	extents  [2][]extent
	limit    int  // the most choices in a hull
	thinned  bool // whether any hull has had more

	merger  merger
	scratch []choice
	stack   []request
	parts   []part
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

func newTables(m *model, limit int) *tables {
	t := &tables{residual: newResidual(m), costs: m.costs, limit: limit, cheapest: math.Inf(1)}
	_, t.faint = m.survey(negligible * tie)
	for _, v := range m.used {
		if m.costs[v] > 0 {
			t.cheapest = min(t.cheapest, m.costs[v])
		}
	}
	for side := range t.hulls {
		t.hulls[side], t.extents[side] = make([]hull, len(t.nodes)), make([]extent, len(t.nodes))
	}
	return t
}

// test removes a variable from the formula.
func (t *tables) test(v int) {
	gate, heir := t.nodes[v].parent, t.remove(int32(v))
	if heir == none {
		return
	}
	t.hulls[no][gate], t.hulls[yes][gate] = hull{}, hull{}
	t.update(heir)
	for id := t.nodes[heir].parent; id != none && t.extents[no][id]+t.extents[yes][id] != stale; id = t.nodes[id].parent {
		t.extents[no][id], t.extents[yes][id] = stale, stale
	}
}

// refresh brings the outcomes up to date, and the densest choice of the root for both sides.
func (t *tables) refresh(ctx context.Context) error {
	work := 0
	for side := range unknown {
		for t.stack = append(t.stack[:0], request{id: t.root, extent: densest}); len(t.stack) > 0; {
			r := pop(&t.stack)
			gate := &t.nodes[r.id]
			switch {
			case t.extents[side][r.id] >= r.extent:
			case t.faint[r.id]:
				t.hulls[side][r.id], t.extents[side][r.id] = hull{choices: []choice{{}}, loss: 1}, entire
			case t.isLeaf(r.id):
				t.buildLeaf(r.id, side)
			case r.ready:
				t.update(r.id)
				work += t.build(r.id, side, r.extent)
			default:
				// Where one input is enough, gains are subadditive and the densest choice lies in one input.
				needed := r.extent
				if side != gate.decisive {
					needed = entire
				}
				t.stack = append(t.stack, request{r.id, r.extent, true},
					request{id: gate.left, extent: needed}, request{id: gate.right, extent: needed})
			}
			if work++; work > checkEvery {
				if work = 0; ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
	}
	return nil
}

func (t *tables) buildLeaf(v int32, side value) {
	choices := []choice{{}, {cost: t.costs[v], gain: t.tested[v].is(side)}}
	if choices[1].gain == 0 {
		choices = choices[:1]
	}
	t.hulls[side][v], t.extents[side][v] = hull{choices: choices, loss: 1}, entire
}

// build makes the hull of a gate, and returns how many choices it looked at.
func (t *tables) build(id int32, side value, wanted extent) int {
	gate, c := &t.nodes[id], t.coupling(id, side)
	left, right := &t.hulls[side][gate.left], &t.hulls[side][gate.right]
	leftPass, rightPass := t.filters[gate.left].pass, t.filters[gate.right].pass
	h, most, work := hull{choices: t.scratch[:0], loss: max(left.loss, right.loss)}, c, 2
	if side != gate.decisive {
		h.loss = left.loss * right.loss
		most.left, most.right = c.left+rightPass*right.mostGain(), c.right+leftPass*left.mostGain()
	}
	h.excess = most.left*leftPass*left.excess + most.right*rightPass*right.excess
	if side == gate.decisive && wanted == densest {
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
	} else if len(h.choices) > t.limit {
		h.thin(t.limit*2/3, &t.merger.spare)
		t.thinned = true
	}
	t.hulls[side][id] = hull{append(t.hulls[side][id].choices[:0], h.choices...), h.loss, h.excess}
	t.extents[side][id] = wanted
	return work
}

func (h *hull) mostGain() float64 { return h.choices[len(h.choices)-1].gain + h.excess }

// density returns the density for one side of the root's densest choice, and two
// ceilings on that of any set, from the hull's loss and from its excess.
func (t *tables) density(side value) (found, byLoss, byExcess float64) {
	h, pass := &t.hulls[side][t.root], t.filters[t.root].pass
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
