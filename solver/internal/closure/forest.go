package closure

import "slices"

const none = -1

// A node hangs in a tree of requirements. Only the arcs of the trees carry flow.
type node struct {
	// mass is the value of the node's subtree. That is the excess of a root, and
	// otherwise the flow to the parent, which is negative just where required is set.
	mass           int64
	parent, child  int32
	next, previous int32 // siblings; a root uses next for its queue
	arc            int32 // where the scan of its arcs goes on
	required       bool  // its parent requires it, and not the other way round
}

// A forest is Hochbaum's normalised tree, without the root that joins its branches.
// A tree is strong if its root's mass is at least 0, and otherwise weak.
type forest []node

func (f forest) detach(v int32) {
	x := &f[v]
	if x.previous == none {
		f[x.parent].child = x.next
	} else {
		f[x.previous].next = x.next
	}
	if x.next != none {
		f[x.next].previous = x.previous
	}
	x.parent = none
}

func (f forest) attach(v, parent int32) {
	x, p := &f[v], &f[parent]
	x.parent, x.previous, x.next = parent, none, p.child
	if p.child != none {
		f[p.child].previous = v
	}
	p.child = v
}

// hang makes v the root of its tree and hangs it from a node that it requires.
// The old root's excess is left out of the masses.
func (f forest) hang(v, parent int32) {
	for mass, required := int64(0), false; v != none; {
		x := &f[v]
		old := x.parent
		if old != none {
			f.detach(v)
		}
		f.attach(v, parent)
		x.mass, mass = mass, -x.mass
		x.required, required = required, !x.required
		parent, v = v, old
	}
}

// descend appends to a list of nodes all that hang beneath them, parents first.
func (f forest) descend(list []int32) []int32 {
	for i := 0; i < len(list); i++ {
		for c := f[list[i]].child; c != none; c = f[c].next {
			list = append(list, c)
		}
	}
	return list
}

// normalise fits the trees that earlier solves left to a new part and new values, and
// queues the strong ones. It cuts the arcs that leave the part or would flow backward.
func (n *Network) normalise(value func(int32) int64) {
	f, order := n.forest, n.scratch[:0]
	for _, v := range n.part {
		x := &f[v]
		x.mass, x.arc = value(v), 0
		if x.parent != none && n.label[x.parent] == outside {
			f.detach(v)
		}
		if x.parent == none {
			order = append(order, v)
		}
		for c := x.child; c != none; c = f[c].next {
			if n.label[c] == outside {
				f.detach(c)
			}
		}
	}
	order = f.descend(order)
	for _, v := range slices.Backward(order) {
		if x := &f[v]; x.parent != none && x.required == (x.mass < 0) {
			f[x.parent].mass += x.mass
		} else if x.parent != none {
			f.detach(v)
		}
	}
	n.levels, n.top = append(n.levels[:0], level{first: none}, level{first: none}), 0
	for _, v := range order {
		if x := &f[v]; x.parent != none {
			n.label[v] = n.label[x.parent]
		} else if x.mass >= 0 {
			n.label[v] = 1
		}
		n.levels[n.label[v]].nodes++
	}
	// Last first, supplies gather on their way down a chain. First to last, each would walk it alone.
	for _, v := range slices.Backward(n.part) {
		if f[v].parent == none && f[v].mass >= 0 {
			n.enqueue(v)
		}
	}
	n.scratch = order
}
