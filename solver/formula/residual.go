package formula

// A residual is the formula over the variables that are still untested. A test
// removes its variable and the gate above it, so the tree shrinks as the chain grows.
type residual struct {
	tree
	tested   []outcome
	filters  []filter  // above each node
	outcomes []outcome // of each node, after its filter; out of date if the node is stale
}

// A filter stands for removed gates. With some chances they settle the value;
// otherwise they pass on that of the node beneath.
type filter struct{ no, yes, pass float64 }

func (f filter) apply(o outcome) outcome {
	return outcome{f.no + f.pass*o.no, f.yes + f.pass*o.yes, f.pass * o.unknown}
}

func (f filter) after(inner filter) filter {
	return filter{f.no + f.pass*inner.no, f.yes + f.pass*inner.yes, f.pass * inner.pass}
}

// remove tests a variable. It returns the node that takes the place of its gate,
// or none if that was the last variable.
func (r *residual) remove(v int32) int32 {
	id := r.nodes[v].parent
	if id == none {
		r.root = none
		return none
	}
	gate, heir, o := r.nodes[id], r.sibling(v), r.filters[v].apply(r.tested[v])
	removed := filter{no: o.no, pass: o.yes}
	if gate.decisive == yes {
		removed = filter{yes: o.yes, pass: o.no}
	}
	r.filters[heir] = r.filters[id].after(removed).after(r.filters[heir])
	r.nodes[heir].parent = gate.parent
	switch {
	case gate.parent == none:
		r.root = heir
	case r.nodes[gate.parent].left == id:
		r.nodes[gate.parent].left = heir
	default:
		r.nodes[gate.parent].right = heir
	}
	return heir
}

// update recomputes the outcome of a node from those of its inputs.
func (r *residual) update(id int32) {
	o := untested
	if gate := &r.nodes[id]; !r.isLeaf(id) {
		o = join(gate.decisive, r.outcomes[gate.left], r.outcomes[gate.right])
		r.nodes[id].lowest = min(r.nodes[gate.left].lowest, r.nodes[gate.right].lowest)
	}
	r.outcomes[id] = r.filters[id].apply(o)
}

// A coupling gives the rise in a gate's chance of one side from the rises of its
// inputs, without subtracting the old chance from the new.
type coupling struct {
	left, right float64 // the influence of each input
	both        float64 // −1 if one input is enough for the side, else 1
}

func (r *residual) coupling(id int32, side value) coupling {
	gate := &r.nodes[id]
	c := coupling{influence(gate.decisive, side, r.outcomes[gate.right]), influence(gate.decisive, side, r.outcomes[gate.left]), 1}
	if side == gate.decisive {
		c.both = -1
	}
	return c
}

func (c coupling) gain(left, right float64) float64 {
	return left*c.left + right*positive(c.right+c.both*left)
}
