package formula

import (
	"slices"
	"sort"
)

// A circuit computes the outcome of a formula so that a change to one variable
// touches O(log n) cells, however deep the formula is.
//
// For a deep tree it is a heavy-path decomposition. Along a path, a gate
// with its other input is a linear map of outcomes, and the maps of a long path
// are composed in a tree that is balanced by the number of variables.
//
// See Sleator and Tarjan (1983), "A data structure for dynamic trees".
type circuit struct {
	nodes []node // of a shallow tree, which stand in for the cells
	cells []cell // the variables first, and each cell after its operands
	root  int32
	links []link
}

// A link is a gate on a path, and the cell of its other input.
type link struct {
	other    int32
	decisive value
}

// A cell holds an outcome. A map takes three cells in a row, for its images of
// no, yes and unknown, and the first describes it.
type cell struct {
	kind     cellKind
	decisive value
	a, b     int32
	user     int32
}

type cellKind uint8

const (
	passive     cellKind = iota // a variable, or the rest of a map
	joined                      // a gate of the outcomes a and b
	halfJoined                  // the map of a gate whose other input is a
	stretch                     // the map of b links in a row, from link a upwards
	composition                 // the map a after the map b
	application                 // the map a at the outcome b
)

func newCircuit(t *tree) *circuit {
	if t.nodes[t.root].height <= shallow {
		return &circuit{nodes: t.nodes, root: t.root}
	}
	return decompose(t)
}

func decompose(t *tree) *circuit {
	c := &circuit{cells: make([]cell, t.variables, len(t.nodes))}
	for v := range c.cells {
		c.cells[v].user = none
	}
	sizes, cells := slices.Repeat([]int32{1}, len(t.nodes)), make([]int32, len(t.nodes))
	for id, gate := range t.nodes {
		if cells[id] = int32(id); !t.isLeaf(int32(id)) {
			sizes[id] = sizes[gate.left] + sizes[gate.right]
		}
	}
	split := func(id int32) (heavy, light int32) {
		gate := t.nodes[id]
		if sizes[gate.left] < sizes[gate.right] {
			return gate.right, gate.left
		}
		return gate.left, gate.right
	}
	// compose recurses only as deep as the logarithm of the formula's size.
	var compose func(path []int32, long bool) int32
	compose = func(path []int32, long bool) int32 {
		if len(path) == 1 {
			_, light := split(path[0])
			return c.add(halfJoined, t.nodes[path[0]].decisive, cells[light], cells[light])
		}
		if long && len(path) <= longestStretch {
			id, first := int32(len(c.cells)), int32(len(c.links))
			for _, gate := range slices.Backward(path) {
				_, light := split(gate)
				c.links, c.cells[cells[light]].user = append(c.links, link{cells[light], t.nodes[gate].decisive}), id
			}
			c.cells = append(c.cells, cell{kind: stretch, a: first, b: int32(len(path)), user: none}, cell{}, cell{})
			return id
		}
		below, _ := split(path[len(path)-1])
		middle := (sizes[path[0]] + sizes[below]) / 2
		cut := 1 + sort.Search(len(path)-2, func(i int) bool { return sizes[path[i+1]] <= middle })
		return c.add(composition, 0, compose(path[:cut], long), compose(path[cut:], long))
	}
	var path []int32
	for top := t.variables; int(top) < len(t.nodes); top++ {
		if top != t.root {
			if heavy, _ := split(t.nodes[top].parent); heavy == top {
				continue
			}
		}
		bottom := top
		for path = path[:0]; !t.isLeaf(bottom); bottom, _ = split(bottom) {
			path = append(path, bottom)
		}
		if len(path) > shortPath {
			cells[top] = c.add(application, 0, compose(path, len(path) > longPath), bottom)
			continue
		}
		for _, id := range slices.Backward(path) {
			gate := t.nodes[id]
			cells[id] = c.add(joined, gate.decisive, cells[gate.left], cells[gate.right])
		}
	}
	c.root = cells[t.root]
	return c
}

func (c *circuit) add(kind cellKind, decisive value, a, b int32) int32 {
	id := int32(len(c.cells))
	c.cells[a].user, c.cells[b].user = id, id
	c.cells = append(c.cells, cell{kind, decisive, a, b, none})
	if kind == halfJoined || kind == composition {
		c.cells = append(c.cells, cell{}, cell{})
	}
	return id
}

// A reading is the outcomes in the cells of a circuit.
type reading struct {
	*circuit
	outcomes []outcome
}

// read returns the reading before any test.
func (c *circuit) read() reading {
	r := reading{c, slices.Repeat([]outcome{untested}, len(c.nodes)+len(c.cells))}
	for id := range c.cells {
		r.compute(int32(id))
	}
	return r
}

func (r reading) result() outcome { return r.outcomes[r.root] }

// set changes the outcome of a variable and returns the work that took.
func (r reading) set(variable int, o outcome) (work int) {
	if r.outcomes[variable] = o; r.nodes != nil {
		for id := int32(variable); r.nodes[id].parent != none; work += 6 {
			parent := r.nodes[id].parent
			gate := &r.nodes[parent]
			o = join(gate.decisive, r.outcomes[gate.left+gate.right-id], o)
			r.outcomes[parent], id = o, parent
		}
		return work
	}
	for id := r.cells[variable].user; id != none; id = r.cells[id].user {
		r.compute(id)
		work += 8
	}
	return work
}

func (r reading) compute(id int32) {
	c, o := &r.cells[id], r.outcomes
	switch c.kind {
	case joined:
		o[id] = join(c.decisive, o[c.a], o[c.b])
	case halfJoined:
		for i, input := range [...]outcome{{no: 1}, {yes: 1}, untested} {
			o[int(id)+i] = join(c.decisive, o[c.a], input)
		}
	case stretch:
		images := [...]outcome{{no: 1}, {yes: 1}, untested}
		for _, l := range r.links[c.a:][:c.b] {
			for i, image := range images {
				images[i] = join(l.decisive, o[l.other], image)
			}
		}
		copy(o[id:], images[:])
	case composition:
		for i := range int32(3) {
			o[id+i] = apply(o[c.a:], o[c.b+i])
		}
	case application:
		o[id] = apply(o[c.a:], o[c.b])
	}
}

func apply(images []outcome, at outcome) outcome {
	n, y, u := images[no], images[yes], images[unknown]
	return outcome{
		at.no*n.no + at.yes*y.no + at.unknown*u.no,
		at.no*n.yes + at.yes*y.yes + at.unknown*u.yes,
		at.no*n.unknown + at.yes*y.unknown + at.unknown*u.unknown,
	}
}
