package formula

import "github.com/minsum/minsum/solver/internal/family"

// An interleaver improves an order with moves that follow the tree. At each node
// it keeps the order of the tests beneath the node and that of all the others, and
// finds the best way to shuffle the two together. At a variable that is the best
// place for one test; at a gate it moves a whole certificate at once.
//
// The moves form a very large-scale neighbourhood, searched by dynamic programming.
// See Ahuja, Ergun, Orlin and Punnen (2002), "A survey of very large-scale
// neighborhood search techniques".
type interleaver struct {
	run   family.Run
	tree  *tree
	costs []float64

	places    []int32   // of each variable in the window
	start     []outcome // of each variable before the window
	timelines [][]event // of each node, for its tests in the window
	stages    []stage   // from the root down to the current node
	row       []float64
	turns     []bool
}

// An event is a test and the outcome of some node after it. For a test outside the
// node it is a stake instead: the chance that the formula is then undecided if the
// node is no, if it is yes, and if it is unknown.
type event struct {
	variable int32
	outcome
}

func (o outcome) dot(p outcome) float64 { return o.no*p.no + o.yes*p.yes + o.unknown*p.unknown }

// A stage is a node on the way down, with its stakes. The first holds no test.
type stage struct {
	id      int32
	visited int
	stakes  []event
}

// sweep visits every node once, and reorders the window, which follows the tests
// that start has been set for. It reports whether the run goes on.
func (s *interleaver) sweep(window []int, tested []outcome) bool {
	t := s.tree
	for id := range s.start {
		s.timelines[id] = append(s.timelines[id][:0], event{none, s.start[id]})
		if !s.run.Spend(10) {
			return false
		}
	}
	for place, v := range window {
		s.places[v], s.timelines[v] = int32(place), append(s.timelines[v], event{int32(v), tested[v]})
	}
	for id := t.variables; id <= t.root; id++ {
		if !s.retime(id) {
			return false
		}
	}
	going := s.descend()
	for v := range t.variables {
		if len(s.timelines[v]) > 1 {
			window[s.places[v]] = int(v)
		}
	}
	return going
}

func (s *interleaver) descend() bool {
	t := s.tree
	root := s.push(t.root)
	root.stakes = append(root.stakes[:0], event{none, untested})
	defer func() { s.stages = s.stages[:0] }()
	flip := s.run.Rand().IntN(2)
	for len(s.stages) > 0 {
		top := &s.stages[len(s.stages)-1]
		id, gate := top.id, t.nodes[top.id]
		if top.visited == 2 || t.isLeaf(id) {
			if pop(&s.stages); !t.isLeaf(id) && !s.retime(id) {
				return false
			}
			continue
		}
		input := [...]int32{gate.left, gate.right}[top.visited^flip]
		if top.visited++; len(s.timelines[input]) == 1 {
			continue
		}
		outer := top.stakes
		next := s.push(input)
		next.stakes = s.narrow(next.stakes[:0], outer, gate.decisive, s.timelines[t.sibling(input)])
		if !s.shuffle(s.timelines[input], next.stakes) {
			return false
		}
	}
	return true
}

// push adds a stage, which keeps the room that an earlier one had for its stakes.
func (s *interleaver) push(id int32) *stage {
	depth := len(s.stages)
	if depth == cap(s.stages) {
		s.stages = append(s.stages, stage{})
	}
	s.stages = s.stages[:depth+1]
	s.stages[depth].id, s.stages[depth].visited = id, 0
	return &s.stages[depth]
}

// merge appends the tests of two timelines in their present order, each with what
// combine makes of the two outcomes after it.
func (s *interleaver) merge(merged, a, b []event, combine func(a, b outcome) outcome) []event {
	for v := int32(none); ; {
		merged = append(merged, event{v, combine(a[0].outcome, b[0].outcome)})
		switch {
		case len(a)+len(b) == 2:
			return merged
		case len(b) == 1 || len(a) > 1 && s.places[a[1].variable] < s.places[b[1].variable]:
			v, a = a[1].variable, a[1:]
		default:
			v, b = b[1].variable, b[1:]
		}
	}
}

// retime merges the timelines of a gate's inputs into its own.
func (s *interleaver) retime(id int32) bool {
	gate := s.tree.nodes[id]
	s.timelines[id] = s.merge(s.timelines[id][:0], s.timelines[gate.left], s.timelines[gate.right],
		func(left, right outcome) outcome { return join(gate.decisive, left, right) })
	return s.run.Spend(30 + 10*len(s.timelines[id]))
}

// narrow appends the stakes of a gate's input, given those of the gate and the other input's timeline.
func (s *interleaver) narrow(stakes, outer []event, decisive value, other []event) []event {
	return s.merge(stakes, outer, other, func(g, o outcome) outcome {
		if decisive == no {
			return outcome{g.no, g.dot(o), o.no*g.no + (o.yes+o.unknown)*g.unknown}
		}
		return outcome{g.dot(o), g.yes, o.yes*g.yes + (o.no+o.unknown)*g.unknown}
	})
}

// shuffle gives the tests inside and outside a node their best places, as a
// shortest path through the grid of how many of each are done.
func (s *interleaver) shuffle(inside []event, outside []event) bool {
	height, width := len(inside), len(outside)
	s.row, s.turns = resize(s.row, 2*width), resize(s.turns, height*width)
	rest, costs := s.row[:width], s.row[width:] // rest is the least cost from each cell of a row on
	for j, next := range outside[1:] {
		costs[j] = s.costs[next.variable]
	}
	o := inside[height-1].outcome
	rest[width-1] = 0
	for j := width - 2; j >= 0; j-- {
		rest[j] = rest[j+1] + costs[j]*o.dot(outside[j].outcome)
	}
	for i := height - 2; i >= 0; i-- {
		o, cost, turns := inside[i].outcome, s.costs[inside[i+1].variable], s.turns[i*width:][:width]
		best := rest[width-1] + cost*o.dot(outside[width-1].outcome)
		rest[width-1], turns[width-1] = best, true
		for j := width - 2; j >= 0; j-- {
			undecided := o.dot(outside[j].outcome)
			best += costs[j] * undecided
			down := rest[j] + cost*undecided
			if turns[j] = down < best; turns[j] {
				best = down
			}
			rest[j] = best
		}
		if !s.run.Spend(20 + 3*width) {
			return false
		}
	}
	for i, j := 0, 0; i+j < height+width-2; {
		if place := int32(i + j); i < height-1 && s.turns[i*width+j] {
			i++
			s.places[inside[i].variable] = place
		} else {
			j++
			s.places[outside[j].variable] = place
		}
	}
	return s.run.Spend(50 + 14*(height+width))
}

// resize returns a list of length n and any content, in the old one's room if that is enough.
func resize[T any](list []T, n int) []T {
	if cap(list) < n {
		return make([]T, n, n+n/2)
	}
	return list[:n]
}
