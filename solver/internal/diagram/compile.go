package diagram

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/minsum/minsum/internal/memory"
)

// ErrTooLarge says that a diagram would need more nodes than it may have.
var ErrTooLarge = errors.New("the decision diagram is too large")

// MostNodes is the most that edges can refer to, with room to spare.
const MostNodes = 1 << 30

// bytesPerNode is for a finished diagram, and the passes of two searches over it.
const bytesPerNode = 160

// mostLevels bounds the depth of the manager's recursion, and so its stack.
const mostLevels = 1 << 19

// Compile returns the diagram of a circuit. It never holds more than the given
// number of nodes at once, and returns [ErrTooLarge] or ctx's error.
func Compile(ctx context.Context, c *Circuit, mostNodes int) (*Diagram, error) {
	c = c.coalesced()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c = c.grouped()
	p := &compiler{
		Circuit: c, ctx: ctx, module: c.modules(), diagram: newDiagram(c.Variables),
		compiled: make([]Edge, len(c.Nodes)), places: make([]int32, len(c.Nodes)),
	}
	for id := range c.Nodes {
		if p.compiled[id] = edgeTo(id); id <= c.Variables || !p.module[id] {
			continue
		}
		part := p.part(id)
		if len(part.leaves) > mostLevels {
			return nil, ErrTooLarge
		}
		winner, err := race(ctx, part, mostNodes-len(p.diagram.nodes)+c.Variables)
		if err != nil {
			return nil, err
		}
		if !memory.For(ctx, "diagram").Hold(bytesPerNode * (len(p.diagram.nodes) + len(winner.nodes))) {
			return nil, cmp.Or(ctx.Err(), ErrTooLarge)
		}
		p.compiled[id] = p.export(part, winner)
	}
	p.diagram.Root = p.compiled[c.Root.Node()] ^ c.Root&1
	return p.diagram.Given(make([]Value, c.Variables)), ctx.Err()
}

type compiler struct {
	*Circuit
	ctx      context.Context
	module   []bool
	diagram  *Diagram
	compiled []Edge  // each module in the diagram
	places   []int32 // each node in its part
}

// A part is a module as a circuit of its own, whose variables are the modules beneath it.
type part struct {
	*Circuit
	leaves []int // the node of the whole that each variable stands for
}

func (p *compiler) part(root int) part {
	var leaves, gates []int
	walk(root, func(id int) []Edge {
		switch {
		case id != root && p.places[id] != 0:
			return nil
		case id != root && p.module[id]:
			leaves = append(leaves, id)
			p.places[id] = int32(len(leaves))
			return nil
		}
		p.places[id] = 1
		return p.Nodes[id].Inputs
	}, func(id int) { gates = append(gates, id) })

	c := NewCircuit(len(leaves))
	for _, id := range gates {
		inputs := slices.Clone(p.Nodes[id].Inputs)
		for i, e := range inputs {
			inputs[i] = edgeTo(int(p.places[e.Node()])) ^ e&1
		}
		c.Root = c.add(p.Nodes[id].Minimum, inputs)
		p.places[id] = int32(c.Root.Node())
	}
	p.places[root] = 0 // it is yet to be a leaf of the part above
	return part{c, leaves}
}

// polarities returns how each node can move the root, judging by the negations above it.
func (c *Circuit) polarities() []polarity {
	ways := make([]polarity, len(c.Nodes))
	ways[c.Root.Node()] = raises.through(c.Root)
	for id, gate := range slices.Backward(c.Nodes) {
		for _, e := range gate.Inputs {
			if ways[e.Node()] |= ways[id].through(e); gate.Minimum == 0 && ways[id] != 0 {
				ways[e.Node()] = binate
			}
		}
	}
	return ways
}

// export appends a finished part to the diagram, and turns each node so that its
// condition raises it, if the part is unate in that condition.
func (p *compiler) export(part part, b *build) Edge {
	root := b.values[part.Root.Node():][:1]
	b.collect(root)
	ways := part.polarities()
	negated := make([]bool, len(b.nodes)) // whether the root reaches the node through an odd number of negations
	negated[root[0].Node()] = root[0].Negated()
	for id := len(b.nodes) - 1; id > 0; id-- {
		for _, child := range [...]Edge{b.nodes[id].high, b.nodes[id].low} {
			negated[child.Node()] = negated[id] != child.Negated()
		}
	}
	d := p.diagram
	d.nodes = slices.Grow(d.nodes, len(b.nodes))
	places := make([]Edge, len(b.nodes))
	for id := 1; id < len(b.nodes); id++ {
		n, leaf := b.nodes[id], b.order[b.nodes[id].level]
		condition, high, low := p.compiled[part.leaves[leaf]], places[n.high.Node()], places[n.low.Node()]^n.low&1
		if (ways[leaf+1] == lowers) != negated[id] {
			condition, high, low = condition.Not(), low, high
		}
		places[id] = d.add(node{condition, high, low, int32(n.level) << 1}.marked(ways[leaf+1] == binate))
	}
	return places[root[0].Node()] ^ root[0]&1
}

// A build makes the diagram of a part in one order of its variables, gate by gate.
type build struct {
	*manager
	circuit *Circuit
	order   []int   // the variable at each level
	values  []Edge  // of the nodes that are done and still needed
	uses    []int32 // that each node has yet to serve
	next    int     // the node to do
	kept    int     // nodes after the last collection
}

func newBuild(ctx context.Context, c *Circuit, order []int, room int) *build {
	b := &build{manager: newManager(ctx, room), circuit: c, order: order, values: make([]Edge, len(c.Nodes)), uses: c.Uses(), next: 1 + c.Variables}
	b.room = max(room, len(order)+2) // for these alone; advance finds out if that is too much
	for level, v := range order {
		b.values[v+1] = b.node(uint32(level), True, False)
	}
	b.room = room
	return b
}

func (b *build) done() bool { return b.next == len(b.circuit.Nodes) }

// advance works until the build is done or has taken the given number of steps in
// all. It returns false if there is not enough room.
func (b *build) advance(steps int) bool {
	for b.pause, b.stopped = steps, false; !b.done(); {
		if len(b.nodes) > max(collectFrom, collectGrowth*b.kept) {
			b.sweep()
		}
		gate, before := b.circuit.Nodes[b.next], len(b.nodes)
		value := b.apply(gate)
		if b.stopped && len(b.nodes) < b.room { // its turn is over
			return true
		} else if b.stopped {
			if b.sweep(); before-b.kept <= max(0, b.room)/leastFreed {
				return false
			}
			b.stopped = false
			continue
		}
		b.values[b.next] = value
		for _, e := range gate.Inputs {
			if b.uses[e.Node()]--; b.uses[e.Node()] == 0 {
				b.values[e.Node()] = True
			}
		}
		b.next++
	}
	return true
}

func (b *build) sweep() {
	b.collect(b.values)
	b.kept = len(b.nodes)
}

// apply combines the inputs of a gate from the deepest up, which is linear where they do not overlap.
func (b *build) apply(gate Gate) Edge {
	inputs := make([]Edge, len(gate.Inputs))
	for i, e := range gate.Inputs {
		inputs[i] = b.values[e.Node()] ^ e&1
	}
	slices.SortStableFunc(inputs, func(x, y Edge) int { return cmp.Compare(b.nodes[y.Node()].level, b.nodes[x.Node()].level) })
	return fold(gate.Minimum, inputs, func() bool { return b.stopped }, func(input, high, low Edge) Edge {
		if gate.Minimum == 0 {
			return b.xor(input, low)
		}
		return b.or(b.and(input, high), low)
	})
}

// fold builds a gate from choices, each between what the inputs before must do if
// one input is true and what they must do if it is false.
func fold(minimum int, inputs []Edge, stopped func() bool, choice func(input, high, low Edge) Edge) Edge {
	if minimum == 0 {
		odd := False
		for _, input := range inputs {
			odd = choice(input, odd.Not(), odd)
		}
		return odd
	}
	atLeast := slices.Repeat([]Edge{False}, minimum+1)
	atLeast[0] = True
	for i := 0; i < len(inputs) && !stopped(); i++ {
		for k := min(minimum, i+1); k > 0 && k >= minimum-(len(inputs)-1-i); k-- {
			atLeast[k] = choice(inputs[i], atLeast[k-1], atLeast[k])
		}
	}
	return atLeast[minimum]
}
