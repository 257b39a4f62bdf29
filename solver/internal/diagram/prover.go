package diagram

import (
	"cmp"
	"context"
	"slices"
)

// A Prover finds the exact chance that some tests prove a formula, even where a
// variable can move it both ways. Results prove a value only if every value of the
// untested variables gives it, so the prover quantifies over those.
type Prover struct {
	diagram *Diagram
	room    int
	modules []int // the roots of those that are not unate

	manager    *manager
	chances    Chances
	quantified []Edge    // 1 more than what each edge of the diagram has become, or 0
	levels     []node    // a node of each level of the module in hand
	sums       []float64 // the chance of each edge of the manager, or −1
}

// NewProver returns a prover that may hold the given number of nodes, the diagram's included.
func (d *Diagram) NewProver(mostNodes int) *Prover {
	p := &Prover{diagram: d, room: mostNodes - len(d.nodes) + d.variables}
	if d.Unate() {
		return p
	}
	isRoot, isBinate := make([]bool, len(d.nodes)), make([]bool, len(d.nodes))
	isRoot[d.Root.Node()] = true
	for id, n := range d.nodes {
		isRoot[n.condition.Node()] = true
		isBinate[id] = n.isBinate() || isBinate[n.high.Node()] || isBinate[n.low.Node()]
	}
	for id := range d.nodes {
		if isRoot[id] && isBinate[id] {
			p.modules = append(p.modules, id)
		}
	}
	p.quantified = make([]Edge, 2*len(d.nodes))
	return p
}

// Prove is [Diagram.Prove], but exact at the root. It returns about how many nodes it
// has passed, and [ErrTooLarge] or ctx's error.
func (p *Prover) Prove(ctx context.Context, c Chances) (work int, err error) {
	d, from := p.diagram, 1+p.diagram.variables
	clear(p.quantified)
	for _, root := range p.modules {
		d.prove(c, from, root)
		from = root + 1
		p.manager, p.chances, p.sums = newManager(ctx, p.room), c, p.sums[:0]
		for _, e := range [...]Edge{edgeTo(root), edgeTo(root).Not()} {
			c[e] = p.sum(p.quantify(e))
		}
		if work += stepInNodes * (p.manager.steps + len(p.manager.nodes)); p.manager.stopped {
			return work, cmp.Or(ctx.Err(), ErrTooLarge)
		}
	}
	d.prove(c, from, len(d.nodes))
	return work + len(d.nodes), nil
}

// stepInNodes is how many nodes a pass gets through in the time of a step of a manager.
const stepInNodes = 12

// quantify returns the function that is true if an edge is for all values of the
// conditions that are never known.
func (p *Prover) quantify(e Edge) Edge {
	if e.Constant() {
		return e
	} else if known := p.quantified[e]; known != 0 || !p.manager.step() {
		return max(known, 1) - 1
	}
	n := p.diagram.nodes[e.Node()]
	high, low := n.high^e&1, n.low^e&1
	var result Edge
	switch level := int(n.rank >> 1); {
	case p.chances[n.condition]+p.chances[n.condition^1] > 0:
		for len(p.levels) <= level {
			p.levels = append(p.levels, node{})
		}
		if p.levels[level] = n; n.condition.Negated() {
			high, low = low, high
		}
		result = p.manager.node(uint32(level), p.quantify(high), p.quantify(low))
	case n.isBinate():
		if result = p.quantify(high); result != False {
			result = p.manager.and(result, p.quantify(low))
		}
	case e.Negated():
		result = p.quantify(high)
	default:
		result = p.quantify(low)
	}
	p.quantified[e] = result + 1
	return result
}

// sum returns the chance that a function of the manager is known to be true. A
// condition that is a module may be known only some of the time.
func (p *Prover) sum(e Edge) float64 {
	if e.Constant() || p.manager.stopped {
		return float64(1 - e&1)
	}
	if missing := 2*len(p.manager.nodes) - len(p.sums); missing > 0 {
		p.sums = append(p.sums, slices.Repeat([]float64{-1}, missing)...)
	}
	if p.sums[e] >= 0 {
		return p.sums[e]
	}
	n := p.manager.nodes[e.Node()]
	level, high, low := p.levels[n.level], n.high^e&1, n.low^e&1
	yes, no := p.chances[level.condition&^1], p.chances[level.condition|1]
	ifHigh, ifLow := p.sum(high), p.sum(low)
	sum, either := yes*ifHigh+no*ifLow, min(ifHigh, ifLow)
	if unknown := 1 - yes - no; unknown > rounding {
		if level.isBinate() {
			either = p.sum(p.manager.and(high, low))
		}
		sum += unknown * either
	}
	p.sums[e] = sum
	return sum
}
